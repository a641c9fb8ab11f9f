//! Embeds an application's own text for the built-in errors and for validation rules.

use error_locale::wording::{WordingFile, extract};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::LitStr;

use crate::errors::Errors;
use crate::locales::Project;

/// An expression of type `&[(locale, path, text)]`.
pub(crate) fn expand(folder: Option<LitStr>) -> TokenStream {
    let span = Span::call_site();
    let mut errors = Errors::default();
    let mut project = Project::read(folder.as_ref(), span, &mut errors);
    let extracts = project.as_mut().map_or(Ok(Vec::new()), |project| {
        let parsed = project.parsed().map_err(|diagnostic| vec![diagnostic])?;
        extract(&parsed, &project.settings.functions)
    });
    let extracts = extracts
        .map_err(|diagnostics| {
            diagnostics.iter().for_each(|diagnostic| errors.at(span, diagnostic))
        })
        .unwrap_or_default();
    let files =
        extracts.iter().map(|WordingFile { locale, shown, text }| quote!((#locale, #shown, #text)));
    let (tracking, errors) = (project.map(|project| project.tracking()), errors.into_tokens());
    quote!({ #errors #tracking &[#(#files),*] })
}
