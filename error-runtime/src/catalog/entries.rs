//! Writes a catalog's items out as the entries of its document.

use std::collections::BTreeMap;

use error_catalog::{Document, Entry, ExactJson, MetaValue, NamedValue, Parameter};
use error_locale::decompile::{decompile, quote};
use error_locale::language::Tag;
use error_locale::packed::AvailableLocale;
use error_locale::packed::variants::KEYED;

use super::collect::printed_by;
use super::{Catalog, Item};
use crate::error::param::Form;
use crate::error::{ParamType, Table};
use crate::failure::{Failure, Message};
use crate::renderer::{Renderer, Rendering};

impl Catalog {
    pub(crate) fn to_document(&self) -> Document {
        let renderer = self.renderer.clone().unwrap_or_default();
        let entries =
            |items: &[Item]| items.iter().map(|item| self.entry_of(item, &renderer)).collect();
        Document::new(self.is_open, entries(&self.items))
            .with_printed(entries(&printed_by(&self.items)))
    }

    pub(super) fn entry_of(&self, item: &Item, renderer: &Renderer) -> Entry {
        let to_entry = |rendering: &Rendering<'_>| self.entry(item, rendering.failure);
        // One occurrence's text must not stand for all of its error's translations, so an
        // example is used only where it is an error of its own.
        if item.is_recoded {
            item.render_example(renderer, to_entry)
        } else {
            item.render_made_up(renderer, to_entry)
        }
    }

    fn entry(&self, item: &Item, failure: &Failure<'_>) -> Entry {
        let resolved = failure.resolved;
        let row = resolved.text_row();
        let variant = row.variant();
        let code = resolved.code();
        let mut entry = Entry {
            code: code.to_string(),
            status: failure.status().as_u16(),
            params: self.parameters(item.text_item(), failure),
            meta_fields: self.meta_fields(item, failure),
            deprecated: item.deprecation.map(str::to_owned),
            link: failure.link().map(|link| link.to_string()),
            headers: item.header_names(failure),
            integer_code: code.is_integer(),
            ..Entry::default()
        };
        if variant.has(KEYED) {
            entry.key = Some(variant.key().to_owned());
            entry.common = row.table.is_builtin;
        }
        if !item.is_recoded {
            entry.name = Some(row.name());
        }
        if !item.doc.is_empty() {
            entry.doc = Some(item.doc.to_owned());
        }
        self.add_texts(&mut entry, failure);
        add_status_phrases(&mut entry, failure);
        add_meta(&mut entry, failure);
        entry
    }

    /// Adds the title and the detail in each language that clients can get.
    fn add_texts(&self, entry: &mut Entry, failure: &Failure<'_>) {
        let resolved = failure.resolved;
        let row = failure.row;
        let messages = failure.messages;
        let variables = row.variables();
        for locale in messages.locales().iter() {
            if locale.index != messages.source_column() && !self.is_served(locale, failure) {
                continue;
            }
            let language = messages.locales().name(locale);
            let cell = messages.cell(row.index, locale.index);
            if let Some(title) = messages.program(cell.title)
                && !failure.has_title_before_detail()
            {
                entry.title.insert(language.to_owned(), decompile(title, &variables));
            }
            if let Some(detail) = messages.program(cell.detail) {
                entry.detail.insert(language.to_owned(), decompile(detail, &variables));
            }
        }
        // An override's text stands for every language.
        let source = messages.locales().name(messages.source());
        if let Some(title) = resolved.replaced.title {
            entry.title = BTreeMap::from([(source.to_owned(), quote(title))]);
        }
        if let Some(detail) = resolved.replaced.detail {
            entry.detail = BTreeMap::from([(source.to_owned(), quote(detail))]);
        }
        if !entry.title.contains_key(source) && !failure.has_title_before_detail() {
            failure.with_title_source(|other| self.inherit_titles(entry, other, source));
        }
        if !entry.title.contains_key(source) {
            let title = failure.attribute_title().unwrap_or(failure.status_phrase(Tag::ENGLISH));
            entry.title.insert(source.to_owned(), pattern_of(title));
        }
        entry.source_locale = Some(source.to_owned());
    }

    /// Adds another error's titles, in the languages for which the entry has none.
    fn inherit_titles(&self, entry: &mut Entry, other: &Failure<'_>, source: &str) {
        let mut texts = Entry::default();
        self.add_texts(&mut texts, other);
        // The two may be written in different languages.
        if let Some(other_source) = &texts.source_locale
            && let Some(title) = texts.title.get(other_source).cloned()
        {
            texts.title.entry(source.to_owned()).or_insert(title);
        }
        for (language, title) in texts.title {
            entry.title.entry(language).or_insert(title);
        }
    }

    /// Whether clients can get an error in a locale other than its source.
    fn is_served(&self, locale: AvailableLocale, failure: &Failure<'_>) -> bool {
        match failure.inputs.bound(failure.row.table) {
            Some(bound) if self.renderer.is_some() => {
                bound.of_language(locale.tag).next().is_some()
            }
            _ => true,
        }
    }
}

fn add_meta(entry: &mut Entry, failure: &Failure<'_>) {
    let json = serde_json::to_string(&failure.meta()).unwrap_or_default();
    let ExactJson::Object(members) = ExactJson::read(&json) else { return };
    for (name, value) in members {
        match value.to_string().parse() {
            _ if entry.meta_fields.iter().any(|field| field.name == name) => {}
            Ok(retryable) if name == "retryable" => entry.retryable = Some(retryable),
            _ => drop(entry.meta.insert(name, MetaValue(value))),
        }
    }
}

/// Adds the phrase in each language of the detail, unless it reads as the source's does.
fn add_status_phrases(entry: &mut Entry, failure: &Failure<'_>) {
    let is_translated =
        failure.row.variant().has(KEYED) && failure.resolved.replaced.detail.is_none();
    if !is_translated || !failure.is_titled_by_status() {
        return;
    }
    let Some(source) = &entry.source_locale else { return };
    let phrase_in = |language: &str| {
        pattern_of(failure.status_phrase(Tag::parse(language).unwrap_or(Tag::ENGLISH)))
    };
    let in_source = phrase_in(source);
    for language in entry.detail.keys() {
        let phrase = phrase_in(language);
        if phrase != in_source {
            entry.title.entry(language.clone()).or_insert(phrase);
        }
    }
    entry.title.insert(source.clone(), in_source);
}

/// The pattern of a title that has no variables.
fn pattern_of(title: Message<'_>) -> String {
    match title {
        Message::Compiled(program, _) => decompile(program, &[]),
        Message::Plain(phrase) => phrase.to_owned(),
        Message::Display(_) => String::new(),
    }
}

impl Catalog {
    /// The names of an `ApiValue`, each with its word in the languages that clients can get.
    fn values(&self, table: &'static Table, failure: &Failure<'_>) -> Vec<NamedValue> {
        let messages = failure.inputs.messages(table);
        let mut values = Vec::new();
        for row in table.rows() {
            let key = Some(row.variant().key().to_owned()).filter(|key| !key.is_empty());
            let mut value =
                NamedValue { name: row.variant().code().to_owned(), key, text: BTreeMap::new() };
            for locale in messages.locales().iter() {
                if let Some(word) = messages.program(messages.cell(row.index, locale.index).detail)
                    && (locale.index == messages.source_column() || self.is_served(locale, failure))
                {
                    value
                        .text
                        .insert(messages.locales().name(locale).to_owned(), decompile(word, &[]));
                }
            }
            values.push(value);
        }
        values
    }

    fn parameters(&self, item: &Item, failure: &Failure<'_>) -> Vec<Parameter> {
        let fields =
            failure.resolved.text_row().variant().fields().filter(|(_, field)| field.is_param);
        fields
            .map(|(slot, field)| self.parameter(field.name, item.param_type(slot), failure))
            .collect()
    }

    /// The fields that are sent in `meta`, but for those that an override has fixed.
    fn meta_fields(&self, item: &Item, failure: &Failure<'_>) -> Vec<Parameter> {
        let fields = item.row.meta_fields().filter(|(_, name)| !failure.overrides_meta(name));
        fields.map(|(slot, name)| self.parameter(name, item.param_type(slot), failure)).collect()
    }

    fn parameter(&self, name: &str, param_type: ParamType, failure: &Failure<'_>) -> Parameter {
        let (kind, items) = if param_type.is_list {
            ("array", Some(param_type.name))
        } else {
            (param_type.name, None)
        };
        Parameter {
            name: name.to_owned(),
            kind: kind.to_owned(),
            items: items.map(str::to_owned),
            nullable: param_type.is_nullable,
            instant: param_type.is_instant,
            decimal: param_type.name == "string" && matches!(param_type.form, Form::Number),
            values: param_type.names().map(|table| self.values(table, failure)).unwrap_or_default(),
        }
    }
}
