//! Proposes a message for a variant that has none: thiserror's text, or its name in words.

use error_locale::MAX_MESSAGE_BYTES;
use error_locale::decompile::quote;
use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, LitStr, Member};

use crate::attr::value::is_on;
use crate::case;
use crate::field_type::{is_owned_plain, is_plain};
use crate::model::{Field, Item, Variant};
use crate::validate::is_fluent_id;

/// An argument after the format string that is one of the fields: `.a`, or `name = .a`.
struct Argument {
    name: Option<String>,
    member: String,
}

/// The pattern to propose, as far as this type alone can tell.
pub(crate) fn pattern(item: &Item<'_>, variant: &Variant<'_>) -> String {
    if let Some(400..=499) = variant.status
        && let Some(copy) = display_copy(item, variant)
    {
        return copy;
    }
    name_in_words(variant)
}

pub(crate) fn name_in_words(variant: &Variant<'_>) -> String {
    quote(&case::sentence(&variant.name))
}

/// The pattern that prints what `Display` does, if there is one that shows only plain fields.
///
/// The caller must know the status to be a 4xx before it uses this.
pub(crate) fn display_copy(item: &Item<'_>, variant: &Variant<'_>) -> Option<String> {
    let is_error = |attribute: &&Attribute| attribute.path().is_ident("error");
    let attribute = variant.attributes.iter().chain(&item.input.attrs).find(is_error)?;
    let (format, rest) = attribute.parse_args_with(format_and_rest).ok()?;
    // It holds each variable's place while the text around it is escaped.
    let hole = ('\u{e000}'..='\u{f8ff}').find(|c| !format.contains(*c))?;
    let (text, fields) = split_format(&format, hole, &arguments(rest)?, variant)?;
    if text.trim().is_empty() || !fields.iter().all(|field| may_be_sent(item, variant, field)) {
        return None;
    }
    let mut pattern = String::new();
    for (index, piece) in quote(&text).split(hole).enumerate() {
        pattern.push_str(piece);
        if let Some(field) = fields.get(index) {
            pattern.push_str(&format!("{{ ${} }}", field.name));
        }
    }
    if pattern.len() > MAX_MESSAGE_BYTES / 2 { None } else { Some(pattern) }
}

fn format_and_rest(input: ParseStream<'_>) -> syn::Result<(String, TokenStream)> {
    Ok((input.parse::<LitStr>()?.value(), input.parse()?))
}

/// Gives nothing if an argument is any other expression, whose value no message can compute.
fn arguments(tokens: TokenStream) -> Option<Vec<Argument>> {
    let words: Vec<String> = tokens.into_iter().map(word).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let mut arguments = Vec::new();
    for argument in words.split(|word| *word == ",") {
        let (name, member) = match *argument {
            [] => continue,
            [".", member] | ["self", ".", member] => (None, member),
            [name, "=", ".", member] | [name, "=", "self", ".", member] => (Some(name), member),
            _ => return None,
        };
        arguments.push(Argument { name: name.map(str::to_owned), member: member.to_owned() });
    }
    Some(arguments)
}

fn word(token: TokenTree) -> String {
    match token {
        TokenTree::Ident(ident) => ident.unraw().to_string(),
        token => token.to_string(),
    }
}

/// The text with `hole` for each placeholder, and the field of each.
fn split_format<'v, 'a>(
    format: &str,
    hole: char,
    arguments: &[Argument],
    variant: &'v Variant<'a>,
) -> Option<(String, Vec<&'v Field<'a>>)> {
    let mut text = String::new();
    let mut fields = Vec::new();
    let mut in_order = arguments.iter();
    let mut rest = format;
    while let Some(at) = rest.find(['{', '}']) {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        if rest.starts_with("{{") || rest.starts_with("}}") {
            text.push_str(&rest[..1]);
            rest = &rest[2..];
            continue;
        }
        let (placeholder, after) = rest.strip_prefix('{')?.split_once('}')?;
        // With any format after the colon, it is the name of no field or argument.
        let name = placeholder.strip_suffix(':').unwrap_or(placeholder);
        let field = if name.is_empty() {
            field(variant, &in_order.next()?.member)
        } else {
            named_field(name, arguments, variant)
        };
        fields.push(field?);
        text.push(hole);
        rest = after;
    }
    text.push_str(rest);
    Some((text, fields))
}

/// As in thiserror, an argument's name hides a field's, and a tuple's index hides an argument's.
fn named_field<'v, 'a>(
    name: &str,
    arguments: &[Argument],
    variant: &'v Variant<'a>,
) -> Option<&'v Field<'a>> {
    if let Some(argument) = arguments.iter().find(|given| given.name.as_deref() == Some(name)) {
        return field(variant, &argument.member);
    }
    if let Some(field) = field(variant, name) {
        return Some(field);
    }
    field(variant, &arguments.get(name.parse::<usize>().ok()?)?.member)
}

fn field<'v, 'a>(variant: &'v Variant<'a>, member: &str) -> Option<&'v Field<'a>> {
    variant.fields.iter().find(|field| match &field.member {
        Member::Named(ident) => ident.unraw() == member,
        Member::Unnamed(index) => index.index.to_string() == member,
    })
}

/// A field that the message uses becomes a parameter, which clients get and `decode` must build.
fn may_be_sent(item: &Item<'_>, variant: &Variant<'_>, field: &Field<'_>) -> bool {
    if field.attrs.sensitive.is_present() || !is_fluent_id(&field.name) {
        return false;
    }
    let is_decoded = is_on(variant.attrs.inherited.decode.or(item.defaults.decode));
    if is_decoded { is_owned_plain(field.ty) } else { is_plain(field.ty) }
}
