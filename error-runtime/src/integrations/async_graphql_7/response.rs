//! Replaces each of the application's errors in a response, and logs each failure once.

use std::borrow::Cow;
use std::collections::HashMap;
use std::{iter, mem};

use async_graphql::registry::Registry;
use async_graphql::{PathSegment, Response};

use super::Operation;
use super::rendered::{Rendered, RenderedError};
use crate::Violation;
use crate::door::{AnySource, Cause};

pub(super) fn render_errors(response: &mut Response, operation: &Operation, schema: &Registry) {
    #[cfg(feature = "__layer")]
    let chosen = crate::door::chosen_renderer();
    #[cfg(not(feature = "__layer"))]
    let chosen = None;
    let renderer = chosen.as_ref().unwrap_or(&operation.settings.renderer);
    let settings = renderer.settings();
    let context = operation.context();
    let mut room = Room { items: settings.max_items, violations: settings.max_violations };
    // The text is in the key because an error has the address of its first field.
    let mut failures: HashMap<(usize, String), Rendered> = HashMap::new();

    // The web layer is not asked to log it, since to the layer the response is a success.
    let render_and_log = |source: &AnySource<'_>, text: &str, path: &[PathSegment]| {
        let (rendered, event) =
            source.lend(text, &settings.mappings, &|error| violations(error, schema), |error| {
                renderer.send::<Rendered>(error, &context)
            });
        if let Some(mut event) = event {
            if !path.is_empty() {
                event.add_field("graphql_path", dotted(path));
            }
            if rendered.is_unmapped
                && let Some(hint) = source.hint()
            {
                event.add_field("hint", hint);
            }
            event.log();
        }
        rendered
    };

    let errors = mem::take(&mut response.errors);
    let may_repeat = errors.len() > 1;
    for mut error in errors {
        if !operation.must_render(&error) {
            response.errors.push(error);
            continue;
        }
        let text = mem::take(&mut error.message);
        let source = match &error.source {
            Some(value) => AnySource::of(value, &settings.mappings),
            None => {
                // They were written for the text that is hidden, and may repeat it.
                error.extensions = None;
                AnySource::Absent
            }
        };
        let rendered = match source.address().filter(|_| may_repeat) {
            Some(address) => {
                let first = failures.entry((address, text));
                room.fit(Cow::Borrowed(
                    first
                        .or_insert_with_key(|(_, text)| render_and_log(&source, text, &error.path)),
                ))
            }
            None => room.fit(Cow::Owned(render_and_log(&source, &text, &error.path))),
        };
        // Each keeps the path, the locations, the source and the application's own extensions.
        for (mut error, rendered) in iter::repeat_n(error, rendered.len()).zip(rendered) {
            rendered.write_into(&mut error);
            response.errors.push(error);
        }
    }
}

#[cfg(not(feature = "__validator"))]
fn violations(_: Cause<'_>, _: &Registry) -> Vec<Violation> {
    Vec::new()
}

/// The violations of `input.validate()?`, under the schema's names.
#[cfg(feature = "__validator")]
fn violations(error: Cause<'_>, schema: &Registry) -> Vec<Violation> {
    use async_graphql::registry::MetaType;

    let is_input = |name: &String| {
        schema.types.values().any(|ty| matches!(ty, MetaType::InputObject { input_fields, .. } if input_fields.contains_key(name)))
    };
    let name_of = |rust_name: &str| {
        let mut spellings = error_pointer::spellings(rust_name);
        // async-graphql's default, camelCase, comes before the name as it is.
        spellings.rotate_left(1);
        spellings.into_iter().find(is_input)
    };
    let mut violations = Vec::new();
    #[cfg(feature = "validator-0_20")]
    violations.extend(crate::validator_0_20::in_error(error, &name_of));
    #[cfg(feature = "validator-0_21")]
    violations.extend(crate::validator_0_21::in_error(error, &name_of));
    violations
}

fn dotted(path: &[PathSegment]) -> String {
    let mut names = Vec::new();
    for segment in path {
        names.push(match segment {
            PathSegment::Field(name) => name.clone(),
            PathSegment::Index(index) => index.to_string(),
        });
    }
    names.join(".")
}

/// How many more batch items and violations a response may have. Its fields share the limits, or
/// one large failure that many fields got would be multiplied by their number.
struct Room {
    items: usize,
    violations: usize,
}

impl Room {
    /// As much of a failure as there is room for. A field that failed always has one error.
    fn fit(&mut self, failure: Cow<'_, Rendered>) -> Vec<RenderedError> {
        let count = failure.errors.len().min(self.items).max(1);
        if failure.errors.len() > 1 {
            self.items = self.items.saturating_sub(count);
        }
        let omitted = failure.omitted_items.saturating_add(failure.errors.len() - count);
        let mut errors = match failure {
            Cow::Borrowed(shared) => {
                shared.errors[..count].iter().map(|error| error.copy(self.violations)).collect()
            }
            Cow::Owned(own) => own.errors,
        };
        errors.truncate(count);
        for error in &mut errors {
            error.keep_violations(self.violations);
            self.violations -= error.violations.len();
        }
        if omitted > 0
            && let Some(last) = errors.last_mut()
        {
            last.extensions.0.push(("omitted_items", omitted.into()));
        }
        errors
    }
}
