//! The extractors in aide's documents. `finish` adds their errors, from the input that they describe.

use aide::generate::GenContext;
use aide::openapi::{
    MediaType, Operation, Parameter, ReferenceOr, RequestBody, Response, SchemaObject,
};
use aide::operation::{ParamLocation, add_parameters, parameters_from_schema, set_body};
use aide::{OperationInput, OperationOutput};
use schemars::JsonSchema;
use serde_json::{Value, json};

use super::output::{Inferred, Named, mark};
use crate::door::markers;
use crate::web::{Form, Json, Path, Query};

/// The extension that holds the schemas of a `Path<u32>` or a `Path<(A, B)>` until the route is known.
const UNNAMED: &str = "x-unfinished-path";

/// The extension that holds a form's fields as parameters, until the method is known.
const FORM: &str = "x-unfinished-form";

/// A body of `T`, and the description that `T`'s schema has.
fn body_of<T: JsonSchema>(context: &mut GenContext) -> (MediaType, Option<String>) {
    let json_schema = context.schema.subschema_for::<T>();
    let description = context.resolve_schema(&json_schema).get("description");
    let description = description.and_then(Value::as_str).map(str::to_owned);
    let schema = SchemaObject { json_schema, external_docs: None, example: None };
    (MediaType { schema: Some(schema), ..MediaType::default() }, description)
}

fn require_body<T: JsonSchema>(
    context: &mut GenContext,
    operation: &mut Operation,
    media_type: &str,
) {
    let (content, description) = body_of::<T>(context);
    let mut body = RequestBody { description, required: true, ..RequestBody::default() };
    body.content.insert(media_type.to_owned(), content);
    set_body(context, operation, body);
}

impl<T: JsonSchema> OperationInput for Json<T> {
    fn operation_input(context: &mut GenContext, operation: &mut Operation) {
        require_body::<T>(context, operation, "application/json");
    }
}

impl<T: JsonSchema> OperationInput for Form<T> {
    fn operation_input(context: &mut GenContext, operation: &mut Operation) {
        require_body::<T>(context, operation, "application/x-www-form-urlencoded");
        let schema = context.schema.subschema_for::<T>();
        let is_struct = context.resolve_schema(&schema).get("properties").is_some();
        let fields =
            is_struct.then(|| parameters_from_schema(context, schema, ParamLocation::Query));
        operation.extensions.insert(FORM.to_owned(), json!(fields.unwrap_or_default()));
    }
}

/// The form of a `GET` is in its query.
pub(super) fn place_form(operation: &mut Operation, method: &str) {
    let Some(fields) = operation.extensions.shift_remove(FORM) else { return };
    if matches!(method, "get" | "head") {
        operation.request_body = None;
        operation.parameters.extend(serde_json::from_value::<Vec<_>>(fields).unwrap_or_default());
        mark(operation, markers::key_of_query());
    }
}

#[cfg(feature = "headers-0_4")]
impl<T: headers_core::Header> OperationInput for crate::web::Header<T> {
    fn operation_input(context: &mut GenContext, operation: &mut Operation) {
        let (name, schema) = (T::name().as_str(), json!({ "type": "string" }));
        let parameter = json!({ "in": "header", "name": name, "required": true, "schema": schema });
        add_parameters(context, operation, serde_json::from_value(parameter).ok());
    }
}

impl<T: JsonSchema> OperationOutput for Json<T> {
    type Inner = T;

    fn operation_response(context: &mut GenContext, _: &mut Operation) -> Named {
        let (content, description) = body_of::<T>(context);
        let description = description.unwrap_or_default();
        let mut response = Response { description, ..Response::default() };
        response.content.insert("application/json".to_owned(), content);
        Some(response)
    }

    fn inferred_responses(context: &mut GenContext, operation: &mut Operation) -> Inferred {
        let response = Self::operation_response(context, operation);
        response.into_iter().map(|response| (Some(200), response)).collect()
    }
}

impl<T: JsonSchema> OperationInput for Query<T> {
    fn operation_input(context: &mut GenContext, operation: &mut Operation) {
        let schema = context.schema.subschema_for::<T>();
        let parameters = parameters_from_schema(context, schema, ParamLocation::Query);
        add_parameters(context, operation, parameters);
        // A map or an enum gives no parameters, and can be refused all the same.
        mark(operation, markers::key_of_query());
    }
}

impl<T: JsonSchema> OperationInput for Path<T> {
    fn operation_input(context: &mut GenContext, operation: &mut Operation) {
        let schema = context.schema.subschema_for::<T>();
        let resolved = context.resolve_schema(&schema).as_value();
        if resolved["type"] == "object" {
            let parameters = parameters_from_schema(context, schema, ParamLocation::Path);
            add_parameters(context, operation, parameters);
            return;
        }
        let schemas = match resolved.get("prefixItems").or(resolved.get("items")) {
            Some(Value::Array(of_tuple)) => json!(of_tuple),
            Some(_) => return,
            None => json!([schema]),
        };
        operation.extensions.insert(UNNAMED.to_owned(), schemas);
    }
}

/// Declares the parameters of a `Path` that has no names, under those of the route.
pub(super) fn name_path_parameters(
    operation: &mut Operation,
    path: &str,
    inherited: &[ReferenceOr<Parameter>],
) {
    let Some(Value::Array(schemas)) = operation.extensions.shift_remove(UNNAMED) else { return };
    let names = path.split('{').skip(1).filter_map(|rest| rest.split('}').next());
    for (name, schema) in names.zip(schemas) {
        let mut declared = operation.parameters.iter().chain(inherited);
        if declared.any(|parameter| may_be_in_path(parameter, name)) {
            continue;
        }
        let parameter = json!({ "in": "path", "name": name, "required": true, "schema": schema });
        operation.parameters.extend(serde_json::from_value(parameter).ok());
    }
}

fn may_be_in_path(parameter: &ReferenceOr<Parameter>, name: &str) -> bool {
    match parameter {
        ReferenceOr::Item(Parameter::Path { parameter_data, .. }) => parameter_data.name == name,
        ReferenceOr::Item(_) => false,
        ReferenceOr::Reference { .. } => true,
    }
}

#[cfg(feature = "__rules")]
macro_rules! impl_valid {
    ($version:ident: $($bound:tt)*) => {
        impl<T: OperationInput> OperationInput for crate::$version::Valid<T> {
            fn operation_input(context: &mut GenContext, operation: &mut Operation) {
                T::operation_input(context, operation);
                mark(operation, markers::key_of_validation());
            }
        }
    };
}

for_each_valid!(impl_valid);
