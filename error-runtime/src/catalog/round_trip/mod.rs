//! The property test of a format: generated errors go through it and back.

mod generate;
mod schema;

use error_locale::diagnostic::Diagnostic;
use serde_json::Value;

use self::generate::{Generator, marks_in};
use super::Catalog;
use crate::error::{CommonError, ErrorRef, Report, SetupError};
use crate::failure::Context;
use crate::format::Expected;
use crate::record::{ErrorRecord, ViolationRecord};
use crate::renderer::Renderer;

/// How many failures are made beside one for each of the catalog's errors.
const CASES: usize = 400;

impl Catalog {
    /// Takes generated errors through a renderer's format and back, and checks its reader and its schema.
    ///
    /// They are the catalog's errors and the common ones, with awkward texts, violations, batches and
    /// partial results. They are the same in every run, and none is logged. For each, it checks that:
    ///
    /// - [`Renderer::read`] gives the code, and the parameters if the renderer [sends them](crate::RendererBuilder::params).
    /// - Whatever else is read is what was sent, and whatever the body has is read.
    /// - A JSON body fits [`Format::schema`](crate::format::Format::schema), as far as the keywords `type`,
    ///   `enum`, `const`, `required`, `properties`, `additionalProperties`, `items`, `allOf`, `anyOf` and `oneOf` go.
    ///
    /// ```
    /// use error_runtime::{CommonError, Renderer, catalog, format};
    ///
    /// let renderer = Renderer::default().with_format(format::Compact::new());
    /// catalog![CommonError].check_format(&renderer)?;
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// For the first failure that does not come back, with its body and what differs.
    pub fn check_format(&self, renderer: &Renderer) -> Result<(), SetupError> {
        let items = self.clone().extend_unchecked::<CommonError>();
        let mut generator = Generator::new(&items);
        for case in 0..items.len() + CASES {
            let report = match items.get(case) {
                Some(item) => generator.plain(item),
                None => generator.any(),
            };
            check(&report, renderer)?;
        }
        Ok(())
    }

    /// An application's error may have a common error's code, which is no fault here.
    fn extend_unchecked<T: super::Describe>(self) -> Vec<super::Item> {
        let mut collector = super::Collector::new(self.items, self.is_open);
        collector.add::<T>();
        collector.into_items()
    }
}

fn check(report: &Report, renderer: &Renderer) -> Result<(), SetupError> {
    let context = Context::new().path("/checked").request_id("7f3a");
    let response =
        renderer.resolve(ErrorRef::Report(report), &context, |rendering| rendering.response());
    let sent = renderer.record(report, &context);
    let read = renderer.read(response.status(), response.headers(), response.body());
    let body = String::from_utf8_lossy(response.body());

    let fault = if read.0.origin.is_status_alone {
        Some("the body cannot be read; `Format::read` must return a record for it".to_owned())
    } else {
        difference(&sent, &read, renderer.settings().params)
            .or_else(|| unread_member(&body, &read))
            .or_else(|| misfit(&body, &sent, renderer))
    };
    let Some(fault) = fault else { return Ok(()) };
    Err(SetupError(vec![
        Diagnostic::new(format!("{sent}: {fault}")).help(format!("the body is {body}")),
    ]))
}

/// Returns from the function, with a message, if what was read is not what was sent.
macro_rules! compare {
    ($name:literal, $sent:expr, $read:expr) => {
        if $sent != $read {
            return Some(format!("{} was sent as {:?} and read as {:?}", $name, $sent, $read));
        }
    };
    // A format need not have the member.
    (optional: $sent:ident, $read:ident, $($member:ident),*) => {$(
        if let Some(read) = $read.$member() && $sent.$member() != Some(read) {
            return Some(format!("`{}` was sent as {:?} and read as {read:?}", stringify!($member), $sent.$member()));
        }
    )*};
}

fn difference(sent: &ErrorRecord, read: &ErrorRecord, has_params: bool) -> Option<String> {
    // A list of errors may stand for the batch.
    if sent.items().is_empty() || read.items().is_empty() {
        compare!("the code", sent.code(), read.code());
    }
    if has_params || !read.params().is_empty() {
        compare!("`params`", sent.params(), read.params());
    }
    for (name, json) in read.meta().iter() {
        let value = |json: &str| serde_json::from_str::<Value>(json).ok();
        compare!(
            "a member of `meta`",
            (name, sent.meta().json(name).and_then(value)),
            (name, value(json))
        );
    }
    // Without a detail of its own, a record has a title or a built-in text.
    if marks_in(read.detail()).next().is_some() && read.detail() != read.title() {
        compare!("the detail", sent.detail(), read.detail());
    }
    compare!(optional: sent, read, link, pointer, parameter);

    if !read.violations().is_empty() {
        compare!("the number of violations", sent.violations().len(), read.violations().len());
    }
    if !read.items().is_empty() {
        compare!("the number of items", sent.items().len(), read.items().len());
    }
    let mut violations = sent.violations().iter().zip(read.violations());
    let mut items = sent.items().iter().zip(read.items());
    violations
        .find_map(|(sent, read)| violation_difference(sent, read))
        .or_else(|| items.find_map(|(sent, read)| difference(sent, read, has_params)))
}

fn violation_difference(sent: &ViolationRecord, read: &ViolationRecord) -> Option<String> {
    compare!("a violation's code", sent.code(), read.code());
    compare!(optional: sent, read, message);
    // A format may have one member for every kind of place.
    if sent.pointer().is_some() {
        compare!(optional: sent, read, pointer, field);
    }
    None
}

/// Each generated text has a mark of its own.
fn unread_member(body: &str, read: &ErrorRecord) -> Option<String> {
    let stored = serde_json::to_string(read).unwrap_or_default();
    let lost = marks_in(body).find(|mark| !stored.contains(mark))?;
    Some(format!("the body has the text `{lost}`, which is not in the record that was read"))
}

fn misfit(body: &str, sent: &ErrorRecord, renderer: &Renderer) -> Option<String> {
    let body: Value = serde_json::from_str(body).ok()?;
    let has_parts = !sent.violations().is_empty() || !sent.items().is_empty();
    let mut expected =
        Expected::new(Some(sent.status()), Some(vec![sent.code().to_owned()]), has_parts);
    expected.note_body(renderer.format(), sent.code(), &body);
    let fault = schema::fault(&renderer.format().schema(&expected), &body)?;
    Some(format!("the body does not fit `Format::schema`: body{fault}"))
}
