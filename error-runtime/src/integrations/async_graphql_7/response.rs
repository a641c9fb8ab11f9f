//! Replaces each of the application's errors in a response, and logs each failure once.

use std::collections::HashMap;
use std::mem;

use async_graphql::registry::Registry;
use async_graphql::{PathSegment, Response, ServerError, Value};

use super::Operation;
use super::rendered::{Rendered, RenderedError};
use super::source::Source;

pub(super) fn render_errors(response: &mut Response, operation: &Operation, schema: &Registry) {
    let renderer = &operation.settings.renderer;
    let settings = renderer.settings();
    let context = operation.context();
    let mut room = Room { items: settings.max_items, violations: settings.max_violations };
    // The text is in the key because an error has the address of its first field.
    let mut failures: HashMap<(usize, String), Rendered> = HashMap::new();

    // The web layer is not asked to log it, since to the layer the response is a success.
    let render_and_log = |source: &Source<'_>, text: &str, path: &[PathSegment]| {
        let (rendered, event) = source.lend(text, &settings.mappings, schema, |error| {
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
            Some(value) => Source::of(value, &settings.mappings),
            None => {
                // They were written for the text that is hidden, and may repeat it.
                error.extensions = None;
                Source::Absent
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
