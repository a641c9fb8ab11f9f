//! Walks error types, through `transparent` variants and `may_return`.

use std::collections::HashSet;
use std::sync::Arc;

use error_locale::packed::variants::DELEGATES;

use super::CodeTree;
use crate::error::{
    ApiError, Builtin, CommonError, ErrorRef, Report, Row, Table, is_row_of, row_of,
};
use crate::failure::{Arena, Resolved};
use crate::value::{ParamType, Probe};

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

/// What the derive knows of a type beyond its table.
#[derive(Clone, Copy, Debug)]
pub struct Notes<'a> {
    /// Doc comments, sorted by row.
    pub docs: &'a [(usize, &'static str)],
    /// The notes of `#[deprecated]`, sorted by row.
    pub deprecations: &'a [(usize, &'static str)],
    /// A letter for each field of each variant. `?` takes the next of `probed_types`.
    pub field_types: &'static str,
    /// The types that only the compiler could tell.
    pub probed_types: &'a [ParamType],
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
}

/// The errors that have been found so far.
#[derive(Debug)]
pub struct Collector {
    items: Vec<Item>,
    is_open: bool,
    /// Inside a variant whose `may_return` answers for whatever is not known.
    is_answered: bool,
    /// Whether the type at hand is that of a `transparent` field, not one that was named.
    is_field: bool,
    /// Each type is walked once in each of those two states.
    walked: HashSet<(usize, bool)>,
}

impl Collector {
    pub(super) fn new(items: Vec<Item>, is_open: bool) -> Self {
        Self { items, is_open, is_answered: false, is_field: false, walked: HashSet::new() }
    }

    /// Each error once. An example that was given for an error is kept.
    pub(super) fn finish(mut self) -> (Vec<Item>, bool) {
        let examples: Vec<Item> = self
            .items
            .iter()
            .filter(|item| item.example.is_some() && !item.is_recoded)
            .cloned()
            .collect();
        // A type says more of an error than one value of it does.
        self.items.sort_by_key(|item| item.example.is_some());
        let mut seen = HashSet::new();
        self.items.retain(|item| item.is_recoded || seen.insert(item.row.id()));
        for item in self.items.iter_mut().filter(|item| !item.is_recoded) {
            item.example = examples
                .iter()
                .rfind(|example| example.row.id() == item.row.id())
                .and_then(|example| example.example.clone());
        }
        (self.items, self.is_open)
    }

    /// Adds a type's errors.
    pub fn add<T: Describe + ?Sized>(&mut self) {
        self.is_field = false;
        T::__describe(self);
    }

    /// Adds a type's own variants, and says whether this is the first time.
    pub fn table(&mut self, table: &'static Table, notes: Notes<'_>) -> bool {
        if !self.walked.insert((table.id(), self.is_answered)) {
            return false;
        }
        let mut probed = notes.probed_types.iter().copied();
        let mut types = notes.field_types.bytes().map(|letter| match letter {
            b'i' => ParamType::INTEGER,
            b'f' => ParamType::NUMBER,
            b'b' => ParamType::BOOLEAN,
            b'?' => probed.next().unwrap_or(ParamType::STRING),
            _ => ParamType::STRING,
        });
        for row in table.rows() {
            let note = |notes: &[(usize, &'static str)]| {
                notes
                    .binary_search_by_key(&row.index, |(row, _)| *row)
                    .ok()
                    .map(|found| notes[found].1)
            };
            let types = types.by_ref().take(row.variant().fields().count()).collect();
            if !row.variant().has(DELEGATES) {
                let (doc, deprecation) =
                    (note(notes.docs).unwrap_or_default(), note(notes.deprecations));
                self.items.push(Item {
                    row,
                    types,
                    doc,
                    deprecation,
                    example: None,
                    is_recoded: false,
                });
            }
        }
        true
    }

    /// Adds the type of a `transparent` variant's field.
    pub fn nested(&mut self, describe: fn(&mut Self), has_may_return: bool) {
        let outer = self.is_answered;
        self.is_answered |= has_may_return;
        self.is_field = true;
        describe(self);
        self.is_answered = outer;
    }

    /// Adds the generic 500.
    pub fn internal(&mut self) {
        self.only(&CommonError::InternalServerError);
    }

    /// Notes that there are errors that cannot be listed.
    pub fn open(&mut self) {
        self.is_open |= !self.is_answered;
    }

    /// Notes a type that, as a field, can also render errors that only `may_return` can name.
    pub(crate) fn open_as_field(&mut self) {
        if self.is_field {
            self.open();
        }
    }

    /// Adds one variant of a built-in type.
    pub(crate) fn only(&mut self, error: &dyn ApiError) {
        self.items.extend(builtin_item(row_of(error)));
    }

    pub(super) fn example(&mut self, report: Arc<Report>) {
        let (row, is_recoded, types) = {
            let arena = Arena::default();
            let resolved = Resolved::new(ErrorRef::Report(&report), None, &arena);
            let types = resolved
                .variant
                .fields()
                .map(|(slot, _)| resolved.error.__param(slot).apparent_type())
                .collect();
            (
                resolved.row,
                resolved.code() != resolved.row.code() || resolved.status != resolved.row.status(),
                types,
            )
        };
        let item = builtin_item(row).unwrap_or(Item {
            row,
            types,
            doc: "",
            deprecation: None,
            example: None,
            is_recoded,
        });
        self.items.push(Item { example: Some(report), is_recoded, ..item });
    }
}

fn builtin_item(row: Row) -> Option<Item> {
    if !row.table.is_builtin || is_row_of(row, &Builtin::Handwritten) {
        return None;
    }
    let mut builtins = Collector::new(Vec::new(), false);
    builtins.add::<CommonError>();
    builtins.add::<Builtin>();
    builtins.items.into_iter().find(|item| item.row.id() == row.id())
}
