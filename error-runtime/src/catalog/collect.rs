//! Walks error types, through `transparent` variants and `may_return`.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use error_locale::packed::variants::DELEGATES;

use super::CodeTree;
use super::example::example_outage;
use crate::error::{
    ApiError, Builtin, CommonError, ErrorRef, ParamType, Probe, Report, Row, Table, is_row_of,
    row_of,
};
use crate::failure::{Arena, resolve_alone};
use crate::upstream::Upstream;

/// What the derive knows of a type beyond its table.
#[derive(Clone, Copy, Debug)]
pub struct Notes<'a> {
    /// Doc comments, sorted by row.
    pub docs: &'a [(usize, &'static str)],
    /// The notes of `#[deprecated]`, sorted by row.
    pub deprecations: &'a [(usize, &'static str)],
    /// The type of each field of each variant, in order. It is empty if no field is rendered.
    pub field_types: fn() -> Vec<ParamType>,
    /// Adds each type that its messages print, if that is an error.
    pub printed: &'a [fn(&mut Collector)],
}

/// The type of each field. `numbers` has one more than the index of each field's type, or zero for
/// a field that is not rendered.
pub fn field_types(types: &[ParamType], numbers: &[usize]) -> Vec<ParamType> {
    let type_of =
        |number: &usize| number.checked_sub(1).map_or(ParamType::STRING, |index| types[index]);
    numbers.iter().map(type_of).collect()
}

fn note_of(row: Row, notes: &[(usize, &'static str)]) -> Option<&'static str> {
    let position = notes.binary_search_by_key(&row.index, |(index, _)| *index).ok()?;
    let (_, note) = notes[position];
    Some(note)
}

/// One error of a catalog.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) row: Row,
    /// By slot; empty where they are not known.
    pub(crate) types: Vec<ParamType>,
    pub(crate) doc: &'static str,
    pub(crate) deprecation: Option<&'static str>,
    pub(crate) example: Option<Arc<Report>>,
    /// Whether the example has another code or status than its row.
    pub(crate) is_recoded: bool,
    /// The `with` variant that returns it, if that has a detail and parameters of its own.
    pub(crate) worded_by: Option<Arc<Item>>,
    /// See [`Notes::printed`].
    printed: Arc<[fn(&mut Collector)]>,
}

/// See [`Row::id`].
type RowId = (usize, usize);

/// An error's row, and the row that gives its text.
pub(super) type ItemId = (RowId, RowId);

impl Item {
    fn new(row: Row, types: Vec<ParamType>) -> Self {
        Self {
            row,
            types,
            doc: "",
            deprecation: None,
            example: None,
            is_recoded: false,
            worded_by: None,
            printed: Arc::default(),
        }
    }

    /// The item that gives its detail and parameters.
    pub(super) fn text_item(&self) -> &Self {
        self.worded_by.as_deref().unwrap_or(self)
    }

    pub(super) fn id(&self) -> ItemId {
        (self.row.id(), self.text_item().row.id())
    }

    /// A parameter whose type is not known is sent as text.
    pub(super) fn param_type(&self, slot: u8) -> ParamType {
        self.types.get(usize::from(slot)).copied().unwrap_or(ParamType::STRING)
    }
}

/// The errors that have been found so far.
#[derive(Debug)]
pub struct Collector {
    items: Vec<Item>,
    is_open: bool,
    /// Whether the walk is inside a variant whose `may_return` names whatever is not known.
    is_under_may_return: bool,
    /// Whether the type at hand is that of a `transparent` field, not one that was named.
    is_field: bool,
    /// The `with` variant whose own text the errors at hand are sent with.
    worded_by: Option<Arc<Item>>,
    /// The variants of the walked tables that render another error.
    wrappers: HashMap<RowId, Item>,
    /// The tables that were walked, each with the values of `is_under_may_return` and `worded_by`.
    walked: HashSet<(usize, bool, Option<RowId>)>,
}

impl Collector {
    pub(super) fn new(items: Vec<Item>, is_open: bool) -> Self {
        Self {
            items,
            is_open,
            is_under_may_return: false,
            is_field: false,
            worded_by: None,
            wrappers: HashMap::new(),
            walked: HashSet::new(),
        }
    }

    pub(super) fn is_open(&self) -> bool {
        self.is_open
    }

    /// Each error once, with the last example that was given for it.
    pub(super) fn into_items(mut self) -> Vec<Item> {
        let mut examples = HashMap::new();
        for item in &self.items {
            if !item.is_recoded
                && let Some(example) = &item.example
            {
                examples.insert(item.id(), Arc::clone(example));
            }
        }
        // A type says more of an error than one value of it does, so its item is the one to keep.
        self.items.sort_by_key(|item| item.example.is_some());
        let mut seen = HashSet::new();
        let mut items = Vec::new();
        for mut item in self.items {
            if item.is_recoded {
                items.push(item);
            } else if seen.insert(item.id()) {
                item.example = examples.remove(&item.id());
                items.push(item);
            }
        }
        items
    }

    /// Adds a type's errors.
    pub fn add<T: Describe + ?Sized>(&mut self) {
        self.is_field = false;
        T::__describe(self);
    }

    /// Adds a type's own variants, and says whether this is the first time.
    pub fn table(&mut self, table: &'static Table, notes: Notes<'_>) -> bool {
        let worded_by = self.worded_by.as_ref().map(|wrapper| wrapper.row.id());
        if !self.walked.insert((table.id(), self.is_under_may_return, worded_by)) {
            return false;
        }
        let mut all_types = (notes.field_types)().into_iter();
        let printed = Arc::from(notes.printed);
        for row in table.rows() {
            let field_count = row.variant().fields().count();
            let types = all_types.by_ref().take(field_count).collect();
            let mut item = Item::new(row, types);
            item.doc = note_of(row, notes.docs).unwrap_or_default().trim();
            item.deprecation = note_of(row, notes.deprecations);
            item.printed = Arc::clone(&printed);
            if row.variant().has(DELEGATES) {
                self.wrappers.insert(row.id(), item);
            } else {
                self.push(item);
            }
        }
        true
    }

    /// Adds what a `with` variant may return, with that variant's own detail and parameters.
    pub fn reworded(&mut self, wrapper: Row, add: fn(&mut Self)) {
        let outer = self.worded_by.clone();
        if outer.is_none() {
            self.worded_by = self.wrappers.get(&wrapper.id()).cloned().map(Arc::new);
        }
        add(self);
        self.worded_by = outer;
    }

    fn push(&mut self, mut item: Item) {
        if let Some(wrapper) = &self.worded_by {
            if !wrapper.doc.is_empty() {
                item.doc = wrapper.doc;
            }
            item.deprecation = wrapper.deprecation.or(item.deprecation);
            item.worded_by = Some(Arc::clone(wrapper));
        }
        self.items.push(item);
    }

    /// Adds the type of a `transparent` variant's field.
    pub fn nested(&mut self, describe: fn(&mut Self), has_may_return: bool) {
        let was_under_may_return = self.is_under_may_return;
        self.is_under_may_return |= has_may_return;
        self.is_field = true;
        describe(self);
        self.is_under_may_return = was_under_may_return;
    }

    /// Adds the generic 500, which no variant rewords.
    pub fn internal(&mut self) {
        self.items.extend(builtin_item(row_of(&CommonError::InternalServerError)));
    }

    /// Notes that there are errors that cannot be listed.
    pub fn open(&mut self) {
        if !self.is_under_may_return {
            self.is_open = true;
        }
    }

    /// Notes a type that, as a field, can also render errors that only `may_return` can name.
    pub(super) fn open_if_field(&mut self) {
        if self.is_field {
            self.open();
        }
    }

    /// Adds one variant of a built-in type.
    pub(super) fn add_builtin(&mut self, error: &dyn ApiError) {
        if let Some(item) = builtin_item(row_of(error)) {
            self.push(item);
        }
    }

    /// Adds the error that a report renders, with the report as its example.
    pub(super) fn add_example(&mut self, report: Report) {
        let mut item = item_of(&report);
        item.example = Some(Arc::new(report));
        self.items.push(item);
    }
}

/// The application's errors that are not among `items`, but that their messages print, at any depth.
pub(super) fn printed_by(items: &[Item]) -> Vec<Item> {
    let mut collector = Collector::new(items.to_vec(), false);
    let mut next = 0;
    while let Some(item) = collector.items.get(next) {
        for describe in Arc::clone(&item.text_item().printed).iter() {
            describe(&mut collector);
        }
        next += 1;
    }
    let mut seen: HashSet<ItemId> = items.iter().map(Item::id).collect();
    collector.items.retain(|item| !item.text_item().row.table.is_builtin && seen.insert(item.id()));
    collector.items
}

/// What one value tells of its error.
fn item_of(report: &Report) -> Item {
    let arena = Arena::default();
    let resolved = resolve_alone(ErrorRef::Report(report), &mut arena.cursor());
    let row = resolved.row;
    let mut item = builtin_item(row).unwrap_or(item_of_value(resolved.error, row));
    if resolved.text_row().id() != row.id() {
        item.worded_by = Some(Arc::new(item_of_value(resolved.text_error(), resolved.text_row())));
    }
    item.is_recoded = report.code() != row.code() || report.status() != row.status();
    item
}

fn item_of_value(error: &dyn ApiError, row: Row) -> Item {
    let mut types = Vec::new();
    for (slot, _) in row.variant().fields() {
        types.push(error.__param(slot).apparent_type());
    }
    Item::new(row, types)
}

/// A built-in error's item, with the doc comment and the types that its enum gives it.
fn builtin_item(row: Row) -> Option<Item> {
    if !row.table.is_builtin || is_row_of(row, &Builtin::Handwritten) {
        return None;
    }
    let mut builtins = Collector::new(Vec::new(), false);
    builtins.add::<CommonError>();
    builtins.add::<Builtin>();
    builtins.items.into_iter().find(|item| item.row.id() == row.id())
}

/// A type whose errors a [`Catalog`](crate::Catalog) can list. `#[derive(ApiError)]` implements it.
///
/// An empty impl by hand says that the errors are not known, which makes the catalog open.
#[diagnostic::on_unimplemented(
    message = "a catalog cannot list the errors of `{Self}`",
    note = "derive `ApiError` for it"
)]
pub trait Describe {
    #[doc(hidden)]
    const __CODES: CodeTree = CodeTree::EMPTY;

    #[doc(hidden)]
    fn __describe(catalog: &mut Collector) {
        catalog.open();
    }
}

impl Describe for Report {}

impl Describe for Upstream {
    fn __describe(catalog: &mut Collector) {
        catalog.add_builtin(&CommonError::BadGateway);
        catalog.add_builtin(&CommonError::GatewayTimeout);
        catalog.add_builtin(&Builtin::BackendOutage);
        catalog.add_builtin(&example_outage());
        catalog.open_if_field();
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Describe + ?Sized> Describe for $pointer {
            fn __describe(catalog: &mut Collector) {
                T::__describe(catalog);
            }
        }
    )*};
}

pointers!(&T, Box<T>, Arc<T>);

/// These inherent items win over [`Undescribed`]'s where the bound holds.
impl<T: Describe + ?Sized> Probe<T> {
    /// The type's codes.
    pub const CODES: CodeTree = T::__CODES;

    /// Adds the type's errors.
    pub fn describe(catalog: &mut Collector) {
        T::__describe(catalog);
    }
}

/// Stands in for [`Describe`] on a type that lacks it.
pub trait Undescribed {
    /// No codes.
    const CODES: CodeTree = CodeTree::EMPTY;

    /// Makes the catalog open.
    fn describe(catalog: &mut Collector) {
        catalog.open();
    }
}

impl<T: ?Sized> Undescribed for Probe<T> {}
