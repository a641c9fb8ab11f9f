//! The catalog as an HTML page, with the bodies that its renderer sends.

use std::collections::BTreeMap;
use std::sync::Arc;

use error_catalog::page::{Endpoints, Reference};
use error_locale::diagnostic::Diagnostic;
use serde::Serialize;

use super::Catalog;
use crate::error::SetupError;

impl Catalog {
    /// The catalog as one self-contained HTML page, with search, a status filter and a language
    /// switch. Each code's anchor is that code, percent-encoded as in a problem's `type`.
    ///
    /// Each error says whether to retry, and has an example body in the format of the
    /// [renderer](Self::rendered_by). See also [`with_endpoints`](Self::with_endpoints).
    ///
    /// ```
    /// use error_runtime::{CommonError, catalog};
    ///
    /// let page = catalog![CommonError].to_html();
    /// assert!(page.starts_with("<!doctype html>"));
    /// assert!(page.contains(r#"<article id="not_found""#));
    /// ```
    pub fn to_html(&self) -> String {
        let renderer = self.renderer.clone().unwrap_or_default();
        let mut bodies = BTreeMap::new();
        for item in &self.items {
            let body = item.render_example(&renderer, |rendering| rendering.body());
            bodies.insert(self.entry_of(item, &renderer), body);
        }
        Reference::of_rendered(self.is_open, bodies, self.endpoints.clone()).to_html()
    }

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
}
