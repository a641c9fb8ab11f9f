//! The schema of each code in a finished document, against the bodies that are really sent.

mod bodies;
mod components;
mod errors;
mod size;
mod typescript;

use error_runtime::format::{Compact, Envelope, Google, JsonApi};
use error_runtime::{Catalog, Context, Renderer, RendererBuilder, Report, utoipa_6};
use jsonschema::Validator;
use serde_json::{Value, json};
use utoipa::openapi::path::{HttpMethod, OperationBuilder};
use utoipa::openapi::{OpenApi, RefOr, Response, ResponsesBuilder};

type Responses = std::collections::BTreeMap<String, RefOr<Response>>;

/// A finished document, whose operations are `GET /0`, `GET /1` and so on.
struct Document(Value);

impl Document {
    /// One operation, with the errors of a catalog.
    fn of_catalog(catalog: &Catalog, renderer: &Renderer) -> Self {
        Self::new([Responses::new()], catalog, renderer)
    }

    fn new(
        operations: impl IntoIterator<Item = Responses>,
        everywhere: &Catalog,
        renderer: &Renderer,
    ) -> Self {
        let mut api = OpenApi::default();
        for (number, responses) in operations.into_iter().enumerate() {
            let responses = ResponsesBuilder::new().responses_from_iter(responses);
            let operation = OperationBuilder::new().responses(responses);
            api.paths.add_path_operation(format!("/{number}"), vec![HttpMethod::Get], operation);
        }
        utoipa_6::finish_with(&mut api, renderer, everywhere).unwrap();
        Self(serde_json::to_value(api).unwrap())
    }

    fn schemas(&self) -> &Value {
        &self.0["components"]["schemas"]
    }

    fn responses(&self, operation: usize) -> &Value {
        &self.0["paths"][format!("/{operation}")]["get"]["responses"]
    }

    /// The schema that a client finds for a response, by its status and content type.
    fn schema_for(&self, operation: usize, sent: &Sent) -> &Value {
        let responses = self.responses(operation);
        let response = responses.get(&sent.status).unwrap_or(&responses["default"]);
        let schema = &response["content"][&sent.content_type]["schema"];
        assert!(schema.is_object(), "no {} {} in {responses}", sent.status, sent.content_type);
        schema
    }

    fn validator(&self, schema: &Value) -> Validator {
        let mut root = schema.clone();
        root["components"] = self.0["components"].clone();
        jsonschema::draft202012::new(&root).unwrap()
    }

    fn component(&self, name: &str) -> Validator {
        self.validator(&reference(name))
    }

    fn allows(&self, operation: usize, sent: &Sent) -> bool {
        self.validator(self.schema_for(operation, sent)).is_valid(&sent.body)
    }
}

#[derive(Debug)]
struct Sent {
    status: String,
    content_type: String,
    body: Value,
}

fn send(error: impl Into<Report>, renderer: &Renderer) -> Sent {
    let context = Context::new().path("/seats?row=3").request_id("r-1");
    let response = error.into().render(renderer, &context);
    let text = crate::support::text(&response);
    Sent {
        status: response.status().as_str().to_owned(),
        content_type: response.headers()["content-type"].to_str().unwrap().to_owned(),
        body: serde_json::from_str(&text).unwrap_or(Value::String(text)),
    }
}

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{name}") })
}

fn with_params() -> Renderer {
    Renderer::builder().params(true).build().unwrap()
}

fn every_format(builder: RendererBuilder) -> [Renderer; 7] {
    let problem = builder.build().unwrap();
    [
        problem.with_format(JsonApi::new()),
        problem.with_format(JsonApi::new().numbers(true).type_links(true)),
        problem.with_format(Envelope::simple()),
        problem.with_format(Envelope::detailed()),
        problem.with_format(Compact::new()),
        problem.with_format(Google::new("shop.example")),
        problem,
    ]
}
