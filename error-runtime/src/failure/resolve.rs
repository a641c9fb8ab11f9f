//! Follows a failure through its wrappers and mappings to the variant that is rendered.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use error_locale::packed::variants::{DELEGATES, Variant};
use http::StatusCode;
use serde_json::value::RawValue;

use crate::error::{
    ApiError, Builtin, CommonError, Delegate, ErrorRef, Foreign, Override, Report, Repr, Row,
    Rules, Violation, row_of,
};
use crate::upstream::Upstream;
use crate::value::{Code, Level, ShortList};

/// More wrappers than these are taken for mappings that lead to each other.
pub(crate) const MAX_HOPS: usize = 64;

/// The renderer's part in resolving.
#[derive(Default)]
pub(crate) struct Mappings {
    pub(crate) rules: Rules,
    pub(crate) by_code: BTreeMap<String, Override>,
}

/// What is left to a walk, which the items of a batch go on with.
#[derive(Clone, Copy)]
struct Walk<'a> {
    mappings: Option<&'a Mappings>,
    /// Absent once a rule has applied.
    rules: Option<&'a Rules>,
    hops: usize,
}

/// Owns what is made on the way. It allocates only when something is.
#[derive(Default)]
pub(crate) struct Arena(OnceCell<Box<Kept>>);

#[derive(Default)]
struct Kept {
    report: OnceCell<Report>,
    described: OnceCell<Override>,
    /// For the steps that follow, or for the items of a batch.
    next: Vec<Arena>,
}

impl Arena {
    fn kept(&self, next: usize) -> &Kept {
        self.0.get_or_init(|| {
            Box::new(Kept { next: (0..next).map(|_| Self::default()).collect(), ..Kept::default() })
        })
    }

    /// Keeps a report, and moves `arena` on to an empty one.
    fn keep<'a>(arena: &mut &'a Self, report: Report) -> ErrorRef<'a> {
        let kept = arena.kept(1);
        *arena = &kept.next[0];
        ErrorRef::Report(kept.report.get_or_init(|| report))
    }
}

/// A failure, with every layer that has a say in its members.
pub(crate) struct Resolved<'a> {
    /// The error whose row and parameters are rendered.
    pub(crate) error: &'a dyn ApiError,
    pub(crate) row: Row,
    pub(crate) variant: Variant,
    /// The status after every override.
    pub(crate) status: StatusCode,
    /// Whether `error` is the application's, rather than one that stands in for a cause.
    pub(crate) is_original: bool,
    /// Most failures are one variant as it was declared, and have none.
    layers: Option<Layers<'a>>,
}

#[derive(Default)]
struct Layers<'a> {
    trail: ShortList<ErrorRef<'a>>,
    overrides: ShortList<&'a Override>,
    violations: &'a [Violation],
    items: Vec<Resolved<'a>>,
    data: Option<&'a RawValue>,
}

impl<'a> Resolved<'a> {
    /// Whether nothing wraps or overrides a variant, so that [`Self::plain`] serves for it.
    #[inline(always)]
    pub(crate) fn is_direct(row: Row, mappings: &Mappings) -> bool {
        let variant = row.variant();
        !variant.has(DELEGATES)
            && (mappings.by_code.is_empty() || !mappings.by_code.contains_key(variant.code()))
    }

    #[inline(always)]
    pub(crate) fn plain(error: &'a dyn ApiError, row: Row) -> Self {
        Self {
            error,
            row,
            variant: row.variant(),
            status: row.status(),
            is_original: true,
            layers: None,
        }
    }

    /// Without `mappings`, this is the failure as it is before any renderer sees it.
    pub(crate) fn new(
        subject: ErrorRef<'a>,
        mappings: Option<&'a Mappings>,
        arena: &'a Arena,
    ) -> Self {
        let rules = mappings.map(|mappings| &mappings.rules);
        Self::followed(subject, Walk { mappings, rules, hops: MAX_HOPS }, arena)
    }

    fn followed(subject: ErrorRef<'a>, mut walk: Walk<'a>, mut arena: &'a Arena) -> Self {
        let mut trail = ShortList::None;
        let mut next = Some(subject);
        let mut resolved = loop {
            let Some(subject) = next.filter(|_| walk.hops > 0) else {
                break Self::standing_in(&CommonError::InternalServerError);
            };
            walk.hops -= 1;
            next = match subject {
                ErrorRef::Error(error) => match error.__row() {
                    Some(row) if row.variant().has(DELEGATES) => match error.__next() {
                        Delegate::Inner(inner) => Some(inner),
                        Delegate::Mapped(report) => Some(Arena::keep(&mut arena, report)),
                        Delegate::Internal => None,
                    },
                    Some(row) => break Self::plain(error, row),
                    None => break Self::handwritten(error, arena),
                },
                ErrorRef::Report(report) => match &report.0.core {
                    Repr::Error(error) => Some(ErrorRef::Error(&**error)),
                    Repr::Foreign(foreign) => recognise(foreign, &mut walk.rules, &mut arena),
                    Repr::Status(own) => {
                        trail.push(subject);
                        break Self::plain(
                            &Builtin::RequestFailed,
                            row_of(&Builtin::RequestFailed),
                        )
                        .under(own);
                    }
                    Repr::Batch(items, data) => {
                        trail.push(subject);
                        break Self::several(items, data.as_deref(), walk, arena);
                    }
                },
            };
            trail.push(subject);
        };
        resolved.merge(trail, walk.mappings);
        resolved
    }

    fn standing_in(error: &'static dyn ApiError) -> Self {
        Self { is_original: false, ..Self::plain(error, row_of(error)) }
    }

    fn handwritten(error: &'a dyn ApiError, arena: &'a Arena) -> Self {
        let described = arena
            .kept(0)
            .described
            .get_or_init(|| error.defaults().status(error.status()).code(error.code()));
        Self::plain(error, row_of(&Builtin::Handwritten)).under(described)
    }

    /// With members of its own that its row does not have.
    fn under(mut self, own: &'a Override) -> Self {
        self.layers.get_or_insert_default().overrides.push(own);
        self
    }

    /// The items of a batch that is inside another. The first takes over what it has for the log
    /// and the headers.
    fn into_items(self) -> Vec<Self> {
        let Layers { mut trail, mut items, .. } = self.layers.unwrap_or_default();
        if let Some(first) = items.first_mut().map(|first| first.layers.get_or_insert_default()) {
            first.trail.iter().for_each(|step| trail.push(*step));
            first.trail = trail;
        }
        items
    }

    fn several(
        reports: &'a [Report],
        data: Option<&'a RawValue>,
        walk: Walk<'a>,
        arena: &'a Arena,
    ) -> Self {
        let mut items = Vec::with_capacity(reports.len());
        for (report, arena) in reports.iter().zip(&arena.kept(reports.len()).next) {
            match Self::followed(ErrorRef::Report(report), walk, arena) {
                item if item.is_several() => items.extend(item.into_items()),
                item => items.push(item),
            }
        }
        let status = match (data, &items[..]) {
            (Some(_), []) => StatusCode::OK,
            (Some(_), _) => StatusCode::MULTI_STATUS,
            (None, []) => return Self::standing_in(&CommonError::InternalServerError),
            (None, [first, rest @ ..]) if rest.iter().all(|item| item.status == first.status) => {
                first.status
            }
            (None, items) if items.iter().any(|item| item.status.is_server_error()) => {
                StatusCode::INTERNAL_SERVER_ERROR
            }
            (None, _) => StatusCode::BAD_REQUEST,
        };
        let head = match status {
            StatusCode::OK => &Builtin::CompleteResult,
            StatusCode::MULTI_STATUS => &Builtin::PartialResult,
            _ => &Builtin::MultipleErrors,
        };
        Self {
            status,
            layers: Some(Layers { items, data, ..Layers::default() }),
            ..Self::standing_in(head)
        }
    }

    /// Puts the occurrence's overrides and the application's above the error's own.
    fn merge(&mut self, trail: ShortList<ErrorRef<'a>>, mappings: Option<&'a Mappings>) {
        let own_code =
            self.first(|own| own.code.as_ref()).map_or(self.variant.code(), Code::as_str);
        let application = mappings.and_then(|mappings| mappings.by_code.get(own_code));
        let layers = self.layers.get_or_insert_default();
        let own = std::mem::take(&mut layers.overrides).first().copied();
        for subject in trail.iter() {
            if let ErrorRef::Report(report) = subject {
                layers.overrides.push(&report.0.overrides);
                if !report.0.violations.is_empty() {
                    layers.violations = &report.0.violations;
                }
            }
        }
        application.into_iter().chain(own).for_each(|layer| layers.overrides.push(layer));
        layers.trail = trail;
        self.status = self.first(|layer| layer.status).unwrap_or(self.status);
    }

    /// Whether it is one variant as it was declared.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.layers.is_none()
    }

    /// What led to `error`, outermost first.
    pub(crate) fn trail(&self) -> &[ErrorRef<'a>] {
        self.layers.as_ref().map_or(&[], |layers| &layers.trail)
    }

    /// The strongest first.
    #[inline(always)]
    pub(crate) fn overrides(&self) -> &[&'a Override] {
        self.layers.as_ref().map_or(&[], |layers| &layers.overrides)
    }

    #[inline(always)]
    pub(crate) fn violations(&self) -> &'a [Violation] {
        self.layers.as_ref().map_or(&[], |layers| layers.violations)
    }

    /// The errors of a batch or of a partial result.
    #[inline(always)]
    pub(crate) fn items(&self) -> &[Resolved<'a>] {
        self.layers.as_ref().map_or(&[], |layers| &layers.items)
    }

    #[inline(always)]
    pub(crate) fn data(&self) -> Option<&'a RawValue> {
        self.layers.as_ref()?.data
    }

    /// A member, from the strongest override that sets it.
    #[inline(always)]
    pub(crate) fn first<T>(&self, member: impl Fn(&'a Override) -> Option<T>) -> Option<T> {
        self.layers.as_ref()?.overrides.iter().find_map(|layer| member(layer))
    }

    pub(crate) fn is_several(&self) -> bool {
        !self.items().is_empty() || self.data().is_some()
    }

    pub(crate) fn code(&self) -> Code {
        self.first(|layer| layer.code.clone()).unwrap_or_else(|| self.row.code())
    }

    pub(crate) fn reports(&self) -> impl Iterator<Item = &'a Report> {
        self.trail().iter().filter_map(|subject| subject.report())
    }

    /// The level that an override or an attribute gives, else that of the status or of the loudest item.
    pub(crate) fn level(&self) -> Level {
        let wrappers = self.trail().iter().filter_map(|subject| {
            if let ErrorRef::Error(error) = subject { error.__row() } else { None }
        });
        let attribute =
            || wrappers.chain([self.row]).find_map(|row| Level::unpack(row.variant().log()));
        let of_items = || self.items().iter().map(Self::level).max();
        self.first(|layer| layer.log)
            .or_else(attribute)
            .or_else(of_items)
            .unwrap_or(Level::of_status(self.status))
    }
}

/// What a foreign error stands for. Rules apply once, so that one cannot lead back to itself.
fn recognise<'a>(
    foreign: &'a Foreign,
    rules: &mut Option<&Rules>,
    arena: &mut &'a Arena,
) -> Option<ErrorRef<'a>> {
    foreign.links().find_map(|link| {
        if let Some(report) = rules.and_then(|rules| rules.apply(link)) {
            *rules = None;
            return Some(Arena::keep(arena, report));
        }
        let report = || link.downcast_ref().map(ErrorRef::Report);
        let upstream = || link.downcast_ref::<Upstream>().map(|error| ErrorRef::Error(error));
        let common = || link.downcast_ref::<CommonError>().map(|error| ErrorRef::Error(error));
        report().or_else(upstream).or_else(common)
    })
}
