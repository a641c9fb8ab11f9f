//! Replaces each error of a response that has a source, and logs each failure once.

use std::collections::HashMap;
use std::mem;

use async_graphql::{PathSegment, Response, ServerError, Value};

use super::rendered::{Rendered, RenderedError};
use super::source::Source;
use crate::failure::Context;
use crate::renderer::Renderer;

const HINT: &str = "to send this error as itself, give its type to the renderer's \
    `.recognize::<E>()` or `.rule(...)`, or return a `Report`";

pub(super) fn render_errors(response: &mut Response, renderer: &Renderer, context: &Context) {
    let settings = renderer.settings();
    let mut room = Room { items: settings.max_items, violations: settings.max_violations };
    // The text is in the key because boxes of empty types all have one address.
    let mut failures: HashMap<(usize, String), Rendered> = HashMap::new();
    for mut error in mem::take(&mut response.errors) {
        let Some(value) = &error.source else {
            response.errors.push(error);
            continue;
        };
        let source = Source::of(value, &settings.mappings);
        let key = (source.address(), mem::take(&mut error.message));
        let rendered = failures.entry(key).or_insert_with_key(|(_, text)| {
            render_and_log(&source, text, &error.path, renderer, context)
        });
        room.place(rendered, &error, &mut response.errors);
    }
}

/// The web layer is not asked to log it, since to the layer the response is a success.
fn render_and_log(
    source: &Source<'_>,
    text: &str,
    path: &[PathSegment],
    renderer: &Renderer,
    context: &Context,
) -> Rendered {
    let (rendered, event) = source.lend(text, |error| renderer.send::<Rendered>(error, context));
    let Some(mut event) = event else { return rendered };
    if !path.is_empty() {
        event.add_field("graphql_path", dotted(path));
    }
    if rendered.is_unmapped && !matches!(source, Source::Known(_)) {
        event.add_field("hint", HINT.to_owned());
    }
    event.log();
    rendered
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
