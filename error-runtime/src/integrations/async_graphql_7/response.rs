//! Replaces each of the application's errors in a response, and logs each failure once.

use std::collections::HashMap;
use std::mem;

use async_graphql::registry::Registry;
use async_graphql::{PathSegment, Response, ServerError, Value};

use super::Operation;
use super::rendered::{Rendered, RenderedError};
use crate::Violation;
use crate::door::{AnySource, Cause};

pub(super) fn render_errors(response: &mut Response, operation: &Operation, schema: &Registry) {
    let renderer = &operation.settings.renderer;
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

    for mut error in mem::take(&mut response.errors) {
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
        let rendered = match source.address() {
            Some(address) => failures
                .entry((address, text))
                .or_insert_with_key(|(_, text)| render_and_log(&source, text, &error.path)),
            None => &render_and_log(&source, &text, &error.path),
        };
        room.place(rendered, &error, &mut response.errors);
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
    /// Adds a failure's errors in place of `original`. A field that failed always has one.
    fn place(&mut self, failure: &Rendered, original: &ServerError, out: &mut Vec<ServerError>) {
        let count = failure.errors.len().min(self.items).max(1);
        if failure.errors.len() > 1 {
            self.items = self.items.saturating_sub(count);
        }
        for rendered in &failure.errors[..count] {
            out.push(self.error(rendered, original));
        }
        let omitted = failure.omitted_items.saturating_add(failure.errors.len() - count);
        if omitted > 0
            && let Some(last) = out.last_mut()
        {
            last.extensions.get_or_insert_default().set("omitted_items", omitted);
        }
    }

    /// It keeps the path, the locations, the source and the application's own extensions.
    fn error(&mut self, rendered: &RenderedError, original: &ServerError) -> ServerError {
        let mut error = original.clone();
        error.message.clone_from(&rendered.message);
        let extensions = error.extensions.get_or_insert_default();
        for (name, value) in &rendered.extensions.0 {
            extensions.set(name, value.clone());
        }
        let count = rendered.violations.len().min(self.violations);
        self.violations -= count;
        if count > 0 {
            extensions.set("violations", Value::List(rendered.violations[..count].to_vec()));
        }
        let omitted = rendered.omitted_violations.saturating_add(rendered.violations.len() - count);
        if omitted > 0 {
            extensions.set("omitted_violations", omitted);
        }
        error
    }
}
