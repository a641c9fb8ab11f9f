//! What a reference says of each error, whether it is written as HTML or as Markdown.

use std::collections::BTreeMap;
use std::sync::Arc;

use error_locale::diagnostic::Diagnostic;
use serde::Serialize;
use serde_json::Value;

use super::body;
use super::endpoints::Endpoints;
use crate::catalog::Catalog;
use crate::catalog::document::{Document, Entry};
use crate::error::SetupError;
use crate::record::is_retryable_status;
use crate::renderer::Renderer;

/// A catalog, with an example of each error and the endpoints that return it.
#[derive(Debug)]
pub struct Reference {
    /// The errors.
    pub catalog: Document,
    bodies: BTreeMap<Entry, String>,
    endpoints: Option<Arc<Endpoints>>,
}

impl Catalog {
    /// Has the [reference page](Self::to_html) list, for each error, the endpoints that can return
    /// it. `document` is the finished OpenAPI document: utoipa's, aide's, or a JSON value.
    ///
    /// ```
    /// use error_runtime::{CommonError, Renderer, catalog, openapi};
    ///
    /// let catalog = catalog![CommonError];
    /// let responses = openapi::responses(&catalog, &Renderer::default());
    /// let document = serde_json::json!({
    ///     "openapi": "3.1.0",
    ///     "paths": { "/seats": { "get": { "responses": responses } } },
    /// });
    /// assert!(catalog.with_endpoints(&document)?.to_html().contains("GET /seats"));
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not an OpenAPI document, or no response in it has an error code, as before `finish`.
    pub fn with_endpoints(mut self, document: &impl Serialize) -> Result<Self, SetupError> {
        let endpoints = match serde_json::to_value(document) {
            Ok(document) => Endpoints::of(&document),
            Err(error) => {
                Err(Diagnostic::new(format!("the OpenAPI document is not JSON: {error}")))
            }
        };
        let endpoints = endpoints.map_err(|diagnostic| SetupError(vec![diagnostic]))?;
        self.endpoints = Some(Arc::new(endpoints));
        Ok(self)
    }

    pub(super) fn to_reference(&self) -> Reference {
        let renderer = self.renderer.clone().unwrap_or_default();
        let mut bodies = BTreeMap::new();
        for item in &self.items {
            let entry = self.entry_of(item, &renderer);
            bodies.insert(entry, item.render_example(&renderer, body::rendered));
        }
        let catalog = Document::new(self.is_open, bodies.keys().cloned().collect());
        Reference { catalog, bodies, endpoints: self.endpoints.clone() }
    }
}

impl Reference {
    /// The reference of a stored catalog. No renderer is at hand, so an example is the OpenAPI
    /// document's if that has one, and otherwise in the default format.
    pub fn of_stored(catalog: Document, endpoints: Option<Endpoints>) -> Self {
        let renderer = Renderer::default();
        let mut bodies = BTreeMap::new();
        for entry in &catalog.errors {
            let example = match &endpoints {
                Some(endpoints) => example_for(entry, &endpoints.examples(&entry.code)),
                None => None,
            };
            let text = match example {
                Some(example) => body::documented(example),
                None => body::made_up(entry, &renderer),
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
        if !self.retryable.unwrap_or(is_retryable_status(self.status)) {
            return "No";
        }
        if self.headers.iter().any(|name| name.eq_ignore_ascii_case("retry-after")) {
            return "Yes, after the time in Retry-After";
        }
        "Yes"
    }
}
