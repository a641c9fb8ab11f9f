//! Checks that a variant's attributes and fields agree with each other.

use super::values::{check_header_name, is_fluent_id};
use crate::attr::value::is_on;
use crate::attr::{AttrSet, VariantAttrs, Written};
use crate::errors::Errors;
use crate::model::{Kind, Variant};

/// A field's slot is one byte, and one value stands for none.
const MAX_FIELDS: usize = 255;

/// An attribute that has another error rendered in the variant's place.
struct Delegation {
    attribute: &'static str,
    /// What the response comes from, as an error words it.
    source: &'static str,
    /// The attributes that may stand beside it.
    allowed: &'static [&'static str],
}

const TRANSPARENT: Delegation =
    Delegation { attribute: "transparent", source: "its field", allowed: &["may_return"] };
const WITH: Delegation =
    Delegation { attribute: "with", source: "the function", allowed: &["may_return", "log"] };
const INTERNAL: Delegation =
    Delegation { attribute: "internal", source: "the generic 500", allowed: &["log"] };

pub(super) fn check(variant: &Variant<'_>, errors: &mut Errors) {
    match variant.kind {
        Kind::Transparent => check_delegating(variant, &TRANSPARENT, errors),
        Kind::With => check_delegating(variant, &WITH, errors),
        Kind::Internal => check_delegating(variant, &INTERNAL, errors),
        Kind::Keyed(_) | Kind::Untranslated | Kind::Display => {
            check_status(variant, errors);
            check_text(variant, errors);
            check_other_errors(variant, errors);
        }
    }
    check_fields(variant, errors);
}

fn check_delegating(variant: &Variant<'_>, delegation: &Delegation, errors: &mut Errors) {
    let Delegation { attribute, source, .. } = delegation;
    for Written { name, span } in &variant.written {
        if contradicts(name, delegation, &variant.attrs) {
            let message =
                format!("`{name}` contradicts `{attribute}`, which takes everything from {source}");
            errors.with_help(*span, message, "remove one of them");
        }
    }
    let count = variant.fields.len();
    if variant.kind != Kind::Internal && count != 1 {
        let name = &variant.name;
        let message = format!("`{attribute}` needs exactly one field, and `{name}` has {count}");
        errors.with_help(variant.ident.span(), message, format!("write `{name}(Inner)`"));
    }
    for field in &variant.fields {
        if field.is_rendered() || field.attrs.rename.is_some() {
            let help = "remove `param`, `rename` and `header` from it";
            errors.with_help(field.span(), format!("`{attribute}` renders no field"), help);
        }
    }
}

fn contradicts(name: &str, delegation: &Delegation, attrs: &VariantAttrs) -> bool {
    if name == delegation.attribute || delegation.allowed.contains(&name) {
        return false;
    }
    match name {
        // With `= false`, these only turn the enum's default off.
        "untranslated" | "display" => {
            is_on(attrs.inherited.untranslated) || is_on(attrs.inherited.display)
        }
        // It says nothing of the response.
        "decode" => false,
        // Any other name is already reported, or belongs to a struct as a whole.
        _ => VariantAttrs::takes(name),
    }
}

fn check_status(variant: &Variant<'_>, errors: &mut Errors) {
    if variant.status.is_some() || variant.has_bad_attribute {
        return;
    }
    let help = if variant.is_unmarked_wrapper {
        "add `#[api_error(transparent)]` if it wraps an `ApiError`, \
         or `#[api_error(internal)]` to send a generic 500; else give it a `status`"
    } else {
        "add `#[api_error(status = 400)]` here or on the enum, or mark it `internal`"
    };
    errors.with_help(variant.ident.span(), format!("`{}` has no status", variant.name), help);
}

fn check_text(variant: &Variant<'_>, errors: &mut Errors) {
    let attrs = &variant.attrs;
    if let Kind::Keyed(key) = &variant.kind
        && !is_fluent_id(key)
    {
        let span = match &attrs.key {
            Some(given) => given.span,
            None => variant.ident.span(),
        };
        let help = "set a `key` that starts with a letter and has only a-z, A-Z, 0-9, `-` and `_`";
        errors.with_help(span, format!("`{key}` is not a Fluent message id"), help);
    }
    if let Some(key) = &attrs.key
        && matches!(variant.kind, Kind::Untranslated | Kind::Display)
    {
        let message = "an `untranslated` or `display` error has no key";
        errors.with_help(key.span, message, "remove one of them");
    }
    if let Some(detail) = &attrs.detail
        && variant.kind != Kind::Untranslated
        && !variant.has_bad_attribute
    {
        let help = "add `untranslated`, or move the text to the locales";
        errors.with_help(detail.span, "`detail` is the text of an `untranslated` error", help);
    }
}

/// Checks the attributes that relate a variant to other errors.
fn check_other_errors(variant: &Variant<'_>, errors: &mut Errors) {
    if let Some(may_return) = &variant.attrs.may_return {
        let message = "`may_return` describes a `with` or `transparent` variant";
        errors.with_help(may_return.span, message, "remove it");
    }
    if variant.maps_upstream() && variant.fields.len() > 1 {
        let message = format!("an upstream failure cannot fill the fields of `{}`", variant.name);
        let help = "give it no field, or one of type `Upstream`";
        errors.with_help(variant.ident.span(), message, help);
    }
}

fn check_fields(variant: &Variant<'_>, errors: &mut Errors) {
    if variant.fields.len() > MAX_FIELDS {
        let message = format!("`{}` has more than {MAX_FIELDS} fields", variant.name);
        errors.at(variant.ident.span(), message);
    }
    for (index, field) in variant.fields.iter().enumerate() {
        let name = &field.name;
        if let Some(header) = &field.attrs.header {
            check_header_name(&header.value, header.span, errors);
        }
        if let Some(rename) = &field.attrs.rename
            && !is_fluent_id(name)
        {
            let help = "start it with a letter, and use only a-z, A-Z, 0-9, `-` and `_`";
            errors.with_help(
                rename.span,
                format!("`{name}` is not a Fluent variable's name"),
                help,
            );
        }
        if variant.fields[..index].iter().any(|earlier| earlier.name == *name) {
            let message = format!("two fields are both `${name}`");
            errors.with_help(field.span(), message, "`rename` one of them");
        }
    }
}
