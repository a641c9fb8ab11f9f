//! What a reference says of each error, whether it is written as HTML or as Markdown.

use std::collections::BTreeMap;
use std::sync::Arc;

use error_locale::http_status::is_retryable;
use serde_json::Value;

use super::body;
use super::endpoints::Endpoints;
use crate::document::{Document, Entry};

/// A catalog, with an example of each error and the endpoints that return it.
#[derive(Debug)]
pub struct Reference {
    /// The errors.
    pub catalog: Document,
    bodies: BTreeMap<Entry, String>,
    endpoints: Option<Arc<Endpoints>>,
}

impl Reference {
    /// The reference of errors with the bodies that a renderer has sent for them.
    pub fn of_rendered(
        is_open: bool,
        sent: BTreeMap<Entry, Vec<u8>>,
        endpoints: Option<Arc<Endpoints>>,
    ) -> Self {
        let catalog = Document::new(is_open, sent.keys().cloned().collect());
        let bodies =
            sent.into_iter().map(|(entry, bytes)| (entry, body::rendered(&bytes))).collect();
        Self { catalog, bodies, endpoints }
    }

    /// The reference of a stored catalog. No renderer is at hand, so an example is the OpenAPI
    /// document's if that has one, and otherwise in the default format.
    pub fn of_stored(catalog: Document, endpoints: Option<Endpoints>) -> Self {
        let mut bodies = BTreeMap::new();
        for entry in &catalog.errors {
            let example = match &endpoints {
                Some(endpoints) => example_for(entry, &endpoints.examples(&entry.code)),
                None => None,
            };
            let text = match example {
                Some(example) => body::documented(example),
                None => body::made_up(entry),
            };
            bodies.insert(entry.clone(), text);
        }
        Self { catalog, bodies, endpoints: endpoints.map(Arc::new) }
    }

    /// An example of the error's body.
    pub fn body(&self, entry: &Entry) -> &str {
        self.bodies.get(entry).map(String::as_str).unwrap_or_default()
    }

    /// The endpoints that can return the error, such as `GET /books/{id}`.
    pub fn endpoints(&self, entry: &Entry) -> Vec<&str> {
        match &self.endpoints {
            Some(endpoints) => endpoints.returning(entry),
            None => Vec::new(),
        }
    }

    /// The codes that the OpenAPI document has and the catalog lacks.
    pub fn unlisted_codes(&self) -> Vec<&str> {
        let Some(endpoints) = &self.endpoints else { return Vec::new() };
        let listed = self.catalog.by_code();
        endpoints.codes().into_iter().filter(|code| !listed.contains_key(code)).collect()
    }
}

/// A shared code can have several statuses. An example that shows another one would mislead.
fn example_for<'a>(entry: &Entry, examples: &[&'a Value]) -> Option<&'a Value> {
    let with_status =
        examples.iter().find(|example| example["status"].as_f64() == Some(entry.status.into()));
    with_status.or(examples.iter().find(|example| !example["status"].is_number())).copied()
}

impl Entry {
    /// Whether to send the same request again, by the rule of `ErrorRecord::is_retryable`.
    pub fn retry_advice(&self) -> &'static str {
        if !self.retryable.unwrap_or(is_retryable(self.status)) {
            return "No";
        }
        if self.headers.iter().any(|name| name.eq_ignore_ascii_case("retry-after")) {
            return "Yes, after the time in Retry-After";
        }
        "Yes"
    }
}
