//! An OpenAPI document of 200 operations and 400 codes: `benches/run document`.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::time::Instant;

use error_runtime::{Catalog, CommonError, Describe, Renderer, SetupError, serde_json, utoipa_6};
use utoipa::IntoResponses;
use utoipa::openapi::path::{HttpMethod, OperationBuilder};
use utoipa::openapi::{OpenApi, RefOr, Response, ResponsesBuilder};

#[allow(dead_code, reason = "the errors are described, and never returned")]
#[allow(clippy::enum_variant_names, reason = "the variants are generated, and numbered")]
mod errors {
    use error_runtime::ApiError;

    use super::ErrorType;

    include!(concat!(env!("OUT_DIR"), "/errors.rs"));
}

const OPERATIONS: usize = 200;
const ROUNDS: usize = 5;

type Responses = BTreeMap<String, RefOr<Response>>;
type Writer = fn(&[ErrorType], &Renderer) -> Result<OpenApi, SetupError>;

/// A handler's error type, as each writer takes it.
struct ErrorType {
    /// What `#[utoipa::path]` calls for a type in `responses(…)`.
    responses: fn() -> Responses,
    catalog: fn() -> Result<Catalog, SetupError>,
}

impl ErrorType {
    const fn of<E: IntoResponses + Describe>() -> Self {
        Self { responses: E::responses, catalog: || Catalog::new().with::<E>() }
    }
}

/// The operations, which take the types in turn.
fn operations(types: &[ErrorType], errors: fn(&ErrorType) -> Responses) -> OpenApi {
    let mut api = OpenApi::default();
    for (number, error_type) in types.iter().cycle().take(OPERATIONS).enumerate() {
        let responses = ResponsesBuilder::new()
            .response("200", Response::new("Done"))
            .responses_from_iter(errors(error_type));
        let operation = OperationBuilder::new()
            .operation_id(Some(format!("operation_{number}")))
            .responses(responses);
        api.paths.add_path_operation(format!("/things/{number}"), vec![HttpMethod::Get], operation);
    }
    api
}

fn with_finish(types: &[ErrorType], renderer: &Renderer) -> Result<OpenApi, SetupError> {
    let mut api = operations(types, |error_type| (error_type.responses)());
    utoipa_6::finish(&mut api, renderer)?;
    Ok(api)
}

/// Writes every response out in each operation.
fn with_inline_responses(types: &[ErrorType], renderer: &Renderer) -> Result<OpenApi, SetupError> {
    let mut api = operations(types, |_| Responses::new());
    for (number, error_type) in types.iter().cycle().take(OPERATIONS).enumerate() {
        let catalog = (error_type.catalog)()?.with_error(CommonError::InternalServerError)?;
        let written = error_runtime::openapi::responses(&catalog, renderer);
        let written: Responses = serde_json::from_value(written.into()).unwrap();
        let item = api.paths.paths.get_mut(&format!("/things/{number}")).unwrap();
        item.get.as_mut().unwrap().responses.responses.extend(written);
    }
    Ok(api)
}

/// The best time in milliseconds, and the kilobytes of the document as JSON without spaces.
fn measure(write: Writer, types: &[ErrorType]) -> Result<(f64, f64), Box<dyn Error>> {
    let mut seconds = f64::MAX;
    let mut json = String::new();
    for _ in 0..ROUNDS {
        let renderer = Renderer::builder().params(true).build()?;
        let start = Instant::now();
        let api = write(types, &renderer)?;
        seconds = seconds.min(start.elapsed().as_secs_f64());
        json = api.to_json()?;
    }
    let is_code = |text: &&str| text.starts_with("area") && text.contains("rule");
    let codes: BTreeSet<&str> = json.split('"').filter(is_code).collect();
    assert_eq!(codes.len(), 400, "the document must have every code");
    Ok((seconds * 1e3, json.len() as f64 / 1e3))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Codes in each operation | `finish` | Written inline | Ratio in time; in size |");
    println!("|---|--:|--:|--:|");
    for (label, types) in [("10", errors::AREAS), ("All 400", errors::EVERYTHING)] {
        let (time, size) = measure(with_finish, types)?;
        let (peer_time, peer_size) = measure(with_inline_responses, types)?;
        println!(
            "| {label} | {time:.0} ms, {size:.0} kB | {peer_time:.0} ms, {peer_size:.0} kB | {:.3}; {:.3} |",
            time / peer_time,
            size / peer_size,
        );
    }
    Ok(())
}
