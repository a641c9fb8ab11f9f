//! Describes one of a catalog's errors, as a renderer sends it.

use http::StatusCode;
use serde_json::{Map, Value, json};

use super::{example_body, expected_of_any, fix_times, may_have_parts};
use crate::catalog::Item;
use crate::error::ParamType;
use crate::failure::{Failure, Members};
use crate::format::Expected;
use crate::format::code_schema::{
    CodeSchema, ErrorShape, MembersSchema, SharedSchemas, any_object, any_value,
};
use crate::renderer::{Renderer, Rendering};

/// One error, ready to be put in a document.
pub(super) struct DescribedError {
    pub(super) code: String,
    pub(super) status: StatusCode,
    pub(super) content_type: String,
    pub(super) headers: Vec<String>,
    pub(super) body: CodeSchema,
    /// The member of the body that has the code as text, if it is at the top.
    pub(super) code_member: Option<String>,
    pub(super) title: String,
    pub(super) example: Value,
}

pub(super) fn describe(
    item: &Item,
    renderer: &Renderer,
    shared: &mut SharedSchemas,
) -> DescribedError {
    // An example may have `meta` that other occurrences lack.
    let mut declared_meta = Map::new();
    if !item.is_recoded {
        declared_meta = item.render_made_up(renderer, |made_up| to_map(made_up.failure.meta()));
    }
    item.render_example(renderer, |rendering| {
        let failure = rendering.failure;
        let shape = ErrorShape {
            status: Some(failure.status()),
            code: Some(failure.code().to_string()),
            integer_code: failure.integer_code(),
            params: params_schema(item, failure),
            meta: meta_schema(item, failure, &declared_meta),
            has_parts: may_have_parts(item, failure),
            is_partial_result: failure.data().is_some(),
        };
        let example = stable_example(rendering, renderer, &shape);
        let body = body_schema(renderer, &shape, &example, shared);
        DescribedError {
            code_member: code_member(&body.schema, &failure.code().to_string().into()),
            code: failure.code().to_string(),
            status: failure.status(),
            content_type: rendering.content_type().to_owned(),
            headers: item.header_names(failure),
            body,
            title: failure.title().to_string(),
            example,
        }
    })
}

/// Asks a built-in format for its typed schema, and any other for its [`Format::schema`].
pub(super) fn body_schema(
    renderer: &Renderer,
    shape: &ErrorShape,
    example: &Value,
    shared: &mut SharedSchemas,
) -> CodeSchema {
    let format = renderer.format();
    if let Some(schema) = format.__code_schema(shape, shared) {
        return schema;
    }
    let mut expected = expected(shape);
    match &shape.code {
        Some(code) => expected.note_body(format, code, example),
        None => expected = expected_of_any(shape.status, renderer),
    }
    let mut schema = format.schema(&expected);
    // This is the default, which a format that writes no object may have left as it is.
    if schema == json!({ "type": "object" }) {
        schema = if example.is_object() { any_object() } else { any_value() };
    }
    let codes =
        shape.code.iter().map(|code| json!(code)).chain(shape.integer_code.map(Value::from));
    let shows_code = codes.into_iter().any(|code| code_member(&schema, &code).is_some());
    CodeSchema { schema, shows_code }
}

/// The name of a required member whose one value is `code`.
fn code_member(schema: &Value, code: &Value) -> Option<String> {
    // A built-in format has the code in the part after its base.
    let own = schema["allOf"].as_array().and_then(|parts| parts.last()).unwrap_or(schema);
    let required = own["required"].as_array().filter(|_| own["type"] == "object")?;
    let mut names = required.iter().filter_map(Value::as_str).filter(|name| *name != "status");
    names.find(|name| own["properties"][name]["enum"] == json!([code])).map(str::to_owned)
}

fn expected(shape: &ErrorShape) -> Expected {
    let codes = shape.code.clone().map(|code| vec![code]);
    let mut expected = Expected::new(shape.status, codes, shape.has_parts);
    expected.params = shape.params.as_ref().map(MembersSchema::to_schema);
    expected.meta = shape.meta.as_ref().map(MembersSchema::to_schema);
    expected
}

/// The body, without what would change from one run or machine to the next.
fn stable_example(rendering: &Rendering<'_>, renderer: &Renderer, shape: &ErrorShape) -> Value {
    let mut example = example_body(rendering);
    fix_times(&mut example, &renderer.format().schema(&expected(shape)));
    example
}

/// Every parameter is always there: an absent one is `null`, and one that was cut keeps its type.
fn params_schema(item: &Item, failure: &Failure<'_>) -> Option<MembersSchema> {
    let mut members = MembersSchema::default();
    // A record's parameters have no declared types.
    for (name, value) in to_map(Some(failure.params()?)) {
        members.required(&name, schema_of_value(&value));
    }
    for (slot, field) in failure.resolved.text_row().variant().fields() {
        if field.is_param {
            members.required(field.name, schema_of_type(item.text_item().param_type(slot)));
        }
    }
    Some(members)
}

/// It gives types and no constants, since one occurrence can replace a value.
fn meta_schema(
    item: &Item,
    failure: &Failure<'_>,
    declared: &Map<String, Value>,
) -> Option<MembersSchema> {
    let mut members = MembersSchema::default();
    for (name, value) in to_map(Some(failure.meta()?)) {
        let schema = schema_of_value(&value);
        match declared.get(&name) {
            Some(usual) if schema_of_value(usual) == schema => members.required(&name, schema),
            Some(_) => members.required(&name, any_value()),
            None => members.optional(&name, schema),
        }
    }
    for (slot, name) in item.row.meta_fields() {
        if failure.overrides_meta(name) {
            continue;
        }
        members.has_fields = true;
        // A `None` is left out.
        let param_type = item.param_type(slot);
        let schema = schema_of_type(ParamType { is_nullable: false, ..param_type });
        if param_type.is_nullable {
            members.optional(name, schema)
        } else {
            members.required(name, schema)
        }
    }
    Some(members)
}

fn to_map(members: Option<Members<'_>>) -> Map<String, Value> {
    // It goes through text because a `Value` cannot be built from a 128-bit integer.
    let text = serde_json::to_vec(&members).unwrap_or_default();
    serde_json::from_slice(&text).unwrap_or_default()
}

fn schema_of_type(param_type: ParamType) -> Value {
    let mut schema = json!({ "type": param_type.name });
    if let Some(table) = param_type.names() {
        schema["enum"] = table.rows().map(|row| row.variant().code()).collect();
    }
    if param_type.is_inexact {
        schema = any_value();
    }
    if param_type.has_nullable_items {
        allow_null(&mut schema);
    }
    if param_type.is_list {
        schema = json!({ "type": "array", "items": schema });
    }
    if param_type.is_nullable {
        allow_null(&mut schema);
    }
    schema
}

fn allow_null(schema: &mut Value) {
    if let Some(Value::Array(names)) = schema.get_mut("enum") {
        names.push(Value::Null);
    }
    if schema["type"].is_string() {
        schema["type"] = json!([schema["type"], "null"]);
    }
}

fn schema_of_value(value: &Value) -> Value {
    match value {
        Value::Null => any_value(),
        Value::Bool(_) => json!({ "type": "boolean" }),
        Value::Number(number) if number.is_f64() => json!({ "type": "number" }),
        Value::Number(_) => json!({ "type": "integer" }),
        Value::String(_) => json!({ "type": "string" }),
        Value::Array(items) => {
            let mut schemas: Vec<Value> = items.iter().map(schema_of_value).collect();
            schemas.dedup();
            let items = if schemas.len() == 1 { schemas.remove(0) } else { any_value() };
            json!({ "type": "array", "items": items })
        }
        Value::Object(_) => any_object(),
    }
}
