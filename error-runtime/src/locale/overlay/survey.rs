//! What a folder's messages use, and which of them nothing uses.

use std::collections::HashSet;

use error_locale::compile::{CompileContext, compile};
use error_locale::diagnostic::{Diagnostic, closest};
use error_locale::parsed::{Definition, ParsedLocales};
use error_locale::wording::{PREFIX, RULE_PREFIX};

/// Looking for a similar key is slow, so only this many unused messages are reported.
const MAX_UNUSED: usize = 100;

/// Every message and term of a folder, in every locale.
pub(super) struct Survey<'a> {
    /// Each with the names of the variables that it uses.
    pub(super) definitions: Vec<(Definition<'a>, Vec<&'a str>)>,
    /// The ids that some message or term refers to.
    referenced: HashSet<&'a str>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(parsed: &'a ParsedLocales) -> Self {
        let mut survey = Self { definitions: Vec::new(), referenced: HashSet::new() };
        for (index, locale) in parsed.locales.iter().enumerate() {
            let context = CompileContext { parsed, locale: index, variables: &[], functions: None };
            for definition in locale.definitions() {
                let mut variables = Vec::new();
                for member in definition.members() {
                    let compiled = compile(context, member);
                    variables.extend(compiled.uses.iter().map(|used| used.name));
                    survey.referenced.extend(compiled.reached);
                }
                survey.definitions.push((definition, variables));
            }
        }
        survey
    }

    /// An unused message that looks meant for an error is a fault. The rest get a warning in the
    /// log, since the folder may hold an application's other text too.
    pub(super) fn check_unused(&self, keys: &HashSet<&str>, has_catalog: bool) -> Vec<Diagnostic> {
        let definitions = self.definitions.iter().map(|(definition, _)| definition);
        let unused = definitions.filter(|definition| !self.is_used(definition.id(), keys));
        let mut diagnostics = Vec::new();
        for definition in unused.take(MAX_UNUSED) {
            let id = definition.id();
            let place = definition.site().place();
            let similar = closest(id, keys.iter().copied());
            let is_builtin = id.starts_with(PREFIX);
            if has_catalog && !is_builtin && similar.is_none() {
                tracing::warn!(
                    target: "error_runtime",
                    key = id,
                    %place,
                    "a loaded message belongs to no error in the renderer's catalog"
                );
                continue;
            }
            let message = format!("`{id}` is not the key of any error that the renderer knows");
            let mut diagnostic = Diagnostic::new(message).at(place);
            if let Some(key) = similar {
                diagnostic = diagnostic.help(format!("did you mean `{key}`?"));
            }
            let condition = if is_builtin { "if the error is your own, " } else { "" };
            let help =
                format!("{condition}name its type in `.catalog(catalog![…])` on the builder");
            diagnostics.push(diagnostic.help(help));
        }
        diagnostics
    }

    fn is_used(&self, id: &str, keys: &HashSet<&str>) -> bool {
        let is_term = id.starts_with('-');
        is_term || id.starts_with(RULE_PREFIX) || keys.contains(id) || self.referenced.contains(id)
    }
}
