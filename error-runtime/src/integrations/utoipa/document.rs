//! Writes error responses into utoipa's document.

use serde::Deserialize;
use serde_json::Value;

use super::utoipa::openapi::schema::{Object, SchemaType};
use super::utoipa::openapi::{OpenApi, RefOr, Response, Schema};
use super::{content_of, operations_of};
use crate::door::finish::{Changes, cannot_hold, convert};
use crate::door::markers::is_marker;
use crate::openapi::Options;
use crate::{Renderer, SetupError};

/// The extension in which a response carries the schemas that its body refers to.
pub(super) const SCHEMAS: &str = "x-unfinished-schemas";

/// Writes each operation's error responses, as `renderer` sends them. The [module](super) has an example.
///
/// They are those of the error types in its `responses(…)`, and what fails around its handler: 500
/// always, 400 with parameters, 400, 413, 415 and 422 with a JSON body or a form, 400, 413 and 415 with
/// a multipart body, and 401 with a security
/// requirement. A status that the operation documents itself is kept beside ours.
///
/// Call it once the document is merged and nested. A second call changes nothing.
///
/// # Errors
///
/// If two errors of one operation have one code without `shared_code`, a component of the document
/// has the name of one of ours, or a response refers to one that is missing. The document is then unchanged.
pub fn finish(api: &mut OpenApi, renderer: &Renderer) -> Result<(), SetupError> {
    finish_with(api, renderer, Options::new())
}

/// As [`finish`], with [`Options`]. A `&Catalog` in their place has errors that every operation gets too,
/// such as a middleware's.
///
/// # Errors
///
/// As [`finish`].
pub fn finish_with(
    api: &mut OpenApi,
    renderer: &Renderer,
    options: impl Into<Options>,
) -> Result<(), SetupError> {
    let mut finished = api.clone();
    move_carried_schemas(&mut finished);
    let mut changes = Changes::new(&finished, renderer, &options.into())?;
    for (path, item) in &mut finished.paths.paths {
        for (method, operation) in operations_of(item) {
            let responses = &mut operation.responses.responses;
            responses.retain(|key, _| !is_marker(key));
            for (status, response) in changes.take_responses(path, method) {
                let response = to_response(response).map_err(|reason| {
                    cannot_hold("utoipa", &format!("the {status} of {method} {path}"), &reason)
                })?;
                responses.insert(status, response);
            }
        }
    }
    for (name, schema) in changes.schemas {
        finished.components.get_or_insert_default().schemas.insert(name, to_schema(schema));
    }
    *api = finished;
    Ok(())
}

/// Moves the schemas that responses carry to the components, where those lack them.
fn move_carried_schemas(api: &mut OpenApi) {
    let mut carried = Vec::new();
    for (_, operation) in api.paths.paths.values_mut().flat_map(operations_of) {
        for response in operation.responses.responses.values_mut() {
            if let RefOr::T(response) = response
                && let Some(extensions) = &mut response.extensions
                && let Some(Value::Object(schemas)) = extensions.remove(SCHEMAS)
            {
                carried.extend(schemas);
            }
        }
    }
    for (name, schema) in carried {
        let components = api.components.get_or_insert_default();
        components.schemas.entry(name).or_insert_with(|| to_schema(schema));
    }
}

/// Converts the bodies' schemas apart from the rest, since [`to_schema`] loses nothing.
fn to_response(mut original: Value) -> Result<RefOr<Response>, String> {
    let mut schemas = Vec::new();
    if let Some(Value::Object(contents)) = original.get_mut("content") {
        for (media_type, content) in contents {
            if let Some(schema) = content.as_object_mut().and_then(|all| all.remove("schema")) {
                schemas.push((media_type.clone(), to_schema(schema)));
            }
        }
    }
    let mut converted = convert(&original)?;
    if let RefOr::T(response) = &mut converted {
        for (media_type, schema) in schemas {
            let Some(content) = content_of(response, &media_type) else {
                return Err(format!("its `{media_type}` is a reference"));
            };
            content.schema = Some(schema);
        }
    }
    Ok(converted)
}

/// A schema that utoipa's types would change is held as extensions, which utoipa writes as they are.
fn to_schema(original: Value) -> RefOr<Schema> {
    if let Ok(schema) = RefOr::<Schema>::deserialize(&original)
        && serde_json::to_value(&schema).is_ok_and(|kept| kept == original)
    {
        return schema;
    }
    let mut object = Object::with_type(SchemaType::AnyValue);
    object.extensions = match original {
        Value::Object(keywords) => Some(keywords.into_iter().collect()),
        Value::Bool(false) => Some([("not", serde_json::json!({}))].into_iter().collect()),
        _ => None,
    };
    RefOr::T(Schema::Object(object))
}
