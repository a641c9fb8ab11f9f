//! The link and the `meta` that a renderer gives to errors that have none of their own.

use std::mem;

use error_locale::diagnostic::Diagnostic;
use serde::Serialize;
use serde_json::value::to_raw_value;

use super::RendererBuilder;

impl RendererBuilder {
    /// Sets the link of every error that has none of its own, built-in ones and the items of a batch
    /// too. In it `{code}` stands for the code that the client sees.
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Renderer};
    ///
    /// let renderer = Renderer::builder().default_link("https://shop.example/errors#{code}").build()?;
    /// let response = CommonError::Conflict.render(&renderer, &Context::new());
    /// let body: serde_json::Value = serde_json::from_slice(response.body())?;
    /// assert_eq!(body["type"], "https://shop.example/errors#conflict");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn default_link(mut self, template: impl Into<String>) -> Self {
        let template = template.into();
        if template.trim().is_empty() {
            let help = "give an address such as `/docs/errors#{code}`, or leave the call out";
            self.diagnostics.push(Diagnostic::new("`default_link` is empty").help(help));
        }
        if template.replace("{code}", "").contains(['{', '}']) {
            let message = format!("`default_link` takes no placeholder but `{{code}}`: {template}");
            let help = "write `{code}` for the code, and another brace as `%7B` or `%7D`";
            self.diagnostics.push(Diagnostic::new(message).help(help));
        }
        self.settings.defaults = mem::take(&mut self.settings.defaults).link(template);
        self
    }

    /// Sets one member of `meta` for every error that has none of that name, built-in ones and the
    /// items of a batch too.
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Renderer};
    ///
    /// let renderer = Renderer::builder().default_meta("service", "shop").build()?;
    /// let response = CommonError::Conflict.with_meta("seat", 7).render(&renderer, &Context::new());
    /// let body: serde_json::Value = serde_json::from_slice(response.body())?;
    /// assert_eq!(body["meta"], serde_json::json!({ "service": "shop", "seat": 7 }));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn default_meta(mut self, name: impl Into<String>, value: impl Serialize) -> Self {
        let name = name.into();
        if name.is_empty() {
            let help = "name the member, as in `default_meta(\"service\", \"shop\")`";
            self.diagnostics.push(Diagnostic::new("`default_meta` has an empty name").help(help));
        }
        let json = match to_raw_value(&value) {
            Ok(json) => json,
            Err(error) => {
                let message = format!("`default_meta` cannot serialize `{name}`: {error}");
                let help = "give a value that JSON can hold; a map's keys must be text or numbers";
                self.diagnostics.push(Diagnostic::new(message).help(help));
                return self;
            }
        };
        if name == "retryable" && !matches!(json.get(), "true" | "false") {
            let message = format!("`default_meta` sets `retryable` to {json}");
            let help = "clients read it to decide whether to try again, so give `true` or `false`";
            self.diagnostics.push(Diagnostic::new(message).help(help));
        }
        self.settings.defaults = mem::take(&mut self.settings.defaults).meta(name, json);
        self
    }
}
