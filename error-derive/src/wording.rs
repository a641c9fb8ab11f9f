//! Embeds an application's own text for the built-in errors and for validation rules.

use error_locale::wording::{WordingFile, extract};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::LitStr;

use crate::errors::Errors;
use crate::facts;
use crate::project::Project;

/// An expression of type `&[(locale, path, text)]`.
pub(crate) fn expand(folder: Option<LitStr>) -> TokenStream {
    let folder = folder.as_ref().map(LitStr::value);
    let mut errors = Errors::new("wording!");
    let mut files = Vec::new();
    let mut tracking = TokenStream::new();
    if let Some(mut project) = Project::read(folder.as_deref(), Span::call_site(), &mut errors) {
        for WordingFile { locale, shown, text } in wording_files(&mut project, &mut errors) {
            files.push(quote!((#locale, #shown, #text)));
        }
        if errors.count() > 0 {
            project.explain_failure(Span::call_site(), &mut errors);
        }
        tracking = project.tracking();
    }
    // The folder may be one that `cargo api-error sync` is about to make.
    let errors = if facts::folder().is_some() { TokenStream::new() } else { errors.into_tokens() };
    quote!({ #errors #tracking &[#(#files),*] })
}

fn wording_files(project: &mut Project, errors: &mut Errors) -> Vec<WordingFile> {
    let span = Span::call_site();
    let Some(parsed) = project.locales(span, errors) else { return Vec::new() };
    match extract(&parsed, &project.settings.functions) {
        Ok(files) => files,
        Err(diagnostics) => {
            errors.all_once(span, &diagnostics);
            Vec::new()
        }
    }
}
