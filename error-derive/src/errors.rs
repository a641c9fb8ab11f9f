//! Gathers every error, so that one build shows them all.

use std::collections::BTreeMap;
use std::env;
use std::fmt::Display;
use std::sync::{Mutex, PoisonError};

use error_locale::diagnostic::Diagnostic;
use proc_macro2::{Span, TokenStream};

/// For each crate's faults that are no one type's, the macro call that reports them.
///
/// An editor keeps this process alive and expands a call again, which must then report them again.
static REPORTERS: Mutex<BTreeMap<String, String>> = Mutex::new(BTreeMap::new());

pub(crate) struct Errors {
    /// What tells this macro call from the crate's others.
    caller: String,
    errors: Vec<syn::Error>,
    /// How many errors are left out, since another call has reported them.
    repeats: usize,
}

impl Errors {
    /// The errors of the macro call that has this name in its file.
    pub(crate) fn new(name: impl Display) -> Self {
        let caller = format!("{name} in {}", proc_macro::Span::call_site().file());
        Self { caller, errors: Vec::new(), repeats: 0 }
    }

    pub(crate) fn caller(&self) -> &str {
        &self.caller
    }

    pub(crate) fn at(&mut self, span: Span, message: impl Display) {
        self.errors.push(syn::Error::new(span, message));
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

    /// A fault of the settings or the files, which every type in the crate would find.
    pub(crate) fn once(&mut self, span: Span, diagnostic: &Diagnostic) {
        let crate_name = env::var("CARGO_CRATE_NAME").unwrap_or_default();
        let fault = format!("{crate_name}: {diagnostic}");
        let mut reporters = REPORTERS.lock().unwrap_or_else(PoisonError::into_inner);
        if *reporters.entry(fault).or_insert_with(|| self.caller.clone()) == self.caller {
            self.at(span, diagnostic);
        } else {
            self.repeats += 1;
        }
    }

    pub(crate) fn all_once(&mut self, span: Span, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            self.once(span, diagnostic);
        }
    }

    pub(crate) fn push(&mut self, error: impl Into<syn::Error>) {
        self.errors.push(error.into());
    }

    pub(crate) fn count(&self) -> usize {
        self.errors.len() + self.repeats
    }

    pub(crate) fn into_tokens(self) -> TokenStream {
        self.errors.iter().map(syn::Error::to_compile_error).collect()
    }
}
