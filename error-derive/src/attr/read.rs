//! Reads an item's `#[api_error(...)]`, and adds the fix to each mistake that darling finds.

use darling::ast::NestedMeta;
use darling::util::path_to_string;
use error_locale::diagnostic::meant;
use proc_macro2::Span;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Meta, Token};

use super::{AttrSet, EnumAttrs, FieldAttrs, ValueAttrs, ValueTypeAttrs, VariantAttrs};
use crate::errors::Errors;

/// What other libraries call an error's text.
const WORDS_FOR_TEXT: [&str; 4] = ["message", "msg", "text", "description"];

/// An attribute's name, as it was written.
pub(crate) struct Written {
    pub(crate) name: String,
    pub(crate) span: Span,
}

/// The values, and the names in their order. An attribute with a mistake is reported and has no value.
pub(crate) fn read<T: AttrSet>(attributes: &[Attribute], errors: &mut Errors) -> (T, Vec<Written>) {
    let mut items = Vec::new();
    let mut names = Vec::new();
    for meta in parse(attributes, T::PATH, errors) {
        names.push(Written { name: path_to_string(meta.path()), span: meta.path().span() });
        items.push(NestedMeta::Meta(meta));
    }
    if items.is_empty() {
        return (T::default(), names);
    }
    let values = match T::from_list(&items) {
        Ok(values) => values,
        Err(_) => read_each(&items, &names, errors),
    };
    (values, names)
}

fn parse(attributes: &[Attribute], path: &str, errors: &mut Errors) -> Vec<Meta> {
    let mut metas = Vec::new();
    for attribute in attributes {
        if !attribute.path().is_ident(path) {
            continue;
        }
        match attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated) {
            Ok(parsed) => metas.extend(parsed),
            Err(error) => {
                let example = if path == ValueAttrs::PATH {
                    r#"rename = "…""#
                } else {
                    r#"status = 404, title = "…""#
                };
                let help = format!("write `#[{path}({example})]`");
                errors.with_help(error.span(), error, help);
            }
        }
    }
    metas
}

/// After a mistake darling gives no values, and its errors do not show their kind. Asking it about
/// one item at a time tells the kinds apart, and keeps the good values for the later stages.
fn read_each<T: AttrSet>(items: &[NestedMeta], names: &[Written], errors: &mut Errors) -> T {
    let mut good_items = Vec::new();
    for (index, Written { name, span }) in names.iter().enumerate() {
        match T::from_list(&items[index..=index]) {
            Err(error) if T::takes(name) => errors.push(error),
            Err(_) => {
                let message = format!("`{name}` is not an attribute here");
                errors.with_help(*span, message, help_for_unknown::<T>(name));
            }
            // It is good alone, so a new error can only come from repeating an earlier item.
            Ok(_) if error_count::<T>(&items[..=index]) > error_count::<T>(&items[..index]) => {
                errors.with_help(*span, format!("`{name}` is given twice"), "keep one");
            }
            Ok(_) => good_items.push(items[index].clone()),
        }
    }
    T::from_list(&good_items).unwrap_or_default()
}

fn error_count<T: AttrSet>(items: &[NestedMeta]) -> usize {
    T::from_list(items).err().map_or(0, |error| error.len())
}

fn help_for_unknown<T: AttrSet>(name: &str) -> String {
    if let Some(help) = where_it_belongs::<T>(name) {
        return help.to_owned();
    }
    let mut known = T::names();
    known.retain(|known| !known.starts_with('_'));
    meant(name, known, "the attributes here are")
}

fn where_it_belongs<T: AttrSet>(name: &str) -> Option<&'static str> {
    let is_on_field = T::names() == FieldAttrs::names();
    if T::PATH == ValueAttrs::PATH {
        let on_variant = ValueAttrs::takes(name).then_some("put it on a variant");
        on_variant.or(ValueTypeAttrs::takes(name).then_some("put it on the enum"))
    } else if WORDS_FOR_TEXT.contains(&name) && !is_on_field {
        Some(r#"write the text in the locales, or give the variant `untranslated, detail = "…"`"#)
    } else if VariantAttrs::takes(name) {
        Some("put it on a variant")
    } else if EnumAttrs::takes(name) {
        Some("put it on the enum")
    } else if FieldAttrs::takes(name) {
        Some("put it on a field")
    } else {
        None
    }
}
