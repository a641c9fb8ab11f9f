//! Tells `cargo api-error sync` what a type needs of the locales, in a JSON file for each type.

use std::fs::OpenOptions;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{env, process};

use error_locale::check::FieldKind;
use error_locale::json_text::quoted as string;
use error_locale::{FACTS_VARIABLE, FACTS_VERSION};
use proc_macro2::TokenStream;
use quote::quote;

use crate::errors::Errors;
use crate::model::{Item, Variant};
use crate::project::crate_root;
use crate::{draft, messages};

/// Where the tool wants the facts, if it is the tool that runs the compiler.
pub(crate) fn folder() -> Option<PathBuf> {
    env::var_os(FACTS_VARIABLE).map(PathBuf::from)
}

/// Returns the code that makes Cargo compile the crate again on the tool's next run.
pub(crate) fn write(item: &Item<'_>, folder: &Path, errors: &mut Errors) -> TokenStream {
    if let Err(error) = create(folder, &of_type(item)) {
        let message = format!("cannot write to `{}`: {error}", folder.display());
        errors.at(item.input.ident.span(), message);
    }
    quote!(
        const _: () = {
            let _ = ::core::option_env!(#FACTS_VARIABLE);
        };
    )
}

fn create(folder: &Path, text: &str) -> io::Result<()> {
    let mut count = 0;
    loop {
        let path = folder.join(format!("{}-{count}.json", process::id()));
        match OpenOptions::new().write(true).create_new(true).open(path) {
            Ok(mut file) => return file.write_all(text.as_bytes()),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => count += 1,
            Err(error) => return Err(error),
        }
    }
}

fn of_type(item: &Item<'_>) -> String {
    let span = item.input.ident.span().unwrap();
    let locales = item.attrs.locales.as_ref().map(|folder| string(&folder.value));
    object(&[
        ("version", FACTS_VERSION.to_string()),
        ("root", string(&crate_root().to_string_lossy())),
        ("file", string(&span.file())),
        ("line", span.line().to_string()),
        ("locales", or_null(locales)),
        ("variants", array(item.variants.iter().map(|variant| of_variant(item, variant)))),
    ])
}

fn of_variant(item: &Item<'_>, variant: &Variant<'_>) -> String {
    let mut path = variant.name.clone();
    if item.is_enum() {
        path = format!("{}::{path}", item.input.ident);
    }
    let fields = variant.fields.iter().map(|field| {
        object(&[
            ("name", string(&field.name)),
            ("is_param", field.is_param.to_string()),
            ("is_number", or_null(is_number(&field.kind()))),
        ])
    });
    object(&[
        ("path", string(&path)),
        ("key", or_null(key(variant).map(string))),
        ("status", or_null(variant.status)),
        ("like", or_null(like(item, variant).as_deref().map(string))),
        ("copy", or_null(draft::display_copy(item, variant).as_deref().map(string))),
        ("words", string(&draft::name_in_words(variant))),
        ("fields", array(fields)),
    ])
}

/// What is drafted depends on the status, so a variant that still lacks one waits for a later run.
fn key<'a>(variant: &'a Variant<'_>) -> Option<&'a str> {
    if variant.status.is_none() && variant.like.is_none() && !variant.kind.delegates() {
        return None;
    }
    messages::key(variant)
}

fn like(item: &Item<'_>, variant: &Variant<'_>) -> Option<String> {
    let mut names = Vec::new();
    for segment in &variant.like.as_ref()?.segments {
        let ident = if segment.ident == "Self" { &item.input.ident } else { &segment.ident };
        names.push(ident.to_string());
    }
    Some(names.join("::"))
}

fn is_number(kind: &FieldKind) -> Option<bool> {
    (*kind != FieldKind::Unknown).then_some(*kind == FieldKind::Number)
}

fn object(members: &[(&str, String)]) -> String {
    let members: Vec<String> =
        members.iter().map(|(name, value)| format!("\"{name}\":{value}")).collect();
    format!("{{{}}}", members.join(","))
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

fn or_null(value: Option<impl ToString>) -> String {
    match value {
        Some(value) => value.to_string(),
        None => "null".to_owned(),
    }
}
