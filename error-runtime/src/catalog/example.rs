//! Renders one of a catalog's errors, for which there may be no value.

use std::fmt::{self, Display};

use error_catalog::EXAMPLE_TIME;
use http::StatusCode;

use super::Item;
use crate::error::param::{List, Typed};
use crate::error::{
    ApiError, Builtin, Delegate, ErrorRef, Param, ParamType, Report, Row, is_row_of,
};
use crate::failure::{Context, Failure, Purpose};
use crate::renderer::{Renderer, Rendering};
use crate::value::Code;

impl Item {
    /// Renders the example that was given for the error, else a made-up one.
    pub(super) fn render_example<T>(
        &self,
        renderer: &Renderer,
        read: impl FnOnce(&Rendering<'_>) -> T,
    ) -> T {
        match &self.example {
            Some(report) => render(report, renderer, read),
            None => self.render_made_up(renderer, read),
        }
    }

    /// Renders the error with made-up parameters.
    pub(super) fn render_made_up<T>(
        &self,
        renderer: &Renderer,
        read: impl FnOnce(&Rendering<'_>) -> T,
    ) -> T {
        render(&self.worded(None), renderer, read)
    }

    /// A value of the error. Each of its texts is `text`, or else its own name.
    pub(super) fn worded(&self, text: Option<&str>) -> Report {
        let Some(wrapper) = &self.worded_by else { return self.made_up(text) };
        let text = text.map(str::to_owned);
        Report::from(MadeUp { item: Item::clone(wrapper), returns: Some(self.clone()), text })
    }

    /// A value of the error itself, without a variant that rewords it.
    fn made_up(&self, text: Option<&str>) -> Report {
        // A made-up parameter is its own name, which would have an outage begin "since since".
        let outage = example_outage();
        if is_row_of(self.row, &outage) {
            return Report::from(outage);
        }
        Report::from(MadeUp { item: self.clone(), returns: None, text: text.map(str::to_owned) })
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

fn render<T>(report: &Report, renderer: &Renderer, read: impl FnOnce(&Rendering<'_>) -> T) -> T {
    renderer.resolve(ErrorRef::Report(report), &Context::new(), |rendering| {
        rendering.for_purpose(Purpose::Example, read)
    })
}

pub(super) fn example_outage() -> Builtin {
    Builtin::ServiceOutage { service: "service".into(), since: EXAMPLE_TIME.into() }
}

/// A list of an `ApiValue`'s first variant.
impl List<Typed> for ParamType {
    fn each(&self, visit: &mut dyn FnMut(Param<'_>) -> bool) {
        if let Some(table) = self.names() {
            visit(Param::Value(table.row(0)));
        }
    }
}

/// Whether the source locale's message takes the field for a currency's code.
fn is_currency(row: Row, slot: u8) -> bool {
    let messages = &row.table.messages;
    let cell = messages.cell(row.index, messages.source_column());
    let mut programs =
        [cell.detail, cell.title].into_iter().filter_map(|text| messages.program(text));
    programs.any(|program| program.takes_as_currency(slot))
}

/// A value of a variant.
#[derive(Debug)]
struct MadeUp {
    item: Item,
    /// What its function returns, if it is a `with` variant.
    returns: Option<Item>,
    /// The value of each text. Without one, a text is its own name.
    text: Option<String>,
}

impl ApiError for MadeUp {
    fn status(&self) -> StatusCode {
        self.item.row.status()
    }

    fn code(&self) -> Code {
        self.item.row.code()
    }

    fn __row(&self) -> Option<Row> {
        Some(self.item.row)
    }

    fn __param(&self, slot: u8) -> Param<'_> {
        let kind = self.item.param_type(slot);
        if let Some(table) = kind.names() {
            return if kind.is_list {
                Param::List(&self.item.types[usize::from(slot)])
            } else {
                Param::Value(table.row(0))
            };
        }
        match kind.name {
            "integer" | "number" if kind.is_list => Param::List(&[3_u8]),
            "integer" | "number" => Param::Integer(false, 3),
            "boolean" if kind.is_list => Param::List(&[true]),
            "boolean" => Param::Bool(true),
            _ if kind.is_number() => Param::Decimal(&3),
            _ if kind.is_instant => Param::Text(EXAMPLE_TIME),
            _ if kind.is_list => Param::List(&["item"]),
            _ => Param::Text(match &self.text {
                Some(text) => text,
                None if is_currency(self.item.row, slot) => "EUR",
                None => self.item.row.variables().get(usize::from(slot)).unwrap_or(&""),
            }),
        }
    }

    fn __delegate(&self) -> Delegate<'_> {
        match &self.returns {
            Some(returned) => Delegate::Reworded(returned.made_up(self.text.as_deref())),
            None => Delegate::Internal,
        }
    }

    fn __display(&self) -> Option<&dyn Display> {
        Some(self)
    }
}

impl Display for MadeUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("A description of what went wrong")
    }
}
