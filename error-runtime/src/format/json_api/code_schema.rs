//! The schema of one code's JSON:API documents.

use serde_json::{Value, json};

use super::JsonApi;
use crate::format::code_schema::{
    CodeSchema, ErrorShape, MembersSchema, SharedSchemas, any_object, any_value,
};
use crate::format::schema::{array, constant, object};

impl JsonApi {
    pub(super) fn document_schema(
        &self,
        error: &ErrorShape,
        shared: &mut SharedSchemas,
    ) -> CodeSchema {
        if !error.has_parts {
            let mut errors = array(self.error_schema(error, shared));
            errors["minItems"] = 1.into();
            let schema = object(&["errors"], &[], json!({ "errors": errors }));
            return CodeSchema { schema, shows_code: true };
        }
        // Violations and items take the error's place, each with a code of its own.
        let item = shared.refer("Item", |shared| self.error_schema(&ErrorShape::unknown(), shared));
        let mut document = MembersSchema::default();
        if error.is_partial_result {
            document.optional("data", any_value());
            let mut meta = MembersSchema::default();
            meta.optional("data", any_value());
            meta.required("errors", array(item));
            document.add_object("meta", &meta);
        } else {
            document.required("errors", array(item));
            // A batch's own `meta` is here too, under any names.
            document.optional("meta", any_object());
        }
        CodeSchema { schema: document.to_schema(), shows_code: false }
    }

    /// The schema of one error object.
    fn error_schema(&self, error: &ErrorShape, shared: &mut SharedSchemas) -> Value {
        let mut members = MembersSchema::default();
        let code = match error.integer_code {
            Some(code) if self.numbers => constant("integer", Some(code)),
            None if self.numbers && error.code.is_none() => {
                json!({ "type": ["string", "integer"] })
            }
            _ => error.code_schema(),
        };
        members.required("code", code);
        if self.numbers {
            members.required("status", error.status_schema());
        } else {
            let status = error.status.map(|status| status.as_str().to_owned());
            members.required("status", constant("string", status));
        }
        if error.code.is_none() {
            members.optional("meta", any_object());
        } else if error.params.is_some() || error.meta.is_some() {
            members.add_object("meta", &meta_members(error));
        }
        members.extending(shared.refer("Base", |_| self.base_schema()))
    }

    fn base_schema(&self) -> Value {
        let mut source = MembersSchema::default();
        for place in ["pointer", "parameter", "header"] {
            source.optional(place, json!({ "type": "string" }));
        }
        let link = if self.type_links { "type" } else { "about" };
        let properties = json!({
            "links": object(&[link], &[link], json!({})),
            "source": source.to_schema(),
        });
        object(&["title", "detail"], &["id", "title", "detail"], properties)
    }
}

/// The application's `meta`, with the members that the format puts there.
fn meta_members(error: &ErrorShape) -> MembersSchema {
    let own = error.meta.clone().unwrap_or_default();
    let mut members = own.clone();
    error.add_params(&mut members);
    // The format takes these names only when it has something to put under them.
    for name in ["truncated", "causes", "stacktrace"] {
        if own.contains(name) {
            members.required(name, any_value());
        }
    }
    members
}
