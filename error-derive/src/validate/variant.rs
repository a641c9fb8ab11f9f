//! Checks that a variant's attributes and fields agree with each other.

use super::values::{check_header_name, is_fluent_id};
use crate::attr::value::is_on;
use crate::attr::{AttrSet, VariantAttrs, Written};
use crate::errors::Errors;
use crate::inherited::RETRYABLE;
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
const WITH: Delegation = Delegation {
    attribute: "with",
    source: "the function",
    allowed: &["may_return", "log", "display", "key", "detail"],
};
const FOREIGN: Delegation = Delegation {
    attribute: "foreign",
    source: "the renderer's rules",
    allowed: &["may_return", "log"],
};
const INTERNAL: Delegation =
    Delegation { attribute: "internal", source: "the generic 500", allowed: &["log"] };

pub(super) fn check(variant: &Variant<'_>, errors: &mut Errors) {
    match variant.kind {
        Kind::Transparent => check_delegating(variant, &TRANSPARENT, errors),
        Kind::With => {
            check_delegating(variant, &WITH, errors);
            check_text(variant, errors);
        }
        Kind::Foreign => check_delegating(variant, &FOREIGN, errors),
        Kind::Internal => check_delegating(variant, &INTERNAL, errors),
        Kind::Keyed(_) | Kind::Untranslated | Kind::Display => {
            check_status(variant, errors);
            check_text(variant, errors);
            check_other_errors(variant, errors);
        }
    }
    check_source(variant, errors);
    check_fields(variant, errors);
}

fn check_delegating(variant: &Variant<'_>, delegation: &Delegation, errors: &mut Errors) {
    let Delegation { attribute, source, .. } = delegation;
    for Written { name, span } in &variant.written {
        if contradicts(name, delegation, &variant.attrs) {
            if variant.written.iter().all(|own| own.name != *attribute) {
                let message = format!(
                    "`{}` has no status, so it is `internal` and takes no `{name}`",
                    variant.name
                );
                errors.with_help(*span, message, "give it a `status`");
                continue;
            }
            let message =
                format!("`{name}` contradicts `{attribute}`, which takes everything from {source}");
            errors.with_help(*span, message, "remove one of them");
        }
    }
    for field in &variant.fields {
        let is_named =
            field.is_param || field.attrs.rename.is_some() && !field.attrs.log.is_present();
        if let Some(span) = field.attrs.meta.span {
            let help = "remove it, or mark the field `log` to have it in the log";
            errors.with_help(span, format!("`{attribute}` takes its `meta` from {source}"), help);
        }
        if variant.kind == Kind::With {
            if field.attrs.header.is_some() {
                let help = "remove `header`, and call `with_header` in the function";
                errors.with_help(field.span(), "`with` takes its headers from the function", help);
            } else if is_named && variant.own_text.is_none() {
                let message = "this `with` variant has no detail or parameters of its own";
                let help = "give it `display`, `key` or `detail`, or remove `param` and `rename`";
                errors.with_help(field.span(), message, help);
            }
        } else if is_named || field.attrs.header.is_some() {
            let help = "remove `param`, `rename` and `header` from it";
            errors.with_help(field.span(), format!("`{attribute}` renders no field"), help);
        }
    }
}

/// Checks that it is clear which field a `transparent` or `foreign` variant renders.
fn check_source(variant: &Variant<'_>, errors: &mut Errors) {
    let name = &variant.name;
    let marks = variant.fields.iter().filter_map(|field| field.attrs.source.span);
    let attribute = match variant.kind {
        Kind::Transparent => TRANSPARENT.attribute,
        Kind::Foreign => FOREIGN.attribute,
        _ => {
            for span in marks {
                let message = "`source` picks the field of a `transparent` or `foreign` variant";
                errors.with_help(span, message, format!("mark `{name}` as one, or remove it"));
            }
            return;
        }
    };
    for span in marks.skip(1) {
        errors.with_help(span, format!("`{name}` has two fields marked `source`"), "keep one");
    }
    if variant.fields.is_empty() {
        let message = format!("`{attribute}` renders a field, and `{name}` has none");
        let help = format!("write `{name}(Inner)`, or mark it `internal`");
        errors.with_help(variant.ident.span(), message, help);
    } else if variant.source().is_none() && !variant.has_bad_attribute {
        let message = format!("`{attribute}` cannot tell which field of `{name}` to render");
        let help = "mark that field `#[api_error(source)]`";
        errors.with_help(variant.ident.span(), message, help);
    }
}

fn contradicts(name: &str, delegation: &Delegation, attrs: &VariantAttrs) -> bool {
    if name == delegation.attribute || delegation.allowed.contains(&name) {
        return false;
    }
    match name {
        "untranslated" if attrs.with.is_some() && attrs.detail.is_some() => false,
        // With `= false`, these only turn the enum's default off.
        "untranslated" | "display" => {
            is_on(attrs.inherited.untranslated) || is_on(attrs.inherited.display)
        }
        // They say nothing of the response.
        "decode" | "shared_key" => false,
        // Any other name is already reported, or belongs to a struct as a whole.
        _ => VariantAttrs::takes(name),
    }
}

fn check_status(variant: &Variant<'_>, errors: &mut Errors) {
    if variant.status.is_some() || variant.like.is_some() || variant.has_bad_attribute {
        return;
    }
    let help = if variant.is_unmarked_wrapper {
        "add `#[api_error(transparent)]` if it wraps an `ApiError`, \
         `#[api_error(foreign)]` to apply the renderer's rules, \
         or `#[api_error(internal)]` to send a generic 500; else give it a `status`"
    } else {
        "add `#[api_error(status = 400)]` here or on the enum, or mark it `internal`"
    };
    errors.with_help(variant.ident.span(), format!("`{}` has no status", variant.name), help);
}

fn check_text(variant: &Variant<'_>, errors: &mut Errors) {
    let attrs = &variant.attrs;
    if let Kind::Keyed(key) = variant.text()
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
        && matches!(variant.text(), Kind::Untranslated | Kind::Display)
    {
        let message = "an `untranslated` or `display` error has no key";
        errors.with_help(key.span, message, "remove one of them");
    }
    if let Some(detail) = &attrs.detail
        && *variant.text() != Kind::Untranslated
        && !variant.has_bad_attribute
    {
        if variant.kind == Kind::With {
            let help = "keep one of `display`, `key` and `detail`";
            errors.with_help(detail.span, "this `with` variant already has a detail", help);
        } else {
            let help = "add `untranslated`, or move the text to the locales";
            errors.with_help(detail.span, "`detail` is the text of an `untranslated` error", help);
        }
    }
}

/// Checks the attributes that relate a variant to other errors.
fn check_other_errors(variant: &Variant<'_>, errors: &mut Errors) {
    if let Some(may_return) = &variant.attrs.may_return {
        let message = "`may_return` describes a `with`, `transparent` or `foreign` variant";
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
    for span in variant.fields.iter().filter_map(|field| field.attrs.location.span).skip(1) {
        errors.with_help(
            span,
            format!("`{}` has two fields marked `location`", variant.name),
            "keep one",
        );
    }
    for (index, field) in variant.fields.iter().enumerate() {
        let name = &field.name;
        if let Some(span) = field.attrs.location.span
            && field.attrs.sensitive.is_present()
        {
            let message = "a `location` is logged, so it cannot be `sensitive`";
            errors.with_help(span, message, "remove one of them");
        }
        if let Some(span) = field.attrs.meta.span
            && (name == RETRYABLE || variant.inherited.meta.iter().any(|pair| pair.name == *name))
        {
            let message = format!("`{name}` is the name of a fixed member of `meta`");
            errors.with_help(span, message, "`rename` the field");
        }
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
