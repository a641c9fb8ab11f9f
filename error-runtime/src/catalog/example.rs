//! Renders one of a catalog's errors, for which there may be no value.

use std::fmt::{self, Display};

use http::StatusCode;

use super::Item;
use crate::error::{ApiError, Builtin, ErrorRef, Row, is_row_of};
use crate::failure::{Context, Failure};
use crate::renderer::{Renderer, Rendering};
use crate::value::{Code, Param};

/// Every example's time, so that a document does not change from one run to the next.
pub(super) const EXAMPLE_TIME: &str = "2000-01-01T00:00:00Z";

impl Item {
    /// Renders the example that was given for the error, else a made-up one.
    pub(super) fn render_example<T>(
        &self,
        renderer: &Renderer,
        read: impl FnOnce(&Rendering<'_>) -> T,
    ) -> T {
        match &self.example {
            Some(report) => renderer.resolve(ErrorRef::Report(report), &Context::new(), read),
            None => self.render_made_up(renderer, read),
        }
    }

    /// Renders the error with made-up parameters.
    pub(super) fn render_made_up<T>(
        &self,
        renderer: &Renderer,
        read: impl FnOnce(&Rendering<'_>) -> T,
    ) -> T {
        // A made-up parameter is its own name, which would have an outage begin "since since".
        let outage = example_outage();
        let error: &dyn ApiError =
            if is_row_of(self.row, &outage) { &outage } else { &MadeUp(self) };
        renderer.resolve(ErrorRef::Error(error), &Context::new(), read)
    }

    /// The names of the headers that it sets, sorted.
    pub(super) fn header_names(&self, failure: &Failure<'_>) -> Vec<String> {
        let extras = self.row.extras();
        let mut names = Vec::new();
        names.extend(extras.headers.iter().map(|(name, _)| *name));
        names.extend(extras.field_headers.iter().map(|(name, _)| *name));
        for overrides in failure.resolved.overrides.iter() {
            names.extend(overrides.headers.iter().map(|(name, _)| name.as_str()));
        }
        if is_row_of(self.row, &example_outage()) {
            names.push("retry-after");
        }
        names.sort_unstable();
        names.dedup();
        names.into_iter().map(str::to_owned).collect()
    }
}

pub(super) fn example_outage() -> Builtin {
    Builtin::ServiceOutage { service: "service".into(), since: EXAMPLE_TIME.into() }
}

/// A value of a variant, whose text parameters are their own names.
#[derive(Debug)]
struct MadeUp<'a>(&'a Item);

impl ApiError for MadeUp<'_> {
    fn status(&self) -> StatusCode {
        self.0.row.status()
    }

    fn code(&self) -> Code {
        self.0.row.code()
    }

    fn __row(&self) -> Option<Row> {
        Some(self.0.row)
    }

    fn __param(&self, slot: u8) -> Param<'_> {
        let kind = self.0.param_type(slot);
        match kind.name {
            "integer" | "number" if kind.is_list => Param::List(&[3_u8]),
            "integer" | "number" => Param::Integer(false, 3),
            "boolean" if kind.is_list => Param::List(&[true]),
            "boolean" => Param::Bool(true),
            _ if kind.is_list => Param::List(&["item"]),
            _ => Param::Text(self.0.row.variables().get(usize::from(slot)).unwrap_or(&"")),
        }
    }

    fn __display(&self) -> Option<&dyn Display> {
        Some(self)
    }
}

impl Display for MadeUp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("A description of what went wrong")
    }
}
