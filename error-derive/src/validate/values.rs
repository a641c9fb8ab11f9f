//! Checks each attribute's value.

use std::collections::HashSet;

use error_locale::diagnostic::meant;
use proc_macro2::Span;

use crate::attr::value::{FRAMEWORKS, LOG_LEVELS, is_on, items};
use crate::attr::{InheritedAttrs, TypeAttrs, VariantAttrs};
use crate::case::CASES;
use crate::errors::Errors;
use crate::inherited::RETRYABLE;

const BODY_HEADERS: [&str; 4] =
    ["content-type", "content-length", "content-encoding", "transfer-encoding"];

pub(super) fn check_type(attrs: &TypeAttrs, errors: &mut Errors) {
    if let Some(case) = &attrs.code_case {
        check_one_of(&case.value, &CASES, "a case", case.span, errors);
    }
    for framework in items(&attrs.response) {
        check_one_of(&framework.to_string(), &FRAMEWORKS, "a framework", framework.span(), errors);
    }
}

pub(super) fn check_inherited(attrs: &InheritedAttrs, errors: &mut Errors) {
    if let Some(log) = &attrs.log {
        check_one_of(&log.value, &LOG_LEVELS, "a log level", log.span, errors);
    }
    if let Some(display) = attrs.display
        && display.is_on
        && is_on(attrs.untranslated)
    {
        let message = "`display` and `untranslated` both say what the detail is";
        errors.with_help(display.span, message, "keep one");
    }
    if let Some(link) = &attrs.link
        && link.value.replace("{code}", "").contains(['{', '}'])
    {
        let help = "write another brace as `%7B` or `%7D`";
        errors.with_help(link.span, "a link takes no placeholder but `{code}`", help);
    }
    let mut meta_names = HashSet::new();
    for pair in items(&attrs.meta) {
        if !meta_names.insert(&pair.name) {
            errors.with_help(pair.span, format!("`meta` has `{}` twice", pair.name), "keep one");
        }
        if pair.name == RETRYABLE && attrs.retryable.is_some() {
            let message = "`retryable` is already sent as this member of `meta`";
            errors.with_help(pair.span, message, "remove it from `meta`");
        }
    }
    for header in items(&attrs.header) {
        check_header_name(&header.name, header.span, errors);
        if !header.value.bytes().all(|byte| matches!(byte, b'\t' | b' '..=b'~')) {
            let help = "use printable ASCII, on one line";
            errors.with_help(header.span, "this header's value cannot be sent", help);
        }
    }
}

pub(super) fn check_variant(attrs: &VariantAttrs, errors: &mut Errors) {
    check_inherited(&attrs.inherited, errors);
    if let Some(pointer) = &attrs.pointer
        && !is_json_pointer(&pointer.value)
    {
        let help = "start it with `/`, and write `~` as `~0`";
        errors.with_help(pointer.span, "this is not a JSON pointer", help);
    }
}

pub(super) fn check_header_name(name: &str, span: Span, errors: &mut Errors) {
    let is_token_byte =
        |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    if name.is_empty() || !name.bytes().all(is_token_byte) {
        let message = format!("`{name}` is not a header's name");
        errors.with_help(span, message, "use letters, digits and `-`");
    } else if BODY_HEADERS.contains(&name.to_lowercase().as_str()) {
        let message = format!("`{name}` describes the body, which the format writes");
        errors.with_help(span, message, "remove it");
    }
}

pub(crate) fn check_one_of(
    name: &str,
    known: &[&str],
    what: &str,
    span: Span,
    errors: &mut Errors,
) {
    if !known.contains(&name) {
        let help = meant(name, known.iter().copied(), "write one of");
        errors.with_help(span, format!("`{name}` is not {what}"), help);
    }
}

fn is_json_pointer(text: &str) -> bool {
    let has_valid_start = text.is_empty() || text.starts_with('/');
    let mut after_tildes = text.split('~').skip(1);
    has_valid_start && after_tildes.all(|rest| rest.starts_with(['0', '1']))
}

pub(crate) fn is_fluent_id(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
}
