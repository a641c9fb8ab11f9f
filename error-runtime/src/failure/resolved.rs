//! An error once its wrappers, rules and overrides have had their say.

use http::StatusCode;
use serde_json::value::RawValue;

use crate::error::{
    ApiError, CommonError, DocLink, ErrorRef, Override, REDACTED, Recorded, Report, Row, Violation,
    hides_its_field, row_of,
};
use crate::value::{Code, Level};

/// What a failure is, in any language and for any request.
pub(crate) struct Resolved<'a> {
    /// The error that is rendered. The detail and the parameters are [`Self::text_error`]'s.
    pub(crate) error: &'a dyn ApiError,
    pub(crate) row: Row,
    pub(super) own_text: Option<OwnText<'a>>,
    /// Whether `error` is the application's, rather than one that stands in for a cause.
    pub(crate) is_original: bool,
    /// Whether its own code is one of the overrides', since the row only stands in for it.
    pub(super) has_own_code: bool,
    /// Whether it is an item of an inner batch that came out of a `sensitive` field.
    pub(super) is_in_secret_batch: bool,
    /// The name of a type on the way that `recognize` would have rendered as itself.
    pub(crate) unrecognized: Option<&'static str>,
    pub(crate) status: StatusCode,
    /// The members that replace the row's.
    pub(crate) replaced: Replaced<'a>,
    /// What led to `error`, outermost first.
    pub(crate) trail: Vec<ErrorRef<'a>>,
    /// How many steps at the start of the trail are those of batches inside the outermost one.
    pub(crate) inherited_steps: usize,
    /// Whether one of those inner batches has been logged, and this item with it.
    pub(crate) is_in_logged_batch: bool,
    /// The strongest first.
    pub(crate) overrides: Vec<&'a Override>,
    pub(crate) violations: &'a [Violation],
    /// How many more violations there were, which were never made.
    pub(crate) omitted_violations: usize,
    /// The errors of a batch or of a partial result.
    pub(crate) items: Vec<Resolved<'a>>,
    pub(crate) data: Option<&'a RawValue>,
}

/// A `with` variant on the trail that has a detail and parameters of its own.
#[derive(Clone, Copy)]
pub(super) struct OwnText<'a> {
    pub(super) error: &'a dyn ApiError,
    pub(super) row: Row,
    /// How many of the overrides are those of reports around it.
    pub(super) outer_overrides: usize,
}

/// Each member, from the strongest override that sets it.
#[derive(Default)]
pub(crate) struct Replaced<'a> {
    pub(crate) code: Option<&'a Code>,
    pub(crate) title: Option<&'a str>,
    pub(crate) detail: Option<&'a str>,
    pub(crate) link: Option<&'a DocLink>,
    pub(crate) pointer: Option<&'a str>,
    pub(crate) parameter: Option<&'a str>,
    pub(crate) log: Option<Level>,
    pub(crate) is_detail_secret: bool,
}

fn hides(step: &ErrorRef<'_>) -> bool {
    matches!(step, ErrorRef::Error(wrapper) if hides_its_field(*wrapper))
}

impl<'a> Resolved<'a> {
    /// The generic 500, which is what a failure is until something better is found.
    pub(crate) fn internal() -> Self {
        let error = &CommonError::InternalServerError;
        Self {
            error,
            row: row_of(error),
            own_text: None,
            is_original: false,
            has_own_code: false,
            is_in_secret_batch: false,
            unrecognized: None,
            status: StatusCode::INTERNAL_SERVER_ERROR,
            replaced: Replaced::default(),
            trail: Vec::new(),
            inherited_steps: 0,
            is_in_logged_batch: false,
            overrides: Vec::new(),
            violations: &[],
            omitted_violations: 0,
            items: Vec::new(),
            data: None,
        }
    }

    /// The error that gives the detail and the parameters.
    pub(crate) fn text_error(&self) -> &'a dyn ApiError {
        match &self.own_text {
            Some(own_text) => own_text.error,
            None => self.error,
        }
    }

    /// The row of [`Self::text_error`].
    pub(crate) fn text_row(&self) -> Row {
        match &self.own_text {
            Some(own_text) => own_text.row,
            None => self.row,
        }
    }

    /// Fills in the replaced members and the status, once every override is known.
    pub(super) fn apply_overrides(&mut self) {
        let replaced = &mut self.replaced;
        for layer in self.overrides.iter().rev() {
            self.status = layer.status.unwrap_or(self.status);
            replaced.code = layer.code.as_ref().or(replaced.code);
            replaced.title = layer.title.as_deref().or(replaced.title);
            replaced.link = layer.link.as_ref().or(replaced.link);
            replaced.pointer = layer.pointer.as_deref().or(replaced.pointer);
            replaced.parameter = layer.parameter.as_deref().or(replaced.parameter);
            replaced.log = layer.log.or(replaced.log);
            if let Some(detail) = &layer.detail {
                replaced.detail = Some(detail);
                replaced.is_detail_secret = layer.is_detail_secret;
            }
        }
    }

    pub(crate) fn is_batch(&self) -> bool {
        !self.items.is_empty() || self.data.is_some()
    }

    pub(crate) fn code(&self) -> Code {
        match self.replaced.code {
            Some(code) => code.clone(),
            None => self.row.code(),
        }
    }

    pub(crate) fn code_text(&self) -> &'a str {
        match self.replaced.code {
            Some(code) => code.as_str(),
            None => self.row.variant().code(),
        }
    }

    /// The code for production's log. One that was made of a `sensitive` field is a secret too.
    pub(crate) fn logged_code(&self) -> Code {
        if self.has_secret_code() { REDACTED.into() } else { self.code() }
    }

    pub(super) fn has_secret_code(&self) -> bool {
        let Some(code) = self.replaced.code else { return false };
        let mut layers = self.secret_reports().filter_map(|report| report.0.overrides.as_ref());
        layers.any(|layer| layer.code.as_ref() == Some(code))
    }

    /// The reports on its trail that came out of a `sensitive` field.
    pub(crate) fn secret_reports(&self) -> impl Iterator<Item = &'a Report> {
        let inside = self.trail.iter().skip_while(|step| !self.is_in_secret_batch && !hides(step));
        inside.filter_map(|step| step.as_report())
    }

    /// Whether an override has given it another code than its own.
    pub(crate) fn is_code_replaced(&self) -> bool {
        let mut own = self.row.variant().code();
        if self.has_own_code
            && let Some(weakest) = self.overrides.last()
            && let Some(code) = &weakest.code
        {
            own = code.as_str();
        }
        self.code_text() != own
    }

    /// What it keeps of the record that it was made from, if it was.
    pub(crate) fn recorded(&self) -> Option<&'a Recorded> {
        // A `with` variant's own detail and parameters replace a record's.
        if self.own_text.is_some() {
            return None;
        }
        self.overrides.iter().find_map(|layer| layer.recorded.as_deref())
    }

    /// Whether it or one of its items was made from a record.
    pub(crate) fn has_recorded_text(&self) -> bool {
        self.recorded().is_some() || self.items.iter().any(|item| item.recorded().is_some())
    }

    /// The language of a record's text, unless an override has replaced that text.
    pub(super) fn recorded_language(&self) -> Option<&'a str> {
        self.recorded()?;
        let layer = self.overrides.iter().find(|layer| layer.detail.is_some())?;
        layer.recorded.as_ref()?.language.as_deref()
    }

    /// The reports on its trail, outermost first.
    pub(crate) fn reports(&self) -> impl Iterator<Item = &'a Report> {
        self.trail.iter().filter_map(|step| step.as_report())
    }

    /// The wrappers on its trail and then the error itself, each with whether it came out of a
    /// `sensitive` field.
    pub(crate) fn errors(&self) -> impl DoubleEndedIterator<Item = (&'a dyn ApiError, bool)> {
        let wrappers = self.trail.iter().enumerate().filter_map(|(index, step)| match step {
            ErrorRef::Error(wrapper) => Some((*wrapper, index)),
            ErrorRef::Report(_) => None,
        });
        let errors = wrappers.chain([(self.error, self.trail.len())]);
        let first_hiding = self.trail.iter().position(hides).unwrap_or(usize::MAX);
        errors.map(move |(error, index)| (error, self.is_in_secret_batch || first_hiding < index))
    }

    /// The rows of the wrappers on its trail, outermost first.
    fn wrapper_rows(&self) -> impl Iterator<Item = Row> {
        self.trail.iter().filter_map(|step| match step {
            ErrorRef::Error(wrapper) => wrapper.__row(),
            ErrorRef::Report(_) => None,
        })
    }

    /// Whether it came out of a `sensitive` field, so that all that it says is a secret.
    pub(crate) fn is_from_sensitive_field(&self) -> bool {
        self.is_in_secret_batch || self.trail.iter().any(hides)
    }

    /// The level that an override or an attribute gives, else that of the loudest item or of the status.
    pub(crate) fn level(&self) -> Level {
        if let Some(level) = self.replaced.log {
            return level;
        }
        for row in self.wrapper_rows() {
            if let Some(level) = Level::unpack(row.variant().log()) {
                return level;
            }
        }
        if let Some(level) = Level::unpack(self.row.variant().log()) {
            return level;
        }
        match self.items.iter().map(Self::level).max() {
            Some(loudest) => loudest,
            None => Level::of_status(self.status),
        }
    }
}
