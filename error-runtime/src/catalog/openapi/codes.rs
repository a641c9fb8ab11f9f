//! The schema of each code, with its doc comment, deprecation and example.

use std::collections::BTreeMap;

use error_catalog::openapi::{name_of_code, name_of_shape, reference};
use serde_json::{Value, json};

use super::shape::DescribedError;
use crate::catalog::Item;
use crate::format::code_schema::SharedSchemas;

/// Each code's shapes. Errors that share a code can differ in status, parameters or `meta`.
#[derive(Default)]
pub(super) struct Codes(BTreeMap<String, Vec<Shape>>);

/// The errors that have one code and one schema.
struct Shape {
    schema: Value,
    /// Its name, if the code has other shapes.
    name: String,
    title: String,
    docs: Vec<&'static str>,
    /// A shape is deprecated only if all of its errors are.
    deprecation: Option<&'static str>,
    example: Value,
}

impl Codes {
    /// Returns the index of the error's shape among those of its code.
    pub(super) fn add(&mut self, item: &Item, error: &DescribedError) -> usize {
        let shapes = self.0.entry(error.code.clone()).or_default();
        let known = shapes.iter().position(|shape| shape.schema == error.body.schema);
        let index = known.unwrap_or(shapes.len());
        if known.is_none() {
            shapes.push(Shape {
                schema: error.body.schema.clone(),
                name: name_of_shape(&error.code, &error.body.schema),
                title: error.title.clone(),
                docs: Vec::new(),
                deprecation: item.deprecation,
                example: error.example.clone(),
            });
        }
        let shape = &mut shapes[index];
        if !item.doc.is_empty() && !shape.docs.contains(&item.doc) {
            shape.docs.push(item.doc);
        }
        if item.deprecation.is_none() {
            shape.deprecation = None;
        }
        if item.example.is_some() {
            shape.example = error.example.clone();
        }
        index
    }

    /// The name to refer to a shape by. `Error.<code>` stays true if the code gains a shape later.
    pub(super) fn name(&self, code: &str, index: usize) -> String {
        match self.0.get(code) {
            Some(shapes) if shapes.len() > 1 => shapes[index].name.clone(),
            _ => name_of_code(code),
        }
    }

    pub(super) fn into_schemas(self, shared: &SharedSchemas) -> BTreeMap<String, Value> {
        let mut schemas = BTreeMap::new();
        for (code, shapes) in self.0 {
            if let [shape] = &shapes[..] {
                schemas.insert(name_of_code(&code), shape.to_schema(shared));
                continue;
            }
            let mut references = Vec::new();
            for shape in &shapes {
                references.push(reference(&shape.name));
                schemas.insert(shape.name.clone(), shape.to_schema(shared));
            }
            let descriptions: Vec<String> = shapes.iter().map(Shape::description).collect();
            let any_shape = json!({
                "anyOf": references,
                "description": descriptions.join("\n\n"),
                "examples": [shapes[0].example],
            });
            schemas.insert(name_of_code(&code), any_shape);
        }
        schemas
    }
}

impl Shape {
    fn to_schema(&self, shared: &SharedSchemas) -> Value {
        let mut schema = self.schema.clone();
        // An application's format may give a schema that takes no annotations.
        if !schema.is_object() || schema.get("$ref").is_some() {
            schema = json!({ "allOf": [schema] });
        }
        if self.deprecation.is_some() {
            mark_deprecated(&mut schema, shared);
        }
        schema["description"] = self.description().into();
        schema["examples"] = json!([self.example]);
        schema
    }

    fn description(&self) -> String {
        let about = if self.docs.is_empty() { self.title.clone() } else { self.docs.join("\n\n") };
        match self.deprecation {
            Some("") => format!("{about}\n\nDeprecated."),
            Some(note) => format!("{about}\n\nDeprecated: {note}"),
            None => about,
        }
    }
}

/// utoipa has no `deprecated` beside an `allOf`, `anyOf` or `oneOf`. A built-in format's base is
/// therefore written out, and any other such schema has only its description to say so.
fn mark_deprecated(schema: &mut Value, shared: &SharedSchemas) {
    if let Some(base) = shared.resolve(&schema["allOf"][0]) {
        *schema = merge_objects(base, &schema["allOf"][1]);
    }
    if ["allOf", "anyOf", "oneOf"].iter().all(|keyword| schema.get(keyword).is_none()) {
        schema["deprecated"] = true.into();
    }
}

fn merge_objects(base: &Value, own: &Value) -> Value {
    let mut merged = base.clone();
    for (name, property) in own["properties"].as_object().into_iter().flatten() {
        merged["properties"][name] = property.clone();
    }
    let required = [base, own].into_iter().filter_map(|part| part["required"].as_array());
    merged["required"] = required.flatten().cloned().collect();
    merged
}
