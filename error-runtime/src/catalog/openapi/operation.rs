//! Reads from a document which errors one of its operations has.

use error_locale::diagnostic::Diagnostic;
use serde_json::Value;

use super::markers;
use crate::catalog::{Catalog, Collector};
use crate::error::{CommonError, SetupError};

const METHODS: [&str; 9] =
    ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/// How many references in a row are followed.
const MAX_REFERENCES: usize = 16;

/// An operation, with the parts of the document that it inherits from.
pub(super) struct Operation<'a> {
    pub(super) path: &'a str,
    pub(super) method: &'a str,
    object: &'a Value,
    path_item: &'a Value,
    document: &'a Value,
}

/// Every operation that the API serves. Callbacks and webhooks are answered by others.
pub(super) fn operations(document: &Value) -> Vec<Operation<'_>> {
    let mut operations = Vec::new();
    for (path, path_item) in members(&document["paths"]) {
        if !path.starts_with("x-") {
            let usual = members(path_item).filter(|(name, _)| METHODS.contains(name));
            for (method, object) in usual.chain(members(&path_item["additionalOperations"])) {
                operations.push(Operation { path, method, object, path_item, document });
            }
        }
    }
    operations
}

/// An object's members. Any other value has none.
pub(super) fn members(object: &Value) -> impl Iterator<Item = (&str, &Value)> {
    object.as_object().into_iter().flatten().map(|(name, value)| (name.as_str(), value))
}

/// What a value refers to, or the value itself if it is no reference.
pub(super) fn resolve<'a>(document: &'a Value, mut value: &'a Value) -> Option<&'a Value> {
    for _ in 0..MAX_REFERENCES {
        let Some(reference) = value["$ref"].as_str() else { return Some(value) };
        value = document.pointer(reference.strip_prefix('#')?)?;
    }
    None
}

impl<'a> Operation<'a> {
    pub(super) fn responses(&self) -> &'a Value {
        &self.object["responses"]
    }

    /// Whether an error type has marked it since it was last finished.
    pub(super) fn is_marked(&self) -> bool {
        members(self.responses()).any(|(key, _)| markers::is_marker(key))
    }

    /// A diagnostic that names the operation. Its id would not do, since ids repeat.
    pub(super) fn diagnostic(&self, message: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::new(format!("{} {}: {message}", self.method.to_uppercase(), self.path))
    }

    /// The errors of its marked types, those of `everywhere`, and what fails around its handler.
    pub(super) fn errors(&self, everywhere: &Catalog) -> Result<Catalog, SetupError> {
        let mut marked = Vec::new();
        for (key, _) in members(self.responses()).filter(|(key, _)| markers::is_marker(key)) {
            let Some(add) = markers::errors_of(key) else {
                let diagnostic = self.diagnostic(format!("`{key}` is no type of this program"));
                let help = "call `finish` in the program that makes the document";
                return Err(SetupError(vec![diagnostic.help(help)]));
            };
            marked.push(add);
        }
        let checked = everywhere.clone().extend(|errors| marked.iter().for_each(|add| add(errors)));
        let mut catalog = match checked {
            Ok(catalog) => catalog,
            Err(mut error) => {
                error.0.insert(0, self.diagnostic("its errors cannot be told apart"));
                return Err(error);
            }
        };
        // These come after the check: the application did not name them, and cannot leave them out.
        let mut errors = Collector::new(catalog.items, catalog.is_open);
        for error in self.errors_around_handler() {
            errors.add_builtin(&error);
        }
        catalog.items = errors.into_items();
        Ok(catalog)
    }

    fn errors_around_handler(&self) -> Vec<CommonError> {
        let mut errors = vec![CommonError::InternalServerError];
        if self.has_parameters() {
            errors.push(CommonError::BadRequest);
        }
        if self.has_json_body() {
            errors.extend([
                CommonError::BadRequest,
                CommonError::ContentTooLarge,
                CommonError::UnsupportedMediaType,
                CommonError::ValidationFailed,
            ]);
        }
        if self.has_security_requirement() {
            errors.push(CommonError::Unauthorized);
        }
        errors
    }

    fn has_parameters(&self) -> bool {
        self.path.contains('{')
            || !self.object["parameters"][0].is_null()
            || !self.path_item["parameters"][0].is_null()
    }

    fn has_json_body(&self) -> bool {
        let Some(body) = resolve(self.document, &self.object["requestBody"]) else {
            // It is described in another file, and may well be JSON.
            return true;
        };
        members(&body["content"]).any(|(media_type, _)| is_json(media_type))
    }

    /// The operation's own list wins over the document's. An empty requirement asks for nothing.
    fn has_security_requirement(&self) -> bool {
        let list = self.object.get("security").unwrap_or(&self.document["security"]);
        let Some(requirements) = list.as_array() else { return false };
        requirements.iter().any(|requirement| members(requirement).next().is_some())
    }
}

fn is_json(media_type: &str) -> bool {
    let essence = media_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
    essence == "application/json" || essence.ends_with("+json")
}
