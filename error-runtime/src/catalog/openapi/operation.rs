//! Reads from a document which errors one of its operations has.

use error_catalog::openapi::{Operation, members, resolve};
use error_locale::diagnostic::Diagnostic;

use super::markers;
use crate::catalog::{Catalog, Collector};
use crate::error::{CommonError, SetupError};
use crate::value::{is_form, is_json};

/// Whether an error type has marked it since it was last finished.
pub(super) fn is_marked(operation: &Operation<'_>) -> bool {
    members(&operation.object["responses"]).any(|(key, _)| markers::is_marker(key))
}

/// A diagnostic that names the operation.
pub(super) fn diagnostic(operation: &Operation<'_>, message: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("{operation}: {message}"))
}

/// The errors of its marked types, those of `everywhere`, and what fails around its handler.
pub(super) fn errors_of(
    operation: &Operation<'_>,
    everywhere: &Catalog,
) -> Result<Catalog, SetupError> {
    let mut marked = Vec::new();
    for (key, _) in
        members(&operation.object["responses"]).filter(|(key, _)| markers::is_marker(key))
    {
        let Some(add) = markers::errors_of(key) else {
            let unknown = diagnostic(operation, format!("`{key}` is no type of this program"));
            let help = "call `finish` in the program that makes the document";
            return Err(SetupError(vec![unknown.help(help)]));
        };
        marked.push(add);
    }
    let checked = everywhere.clone().extend(|errors| marked.iter().for_each(|add| add(errors)));
    let mut catalog = match checked {
        Ok(catalog) => catalog,
        Err(mut error) => {
            error.0.insert(0, diagnostic(operation, "its errors cannot be told apart"));
            return Err(error);
        }
    };
    // These come after the check: the application did not name them, and cannot leave them out.
    let mut errors = Collector::new(catalog.items, catalog.is_open);
    for error in errors_around_handler(operation) {
        errors.add_builtin(&error);
    }
    catalog.items = errors.into_items();
    Ok(catalog)
}

fn errors_around_handler(operation: &Operation<'_>) -> Vec<CommonError> {
    let mut errors = vec![CommonError::InternalServerError];
    if has_parameters(operation) {
        errors.push(CommonError::BadRequest);
    }
    let has_fields = has_body(operation, |media_type| is_json(media_type) || is_form(media_type));
    if has_fields || has_body(operation, |media_type| media_type.starts_with("multipart/")) {
        errors.extend([
            CommonError::BadRequest,
            CommonError::ContentTooLarge,
            CommonError::UnsupportedMediaType,
        ]);
    }
    if has_fields {
        errors.push(CommonError::ValidationFailed);
    }
    if has_security_requirement(operation) {
        errors.push(CommonError::Unauthorized);
    }
    errors
}

fn has_parameters(operation: &Operation<'_>) -> bool {
    operation.path.contains('{')
        || !operation.object["parameters"][0].is_null()
        || !operation.path_item["parameters"][0].is_null()
}

fn has_body(operation: &Operation<'_>, is_wanted: fn(&str) -> bool) -> bool {
    let Some(body) = resolve(operation.document, &operation.object["requestBody"]) else {
        // It is described in another file, and may have any type.
        return true;
    };
    members(&body["content"]).any(|(media_type, _)| is_wanted(media_type))
}

/// The operation's own list wins over the document's. An empty requirement asks for nothing.
fn has_security_requirement(operation: &Operation<'_>) -> bool {
    let list = operation.object.get("security").unwrap_or(&operation.document["security"]);
    let Some(requirements) = list.as_array() else { return false };
    requirements.iter().any(|requirement| members(requirement).next().is_some())
}
