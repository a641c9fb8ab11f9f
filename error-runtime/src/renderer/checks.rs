//! What can be wrong between a renderer's settings and the program's errors, which no one derive
//! can see.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use error_locale::diagnostic::{Diagnostic, closest};
use error_locale::sorted::sorted_by_key;

use super::RendererBuilder;
use crate::error::{
    Builtin, CommonError, Row, Table, code_of_status, has_registered, registrations, repeated_keys,
    row_of,
};
use crate::locale::{Overlay, Sources, conflicts, registered_wordings};

fn own_tables() -> impl Iterator<Item = &'static Table> {
    let own = registrations().filter(|registration| registration.is_own);
    own.map(|registration| (registration.table)())
}

fn registered_rows() -> impl Iterator<Item = Row> {
    registrations().flat_map(|registration| (registration.table)().rows())
}

/// The faults of the program's types and wording. `build` fails with them.
pub(super) fn program_faults(sources: &Sources) -> Vec<Diagnostic> {
    if !has_registered() {
        let message = "the program's error types have not registered themselves";
        let help = "on WebAssembly, export `__wasm_call_ctors` and have the host call it first";
        return vec![Diagnostic::new(message).help(help)];
    }

    // Within one crate the compiler has checked. Tests often repeat a name, and share no catalog.
    let served =
        registrations().filter(|registration| registration.is_own && !registration.is_test);
    let tables = sorted_by_key(served.map(|registration| (registration.table)()), |table| {
        (table.module, table.name)
    });
    let mut faults = repeated_keys(tables.into_iter().flat_map(Table::rows));

    for conflict in conflicts() {
        if sources.wordings.iter().all(|chosen| chosen.row_of(conflict.key).is_none()) {
            faults.push(conflict.fault.clone());
        }
    }

    let wordings = registered_wordings();
    let near_misses =
        wordings.iter().chain(&sources.wordings).flat_map(|wording| wording.0.near_misses);
    let mut near_misses = sorted_by_key(near_misses.copied(), |near_miss| *near_miss);
    near_misses.dedup();
    for (key, fault) in near_misses {
        if !registered_rows().any(|row| row.variant().key() == key) {
            faults.push(Diagnostic::new(fault));
        }
    }
    faults
}

/// A function that a message calls must be registered. It is a fault for the catalog's errors and
/// for the builder's wording. Any other error may never meet this renderer, so that is only logged.
pub(super) fn missing_functions(sources: &Sources) -> Vec<Diagnostic> {
    let mut required = Vec::new();
    for (row, _) in &sources.errors {
        required.extend(row.table.functions.iter().map(|function| (*function, row.table.name)));
    }
    for wording in &sources.wordings {
        required.extend(wording.0.functions.iter().map(|function| (*function, wording.0.origin)));
    }
    let mut called = required.clone();
    for table in own_tables() {
        called.extend(table.functions.iter().map(|function| (*function, table.name)));
    }
    for wording in registered_wordings() {
        called.extend(wording.0.functions.iter().map(|function| (*function, wording.0.origin)));
    }

    let mut called = sorted_by_key(called, |call| *call);
    called.dedup();
    let mut faults = Vec::new();
    for (function, caller) in called {
        if sources.functions.iter().any(|registered| registered == function) {
            continue;
        }
        if required.contains(&(function, caller)) {
            let message =
                format!("a message of {caller} calls `{function}()`, which is not registered");
            let help = format!("add `.function(\"{function}\", …)` to the renderer's builder");
            faults.push(Diagnostic::new(message).help(help));
        } else if is_first_mention(function) {
            tracing::warn!(
                target: "error_runtime",
                function,
                caller,
                "a message calls a Fluent function that is not registered"
            );
        }
    }
    faults
}

/// The program does not change, so one line says it for all of its renderers.
fn is_first_mention(function: &'static str) -> bool {
    static MENTIONED: Mutex<Vec<&str>> = Mutex::new(Vec::new());
    let mut mentioned = MENTIONED.lock().unwrap_or_else(PoisonError::into_inner);
    let is_first = !mentioned.contains(&function);
    mentioned.extend(is_first.then_some(function));
    is_first
}

impl RendererBuilder {
    /// An error by hand or a record may have any code, so an override for an unknown one is a fault
    /// only if it looks like one of the catalog's.
    pub(super) fn check_overrides(&mut self) {
        if self.settings.mappings.by_code.is_empty() {
            return;
        }
        let builtin = [row_of(&CommonError::NotFound).table, row_of(&Builtin::Handwritten).table];
        let rows = builtin.into_iter().flat_map(Table::rows).chain(registered_rows());
        let of_statuses: Vec<String> = (400..600).map(code_of_status).collect();
        let listed = self.listed_codes.iter().map(String::as_str);
        let mut known: HashSet<&str> = rows.map(|row| row.variant().code()).collect();
        known.extend(of_statuses.iter().map(String::as_str).chain(listed.clone()));

        for code in self.settings.mappings.by_code.keys() {
            if known.contains(code.as_str()) {
                continue;
            }
            if let Some(meant) = closest(code, listed.clone()) {
                let message = format!("an override names the code `{code}`, which no error has");
                let help = "if an error by hand has it, add that to the catalog with `with_error`";
                let fault = Diagnostic::new(message).help(format!("did you mean `{meant}`?"));
                self.diagnostics.push(fault.help(help));
            } else {
                tracing::warn!(
                    target: "error_runtime",
                    code,
                    nearest = closest(code, known.iter().copied()),
                    "an override names a code that no error that the renderer knows has"
                );
            }
        }
    }

    pub(super) fn check_languages(&mut self, overlay: &Overlay) {
        let policy = &self.settings.languages;
        let spoken = policy.declared.as_ref().unwrap_or(&overlay.languages);
        if let Some(default) = policy.default
            && spoken.of_language(default).next().is_none()
        {
            let default = default.to_icu();
            self.diagnostics.push(match policy.declared {
                Some(_) => Diagnostic::new(format!(
                    "the default language `{default}` is not among the declared `languages`"
                )),
                None => Diagnostic::new(format!(
                    "the default language `{default}` is not among the languages of the application's errors"
                ))
                .help("add a locale for it, or name it in `.languages(…)`"),
            });
        }

        // An application's own errors can be complete in a language that the built-in ones lack.
        let Some(declared) = &policy.declared else { return };
        let common = overlay.messages(row_of(&CommonError::NotFound).table).locales();
        for locale in declared.iter() {
            if common.of_language(locale.tag).next().is_none() {
                tracing::warn!(
                    target: "error_runtime",
                    language = declared.name(locale),
                    "common errors have no text in this language; add `api-error-` messages to its locale"
                );
            }
        }
    }
}
