//! Reads from an OpenAPI document which endpoints can return each code.

use std::collections::{BTreeMap, HashSet};

use error_locale::decode::decode;
use error_locale::diagnostic::{Diagnostic, Place};
use serde_json::Value;

use crate::document::{Entry, explain};
use crate::openapi::{code_in, members, operations, referred_name, resolve};

/// What an OpenAPI document says of each code.
#[derive(Clone, Debug, Default)]
pub struct Endpoints {
    by_code: BTreeMap<String, Vec<Use>>,
    /// By code, and then by the reference to the component that has them.
    examples: BTreeMap<String, BTreeMap<String, Vec<Value>>>,
}

/// A response that can have some code.
#[derive(Clone, Debug)]
struct Use {
    /// Such as `GET /books/{id}`.
    endpoint: String,
    /// `None` for `default`, and for a range such as `4XX`.
    status: Option<u16>,
}

impl Endpoints {
    /// Reads a file's bytes. Diagnostics call it `shown`.
    pub fn read(bytes: &[u8], shown: &str) -> Result<Self, Diagnostic> {
        let source = decode(bytes, shown)?;
        let document = serde_json::from_str(&source.text).map_err(|error| {
            let diagnostic = explain("an OpenAPI document in JSON", &error, &source);
            if !source.text.lines().any(|line| line.starts_with("openapi:")) {
                return diagnostic;
            }
            diagnostic.help("it looks like YAML; convert it to JSON")
        })?;
        Self::of(&document).map_err(|diagnostic| diagnostic.at(Place::file(shown)))
    }

    /// Reads a document.
    pub fn of(document: &Value) -> Result<Self, Diagnostic> {
        if document.get("openapi").is_none() || !document["paths"].is_object() {
            return Err(Diagnostic::new(
                "this is not an OpenAPI 3 document: it must have `openapi` and `paths`",
            ));
        }
        let mut endpoints = Self::default();
        for operation in operations(document) {
            for (status, response) in members(&operation.object["responses"]) {
                let used = Use { endpoint: operation.to_string(), status: status.parse().ok() };
                endpoints.add_response(
                    resolve(document, response).unwrap_or(response),
                    &used,
                    document,
                )?;
            }
        }
        if endpoints.by_code.is_empty() {
            let diagnostic =
                Diagnostic::new("no response of the OpenAPI document has an error code");
            return Err(diagnostic.help("call `finish` on the document first"));
        }
        Ok(endpoints)
    }

    fn add_response(
        &mut self,
        response: &Value,
        used: &Use,
        document: &Value,
    ) -> Result<(), Diagnostic> {
        let mut pending = Vec::new();
        for (_, content) in members(&response["content"]) {
            pending.push(&content["schema"]);
        }
        // References may form a cycle.
        let mut followed = HashSet::new();
        while let Some(schema) = pending.pop() {
            for keyword in ["oneOf", "anyOf", "allOf"] {
                pending.extend(items(&schema[keyword]));
            }
            let Some(reference) = schema["$ref"].as_str() else {
                // `openapi::responses` lists the codes in place. A success may have a `code` of its own.
                if used.status.is_none_or(|status| status >= 400 || status == 207) {
                    for code in listed_codes(schema) {
                        self.add_use(code, used);
                    }
                }
                continue;
            };
            if !followed.insert(reference) {
                continue;
            }
            let target = reference.strip_prefix('#').and_then(|pointer| document.pointer(pointer));
            match (referred_name(schema).and_then(code_in), target) {
                (Some(code), Some(component)) => {
                    self.add_use(&code, used);
                    let examples = self.examples.entry(code).or_default();
                    examples.entry(reference.to_owned()).or_insert_with(|| examples_of(component));
                    // A code with several shapes has an example in each.
                    pending.extend(items(&component["anyOf"]));
                }
                (Some(_), None) => {
                    let endpoint = &used.endpoint;
                    return Err(Diagnostic::new(format!(
                        "`{endpoint}` refers to `{reference}`, which the OpenAPI document lacks"
                    )));
                }
                (None, other) => pending.extend(other),
            }
        }
        Ok(())
    }

    fn add_use(&mut self, code: &str, used: &Use) {
        self.by_code.entry(code.to_owned()).or_default().push(used.clone());
    }

    /// The endpoints that can return the entry's code with its status, each once.
    pub(super) fn returning(&self, entry: &Entry) -> Vec<&str> {
        let mut endpoints = Vec::new();
        for used in self.by_code.get(&entry.code).into_iter().flatten() {
            if used.status.is_none_or(|status| status == entry.status) {
                endpoints.push(used.endpoint.as_str());
            }
        }
        endpoints.dedup();
        endpoints
    }

    /// The codes, but for that of a partial result from which nothing is missing: it is no error.
    pub(super) fn codes(&self) -> Vec<&str> {
        let mut codes = Vec::new();
        for (code, uses) in &self.by_code {
            if uses.iter().any(|used| used.status != Some(200)) {
                codes.push(code.as_str());
            }
        }
        codes
    }

    /// The example bodies in a code's components.
    pub(super) fn examples(&self, code: &str) -> Vec<&Value> {
        self.examples.get(code).into_iter().flat_map(BTreeMap::values).flatten().collect()
    }
}

/// The codes that a schema allows, at the top of the body or else in JSON:API's `errors`.
fn listed_codes(schema: &Value) -> impl Iterator<Item = &str> {
    let properties = &schema["properties"];
    let code =
        properties.get("code").unwrap_or(&properties["errors"]["items"]["properties"]["code"]);
    items(&code["enum"]).iter().filter_map(Value::as_str)
}

fn items(array: &Value) -> &[Value] {
    array.as_array().map(Vec::as_slice).unwrap_or_default()
}

fn examples_of(component: &Value) -> Vec<Value> {
    items(&component["examples"]).iter().chain(component.get("example")).cloned().collect()
}
