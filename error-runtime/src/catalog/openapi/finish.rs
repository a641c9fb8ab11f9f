//! What `finish` does for every OpenAPI crate. It reads a document as JSON, and says what to change,
//! so that the rest of the document never passes through a conversion.

use std::collections::HashMap;

use error_catalog::openapi::{Operation, members, operations, resolve};
use error_locale::diagnostic::Diagnostic;
use serde::Serialize;
use serde_json::{Map, Value};

use super::Options;
use super::components::Components;
use super::markers::BODY_WANTED;
use super::merge::{any_of, merge, written_codes};
use super::operation::{diagnostic, errors_of, is_marked};
use crate::catalog::Catalog;
use crate::error::{Report, SetupError};
use crate::renderer::Renderer;

/// What to write into a document, once its markers are gone.
#[derive(Default)]
pub(crate) struct Changes {
    /// By path and method, the responses that are new or take the place of others.
    responses: HashMap<(String, String), Map<String, Value>>,
    /// Likewise the schemas under `components`, by name.
    pub(crate) schemas: Map<String, Value>,
    /// Whether an earlier `finish` has written a part of the document.
    was_finished: bool,
}

impl Changes {
    /// Works out the errors of each operation of `api`.
    pub(crate) fn new(
        api: &impl Serialize,
        renderer: &Renderer,
        options: &Options,
    ) -> Result<Self, SetupError> {
        let document = serde_json::to_value(api).map_err(|error| {
            SetupError(vec![Diagnostic::new(format!("the document is not JSON: {error}"))])
        })?;
        let mut components = Components::new(renderer, options.has_discriminators);
        let mut catalogs = Vec::new();
        for operation in operations(&document) {
            let catalog = errors_of(&operation, &options.everywhere)?;
            components.note(&catalog);
            catalogs.push((operation, catalog));
        }
        let mut written = Vec::new();
        for (operation, catalog) in catalogs {
            let responses = write_responses(&operation, &catalog, &mut components)?;
            written.push((operation, responses));
        }
        let schemas = components.into_value()["schemas"].take();

        let own_schemas = &document["components"]["schemas"];
        let mut changes = Self::default();
        for (operation, responses) in written {
            for (status, mut response) in responses {
                let own = own_response(&document, &operation, &status)?;
                if let Some(own) = &own {
                    let own_codes = written_codes(own, own_schemas);
                    changes.was_finished |= !own_codes.is_empty();
                    if !is_marked(&operation)
                        && own_codes.is_superset(&written_codes(&response, &schemas))
                    {
                        continue;
                    }
                }
                if let Some(own) = own {
                    response = merge(own, &response);
                }
                let key = (operation.path.to_owned(), operation.method.to_owned());
                changes.responses.entry(key).or_default().insert(status, response);
            }
        }
        if !changes.responses.is_empty() {
            changes.add_schemas(own_schemas, &schemas)?;
        }
        Ok(changes)
    }

    /// The responses to set in one operation, by status.
    pub(crate) fn take_responses(&mut self, path: &str, method: &str) -> Map<String, Value> {
        self.responses.remove(&(path.to_owned(), method.to_owned())).unwrap_or_default()
    }

    fn add_schemas(&mut self, own: &Value, ours: &Value) -> Result<(), SetupError> {
        for (name, schema) in members(ours) {
            let mut schema = schema.clone();
            match own.get(name) {
                None => {}
                Some(known) if *known == schema => continue,
                // Errors that share a code can have other parameters in the part that is new.
                Some(known) if self.was_finished => schema = any_of(known, &schema),
                Some(_) => {
                    let message = format!("the document has a schema `{name}` of its own");
                    let help = "rename it: `finish` writes `Error.…` and `Errors.…`";
                    return Err(SetupError(vec![Diagnostic::new(message).help(help)]));
                }
            }
            self.schemas.insert(name.to_owned(), schema);
        }
        Ok(())
    }
}

/// The catalog's responses, and one of any error for each other status that waits for a body.
fn write_responses(
    operation: &Operation<'_>,
    catalog: &Catalog,
    components: &mut Components<'_>,
) -> Result<Map<String, Value>, SetupError> {
    let mut responses = components.responses(catalog);
    for (status, own) in members(&operation.object["responses"]) {
        if own.get(BODY_WANTED).is_some() && !responses.contains_key(status) {
            let mut any_error = components.responses(&Catalog::new().with::<Report>()?);
            responses.extend(any_error.remove("default").map(|any| (status.to_owned(), any)));
        }
    }
    Ok(responses)
}

/// A copy of what the operation says of a status. A range such as `4XX` counts, since ours would hide it.
fn own_response(
    document: &Value,
    operation: &Operation<'_>,
    status: &str,
) -> Result<Option<Value>, SetupError> {
    let responses = &operation.object["responses"];
    let range: String = status.chars().take(1).chain("XX".chars()).collect();
    let Some(own) = responses.get(status).or(responses.get(range)) else { return Ok(None) };
    let Some(Value::Object(target)) = resolve(document, own) else {
        let message = format!("its {status} refers to {}, which is missing", own["$ref"]);
        let help = "add that response to the document's components before `finish`";
        return Err(SetupError(vec![diagnostic(operation, message).help(help)]));
    };
    let mut copy = target.clone();
    copy.remove(BODY_WANTED);
    // A reference may have a description in place of its target's.
    if let Some(description) = own.get("description") {
        copy.insert("description".to_owned(), description.clone());
    }
    Ok(Some(copy.into()))
}

/// Reads `original` as a type of an OpenAPI crate, and checks that all of it was kept.
///
/// Those types pass over the keywords that they do not know, which would weaken a schema in silence.
pub(crate) fn convert<T: Serialize + serde::de::DeserializeOwned>(
    original: &Value,
) -> Result<T, String> {
    let converted = T::deserialize(original).map_err(|error| error.to_string())?;
    let kept = serde_json::to_value(&converted).map_err(|error| error.to_string())?;
    match first_loss(original, &kept) {
        Some(pointer) => Err(format!("it drops `{pointer}`")),
        None => Ok(converted),
    }
}

/// The error for a part of a document that `library` has no place for.
pub(crate) fn cannot_hold(library: &str, part: &str, reason: &str) -> SetupError {
    SetupError(vec![Diagnostic::new(format!("{library} cannot hold {part}: {reason}"))])
}

/// The pointer to the first part of `original` that `kept` lacks.
fn first_loss(original: &Value, kept: &Value) -> Option<String> {
    match original {
        Value::Object(members) => {
            for (name, value) in members {
                if let Some(rest) = first_loss(value, &kept[name]) {
                    return Some(format!("/{name}{rest}"));
                }
            }
            None
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                if let Some(rest) = first_loss(item, &kept[index]) {
                    return Some(format!("/{index}{rest}"));
                }
            }
            None
        }
        _ if kept.is_null() && !original.is_null() => Some(String::new()),
        _ => None,
    }
}
