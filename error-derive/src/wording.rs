//! Compiles an application's own text for the built-in errors and for validation rules.

use std::collections::BTreeMap;
use std::env;
use std::sync::{Mutex, PoisonError};

use error_locale::parsed::ParsedLocales;
use error_locale::wording::{
    CompiledWording, LABEL_PREFIX, additions, compile_wording, has_wording, missing_addition,
};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::LitStr;

use crate::errors::Errors;
use crate::expand::tokens::packed_messages;
use crate::facts;
use crate::project::{Project, RUN_SYNC};

/// For each crate's folder, the macro call that registers its wording, so that a crate with many
/// types holds one copy.
static REGISTRARS: Mutex<BTreeMap<(String, u64), String>> = Mutex::new(BTreeMap::new());

/// What `wording!` expands to: a `&'static WordingTable`. The caller has `__api` in scope.
pub(crate) fn expand(folder: Option<LitStr>) -> TokenStream {
    let span = Span::call_site();
    let folder = folder.as_ref().map(LitStr::value);
    let mut errors = Errors::new("wording!");
    let mut table = quote!(__api::WordingTable::EMPTY);
    let mut tracking = TokenStream::new();
    if let Some(mut project) = Project::read(folder.as_deref(), span, &mut errors) {
        if let Some(parsed) = project.locales(span, &mut errors)
            && let Some(compiled) = compile(&project, &parsed, span, &mut errors)
        {
            table = compiled;
        }
        if errors.count() > 0 {
            project.explain_failure(span, &mut errors);
        }
        tracking = project.tracking();
    }
    // The folder may be one that `cargo api-error sync` is about to make.
    let errors = if facts::folder().is_some() { TokenStream::new() } else { errors.into_tokens() };
    quote!({
        #errors
        #tracking
        static __WORDING: __api::WordingTable = #table;
        &__WORDING
    })
}

/// The code that registers the wording in a project's folder, unless another type has it.
pub(crate) fn register(project: &mut Project, span: Span, errors: &mut Errors) -> TokenStream {
    let (folder, _) = &project.settings.locales;
    if !project.is_own() || !folder.is_dir() || !is_registrar(project, errors.caller()) {
        return TokenStream::new();
    }
    // A folder with no such message may be another library's, so its faults are not ours to report.
    if let Some(parsed) = project.locales(span, errors)
        && has_wording(&parsed)
        && let Some(table) = compile(project, &parsed, span, errors)
    {
        return quote! {
            const _: () = {
                static __WORDING: __api::WordingTable = #table;
                __api::submit!(__api::Wording::of(&__WORDING));
            };
        };
    }
    TokenStream::new()
}

fn is_registrar(project: &Project, caller: &str) -> bool {
    let crate_name = env::var("CARGO_CRATE_NAME").unwrap_or_default();
    let mut registrars = REGISTRARS.lock().unwrap_or_else(PoisonError::into_inner);
    let entry = registrars.entry((crate_name, project.folder_id()));
    entry.or_insert_with(|| caller.to_owned()) == caller
}

/// An expression of type `WordingTable`.
fn compile(
    project: &Project,
    parsed: &ParsedLocales,
    span: Span,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let settings = &project.settings;
    // Wording may have no source locale, and then its languages have no order.
    let source = settings.source(parsed).unwrap_or(0);
    for label in additions(parsed).into_iter().filter(|id| id.starts_with(LABEL_PREFIX)) {
        for (index, locale) in parsed.locales.iter().enumerate() {
            if let Some(fault) = missing_addition(parsed, index, label)
                && (index == source || !settings.is_incomplete(locale.tag))
            {
                errors.once(span, &fault.help(RUN_SYNC));
            }
        }
    }
    let CompiledWording { keys, messages, functions, near_misses } =
        match compile_wording(parsed, source, &settings.functions) {
            Ok(compiled) => compiled,
            Err(diagnostics) => {
                errors.all_once(span, &diagnostics);
                return None;
            }
        };
    let package = env::var("CARGO_PKG_NAME").unwrap_or_default();
    let origin = format!("`{}` of `{package}`", parsed.shown);
    let keys = keys.iter().map(|(key, variables)| quote!((#key, &[#(#variables),*])));
    let messages = packed_messages(&messages);
    let near_misses = near_misses.iter().map(|(key, fault)| {
        let fault = fault.to_string();
        quote!((#key, #fault))
    });
    Some(quote! {
        __api::WordingTable {
            origin: #origin,
            keys: &[#(#keys),*],
            messages: #messages,
            functions: &[#(#functions),*],
            near_misses: &[#(#near_misses),*],
        }
    })
}
