//! Gathers every error, so that one build shows them all.

use std::fmt::Display;

use error_locale::diagnostic::Diagnostic;
use proc_macro2::{Span, TokenStream};

#[derive(Default)]
pub(crate) struct Errors(Vec<syn::Error>);

impl Errors {
    pub(crate) fn at(&mut self, span: Span, message: impl Display) {
        self.0.push(syn::Error::new(span, message));
    }

    /// An error with its fix, laid out as the diagnostics of a locale are.
    pub(crate) fn with_help(&mut self, span: Span, message: impl Display, help: impl Display) {
        self.at(span, Diagnostic::new(message.to_string()).help(help.to_string()));
    }

    pub(crate) fn all_at(&mut self, span: Span, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            self.at(span, diagnostic);
        }
    }

    pub(crate) fn push(&mut self, error: impl Into<syn::Error>) {
        self.0.push(error.into());
    }

    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn into_tokens(self) -> TokenStream {
        self.0.iter().map(syn::Error::to_compile_error).collect()
    }
}
