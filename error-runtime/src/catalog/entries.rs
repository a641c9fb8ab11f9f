//! Writes a catalog's items out as the entries of its document.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use error_locale::decompile::{decompile, quote};
use error_locale::packed::Cell;
use error_locale::packed::variants::KEYED;
use http::StatusCode;

use super::document::{Document, Entry, Parameter};
use super::{Catalog, Item};
use crate::error::{ApiError, ErrorRef, Row};
use crate::failure::{Context, Failure, Message, untranslated_title};
use crate::renderer::{Renderer, Rendering};
use crate::value::{Code, Param, ParamType};

impl Catalog {
    pub(crate) fn to_document(&self) -> Document {
        let renderer = self.renderer.clone().unwrap_or_default();
        let entries = self.items.iter().map(|item| {
            // One occurrence's text must not stand for all of its error's translations.
            let item =
                &Item { example: item.example.clone().filter(|_| item.is_recoded), ..item.clone() };
            item.with_example(&renderer, &Context::new(), |rendering| {
                item.entry(rendering.failure, self.renderer.is_some())
            })
        });
        Document::new(self.is_open, entries.collect())
    }
}

impl Item {
    /// Renders the error's example, or one with made-up parameters.
    pub(crate) fn with_example<T>(
        &self,
        renderer: &Renderer,
        context: &Context,
        then: impl FnOnce(&Rendering<'_>) -> T,
    ) -> T {
        let made_up = MadeUp(self);
        let subject = self.example.as_deref().map_or(ErrorRef::Error(&made_up), ErrorRef::Report);
        renderer.resolve(subject, context, then)
    }

    /// The names of the headers that it sets, sorted.
    pub(crate) fn headers(&self, failure: &Failure<'_>) -> Vec<String> {
        let extras = self.row.extras();
        let fixed = extras
            .headers
            .iter()
            .map(|(name, _)| *name)
            .chain(extras.field_headers.iter().map(|(name, _)| *name));
        let overridden = failure
            .resolved
            .overrides
            .iter()
            .flat_map(|layer| &layer.headers)
            .map(|(name, _)| name.as_str());
        let is_outage = self.row.table.is_builtin && self.row.variant().code() == "service_outage";
        let mut names: Vec<String> = fixed
            .chain(overridden)
            .chain(is_outage.then_some("retry-after"))
            .map(str::to_owned)
            .collect();
        names.sort();
        names.dedup();
        names
    }

    fn entry(&self, failure: &Failure<'_>, is_bound: bool) -> Entry {
        let (scope, resolved) = (failure.inputs, failure.resolved);
        let (row, variant) = (resolved.row, resolved.row.variant());
        let messages = scope.messages(row.table);
        let (locales, variables) = (messages.locales(), row.variables());
        let source = locales.name(messages.source()).to_owned();
        let is_spoken = |available: &error_locale::packed::AvailableLocale| match &scope
            .settings
            .languages
            .declared
        {
            _ if available.index == messages.source_column() => true,
            Some(declared) => declared.of_language(available.tag).next().is_some(),
            None => !(is_bound && row.table.is_builtin),
        };
        let texts = |replaced: Option<&str>, member: fn(Cell) -> u32| -> BTreeMap<String, String> {
            if let Some(text) = replaced {
                return BTreeMap::from([(source.clone(), quote(text))]);
            }
            let programs = locales.iter().filter(is_spoken).filter_map(|available| {
                Some((
                    available,
                    messages.program(member(messages.cell(row.index, available.index)))?,
                ))
            });
            programs
                .map(|(available, program)| {
                    (locales.name(available).to_owned(), decompile(program, &variables))
                })
                .collect()
        };
        let mut title = texts(resolved.replaced.title, |cell| cell.title);
        title.entry(source.clone()).or_insert_with(|| {
            match untranslated_title(messages, row, resolved.status) {
                Message::Compiled(program, _) => decompile(program, &[]),
                Message::Plain(phrase) => phrase.to_owned(),
                Message::Display(_) => String::new(),
            }
        });
        let params = variant
            .fields()
            .filter(|(_, field)| field.is_param)
            .map(|(slot, field)| parameter(field.name, self.param_type(slot)));
        Entry {
            code: resolved.code().to_string(),
            status: resolved.status.as_u16(),
            key: variant.has(KEYED).then(|| variant.key().to_owned()),
            params: params.collect(),
            title,
            detail: texts(resolved.replaced.detail, |cell| cell.detail),
            source_locale: Some(source.clone()),
            name: (!self.is_recoded).then(|| row.name()),
            doc: (!self.doc.is_empty()).then(|| self.doc.to_owned()),
            deprecated: self.deprecation.map(str::to_owned),
            link: failure.link().map(|link| link.to_string()),
            headers: self.headers(failure),
            integer_code: resolved.code().is_integer(),
            common: row.table.is_builtin && variant.has(KEYED),
        }
    }

    fn param_type(&self, slot: u8) -> ParamType {
        self.types.get(usize::from(slot)).copied().unwrap_or(ParamType::STRING)
    }
}

fn parameter(name: &str, kind: ParamType) -> Parameter {
    let (kind_name, items) =
        if kind.is_list { ("array", Some(kind.name.to_owned())) } else { (kind.name, None) };
    Parameter {
        name: name.to_owned(),
        kind: kind_name.to_owned(),
        items,
        nullable: kind.is_nullable,
    }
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
        match (kind.name, kind.is_list) {
            ("integer" | "number", false) => Param::Integer(false, 3),
            ("integer" | "number", true) => Param::List(&[3_u8]),
            ("boolean", false) => Param::Bool(true),
            ("boolean", true) => Param::List(&[true]),
            (_, false) => Param::Text(self.0.row.variables().get(usize::from(slot)).unwrap_or(&"")),
            (_, true) => Param::List(&["item"]),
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
