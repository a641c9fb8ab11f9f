//! Reads the attributes that belong to others: the compiler's, thiserror's and snafu's.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Fields, Ident, Lit, Meta, Token};

fn find<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.path().is_ident(name))
}

/// The text of `name = "text"`.
fn string_value(meta: &Meta) -> Option<String> {
    if let Meta::NameValue(pair) = meta
        && let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = &pair.value
    {
        return Some(text.value());
    }
    None
}

/// The lines of the doc comment, each as text or as a macro that gives it, such as `include_str!`.
pub(crate) fn doc(attributes: &[Attribute]) -> Vec<TokenStream> {
    let mut lines = Vec::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("doc")) {
        match (string_value(&attribute.meta), &attribute.meta) {
            (Some(line), _) => {
                lines.push(line.strip_prefix(' ').unwrap_or(&line).to_token_stream())
            }
            (None, Meta::NameValue(pair)) => lines.push(pair.value.to_token_stream()),
            _ => {}
        }
    }
    lines
}

/// The note of `#[deprecated]`, which may be empty.
pub(crate) fn deprecation(attributes: &[Attribute]) -> Option<String> {
    let attribute = find(attributes, "deprecated")?;
    let parts = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
    let parts = parts.unwrap_or_default();
    // Without a `note` part, it may be written `#[deprecated = "…"]`.
    let note = parts.iter().find(|part| part.path().is_ident("note")).unwrap_or(&attribute.meta);
    Some(string_value(note).unwrap_or_default())
}

/// Whether a field has thiserror's `#[source]` or `#[from]`, or snafu's `#[snafu(source)]`.
pub(crate) fn is_marked_source(field: &syn::Field) -> bool {
    find(&field.attrs, "source").is_some()
        || find(&field.attrs, "from").is_some()
        || has_snafu_switch(field, "source")
}

/// Whether a field has `#[snafu(name)]`.
pub(crate) fn has_snafu_switch(field: &syn::Field, name: &str) -> bool {
    field.attrs.iter().any(|attribute| is_snafu_switch(attribute, name))
}

fn is_snafu_switch(attribute: &Attribute, name: &str) -> bool {
    if !attribute.path().is_ident("snafu") {
        return false;
    }
    let parts = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
    let parts = parts.unwrap_or_default();
    match parts.iter().find(|part| part.path().is_ident(name)) {
        Some(Meta::List(list)) => list.tokens.to_string() != "false",
        Some(_) => true,
        None => false,
    }
}

/// Whether a variant has thiserror's `#[error(transparent)]`.
pub(crate) fn is_transparent(attributes: &[Attribute]) -> bool {
    let Some(attribute) = find(attributes, "error") else { return false };
    matches!(attribute.parse_args::<Ident>(), Ok(word) if word == "transparent")
}

/// Whether a variant has thiserror's `#[error(transparent)]` or `#[from]`.
pub(crate) fn is_wrapper(attributes: &[Attribute], fields: &Fields) -> bool {
    is_transparent(attributes) || fields.iter().any(|field| find(&field.attrs, "from").is_some())
}
