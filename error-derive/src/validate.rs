//! Refuses attributes that contradict each other or cannot be rendered.

use std::collections::HashMap;

use error_locale::diagnostic::{closest, listed};
use proc_macro2::Span;
use syn::LitStr;

use crate::attr::{LEVELS, Pair, VariantAttrs};
use crate::case::CASES;
use crate::errors::Errors;
use crate::model::{Item, Kind, Variant};

const FRAMEWORKS: [&str; 2] = ["axum_0_8", "actix_web_4"];
/// A field's slot is one byte, and one value stands for none.
const MAX_FIELDS: usize = 255;

pub(crate) fn validate(item: &Item<'_>, errors: &mut Errors) {
    if let Some(case) = &item.attrs.code_case {
        one_of(&case.value(), &CASES, "a case", case.span(), errors);
    }
    for framework in item.attrs.response.iter().flat_map(|list| &list.0) {
        one_of(&framework.to_string(), &FRAMEWORKS, "a framework", framework.span(), errors);
    }
    values(&item.defaults, errors);
    for variant in &item.variants {
        values(&variant.attrs, errors);
        if variant.kind.delegates() {
            delegating(variant, errors)
        } else {
            own(variant, errors)
        }
        fields(variant, errors);
    }
    repeated_codes(item, errors);
    repeated_upstreams(item, errors);
}

fn one_of(name: &str, known: &[&str], what: &str, span: Span, errors: &mut Errors) {
    if !known.contains(&name) {
        let help = closest(name, known.iter().copied()).map_or_else(
            || format!("write one of {}", listed(known)),
            |known| format!("did you mean `{known}`?"),
        );
        errors.with_help(span, format_args!("`{name}` is not {what}"), help);
    }
}

/// Checks the values that an enum and a variant both take, and a variant's fixed extras.
fn values(attrs: &VariantAttrs, errors: &mut Errors) {
    if let Some(log) = &attrs.log {
        one_of(&log.value(), &LEVELS, "a log level", log.span(), errors);
    }
    if let (Some(untranslated), Some(display)) = (attrs.untranslated, attrs.display)
        && *untranslated
        && *display
    {
        errors.with_help(
            display.span(),
            "`display` and `untranslated` both say what the detail is",
            "keep one",
        );
    }
    if let Some(link) =
        attrs.link.as_ref().filter(|link| link.value().replace("{code}", "").contains(['{', '}']))
    {
        errors.with_help(
            link.span(),
            "a link takes no placeholder but `{code}`",
            "write another brace as `%7B` or `%7D`",
        );
    }
    if let Some(pointer) = attrs.pointer.as_ref().filter(|pointer| !is_pointer(&pointer.value())) {
        errors.with_help(
            pointer.span(),
            "this is not a JSON pointer",
            "start it with `/`, and write `~` as `~0`",
        );
    }
    for header in attrs.header.iter().flat_map(|list| &list.0) {
        header_name(&header.name, header.span, errors);
        if !header.value.bytes().all(|byte| byte == b'\t' || (b' '..=b'~').contains(&byte)) {
            errors.with_help(
                header.span,
                "this header's value cannot be sent",
                "use printable ASCII, on one line",
            );
        }
    }
    let meta: Vec<&Pair> = attrs.meta.iter().flat_map(|list| &list.0).collect();
    for (index, pair) in meta.iter().enumerate() {
        if meta[..index].iter().any(|earlier| earlier.name == pair.name) {
            errors.with_help(
                pair.span,
                format_args!("`meta` has `{}` twice", pair.name),
                "keep one",
            );
        }
    }
}

fn is_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/'))
        && text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']))
}

fn header_name(name: &str, span: Span, errors: &mut Errors) {
    let is_token = !name.is_empty()
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte));
    let frames_body = ["content-type", "content-length", "content-encoding", "transfer-encoding"]
        .contains(&name.to_lowercase().as_str());
    if !is_token {
        errors.with_help(
            span,
            format_args!("`{name}` is not a header's name"),
            "use letters, digits and `-`",
        );
    } else if frames_body {
        errors.with_help(
            span,
            format_args!("`{name}` describes the body, which the format writes"),
            "remove it",
        );
    }
}

pub(crate) fn is_fluent_id(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
}

fn delegating(variant: &Variant<'_>, errors: &mut Errors) {
    let (name, source, allowed): (_, _, &[&str]) = match variant.kind {
        Kind::Transparent => ("transparent", "its field", &["may_return"]),
        Kind::With => ("with", "the function", &["may_return", "log"]),
        _ => ("internal", "the generic 500", &["log"]),
    };
    const ON_STRUCT: [&str; 2] = ["untranslated", "display"];
    for (other, span) in &variant.written {
        let opts_out = ON_STRUCT.contains(&other.as_str())
            && ![variant.attrs.untranslated, variant.attrs.display]
                .iter()
                .flatten()
                .any(|flag| **flag);
        if other != name && !allowed.contains(&other.as_str()) && !opts_out {
            errors.with_help(
                *span,
                format_args!(
                    "`{other}` contradicts `{name}`, which takes everything from {source}"
                ),
                "remove one of them",
            );
        }
    }
    if variant.kind != Kind::Internal && variant.fields.len() != 1 {
        let message = format!(
            "`{name}` needs exactly one field, and `{}` has {}",
            variant.name,
            variant.fields.len()
        );
        errors.with_help(
            variant.ident.span(),
            message,
            format_args!("write `{}(Inner)`", variant.name),
        );
    }
    for field in
        variant.fields.iter().filter(|field| field.is_read() || field.attrs.rename.is_some())
    {
        errors.with_help(
            field.span(),
            format_args!("`{name}` renders no field"),
            "remove `param`, `rename` and `header` from it",
        );
    }
}

fn own(variant: &Variant<'_>, errors: &mut Errors) {
    let (attrs, span) = (&variant.attrs, variant.ident.span());
    if variant.status.is_none() && !variant.is_faulty {
        let help = if variant.is_bare_wrapper {
            "add `#[api_error(transparent)]` if it wraps an `ApiError`, or `#[api_error(internal)]` to send a generic 500; else give it a `status`"
        } else {
            "add `#[api_error(status = 400)]` here or on the enum, or mark it `internal`"
        };
        errors.with_help(span, format_args!("`{}` has no status", variant.name), help);
    }
    match (&variant.kind, &attrs.key) {
        (Kind::Keyed(key), given) if !is_fluent_id(key) => {
            let help =
                "set a `key` that starts with a letter and has only a-z, A-Z, 0-9, `-` and `_`";
            errors.with_help(
                given.as_ref().map_or(span, LitStr::span),
                format_args!("`{key}` is not a Fluent message id"),
                help,
            );
        }
        (Kind::Untranslated | Kind::Display, Some(key)) => {
            errors.with_help(
                key.span(),
                "an `untranslated` or `display` error has no key",
                "remove one of them",
            );
        }
        _ => {}
    }
    if let Some(detail) =
        attrs.detail.as_ref().filter(|_| variant.kind != Kind::Untranslated && !variant.is_faulty)
    {
        errors.with_help(
            detail.span(),
            "`detail` is the text of an `untranslated` error",
            "add `untranslated`, or move the text to the locales",
        );
    }
    if let Some((_, span)) = variant.written.iter().find(|(name, _)| name == "may_return") {
        errors.with_help(
            *span,
            "`may_return` describes a `with` or `transparent` variant",
            "remove it",
        );
    }
    if variant.maps_upstream() && variant.fields.len() > 1 {
        let help = "give it no field, or one of type `Upstream`";
        errors.with_help(
            span,
            format_args!("an upstream failure cannot fill the fields of `{}`", variant.name),
            help,
        );
    }
}

fn fields(variant: &Variant<'_>, errors: &mut Errors) {
    if variant.fields.len() > MAX_FIELDS {
        errors.at(
            variant.ident.span(),
            format_args!("`{}` has more than {MAX_FIELDS} fields", variant.name),
        );
    }
    for (index, field) in variant.fields.iter().enumerate() {
        if let Some(header) = &field.attrs.header {
            header_name(&header.value(), header.span(), errors);
        }
        if let Some(rename) = field.attrs.rename.as_ref().filter(|_| !is_fluent_id(&field.name)) {
            let help = "start it with a letter, and use only a-z, A-Z, 0-9, `-` and `_`";
            errors.with_help(
                rename.span(),
                format_args!("`{}` is not a Fluent variable's name", field.name),
                help,
            );
        }
        if variant.fields[..index].iter().any(|earlier| earlier.name == field.name) {
            errors.with_help(
                field.span(),
                format_args!("two fields are both `${}`", field.name),
                "`rename` one of them",
            );
        }
    }
}

fn repeated_codes(item: &Item<'_>, errors: &mut Errors) {
    let mut owners: HashMap<&str, &str> = HashMap::new();
    for variant in item
        .variants
        .iter()
        .filter(|variant| !variant.kind.delegates() && !variant.attrs.shared_code.is_present())
    {
        if let Some(first) = owners.insert(&variant.code.text, &variant.name) {
            let span = variant.attrs.code.as_ref().map_or(variant.ident.span(), |code| code.span());
            let message = format!(
                "`{first}` and `{}` both have the code `{}`",
                variant.name, variant.code.text
            );
            errors.with_help(
                span,
                message,
                "change one, or add `shared_code` if clients need not tell them apart",
            );
        }
    }
}

fn repeated_upstreams(item: &Item<'_>, errors: &mut Errors) {
    let mut owners: HashMap<String, &str> = HashMap::new();
    for variant in item.variants.iter().filter(|variant| variant.maps_upstream()) {
        let attrs = &variant.attrs;
        let codes = attrs
            .upstream_code
            .iter()
            .map(|code| (format!("upstream_code = {:?}", code.text), code.span()));
        let statuses = attrs
            .upstream_status
            .iter()
            .map(|status| (format!("upstream_status = {}", status.0), status.span()));
        let fallback = attrs
            .upstream_fallback
            .is_present()
            .then(|| ("upstream_fallback".to_owned(), attrs.upstream_fallback.span()));
        for (claim, span) in codes.chain(statuses).chain(fallback) {
            if let Some(first) = owners.insert(claim.clone(), &variant.name) {
                errors.with_help(
                    span,
                    format_args!("`{first}` already has `{claim}`"),
                    "keep it on one variant",
                );
            }
        }
    }
}
