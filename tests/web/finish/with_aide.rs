//! aide, against what the layer and the extractors really send.

use aide::axum::ApiRouter;
use aide::axum::routing::{get, get_with, post};
use aide::openapi::OpenApi;
use axum::Router;
use axum::body::{Body, to_bytes};
use error_runtime::axum_0_8::{ErrorLayer, Json, Path, Query, Valid};
use error_runtime::http::Request;
use error_runtime::openapi::Partial;
use error_runtime::{CommonError, Renderer, Report, Upstream, aide_0_15, format, validator_0_20};
use tower::ServiceExt;

use super::*;

#[derive(serde::Deserialize, schemars::JsonSchema, validator::Validate)]
struct Page {
    #[validate(range(max = 10))]
    limit: u32,
}

impl ::validator_0_20::Validate for Page {
    fn validate(&self) -> Result<(), ::validator_0_20::ValidationErrors> {
        Ok(())
    }
}

async fn seat(Path((_, number)): Path<(String, u32)>) -> Result<Json<u32>, Guarded<SeatError>> {
    assert!(number != 13, "an unlucky seat");
    Err(Guarded::Inner(SeatError::NoSuchSeat { number }))
}

async fn partial(Path(missing): Path<usize>) -> Report {
    Report::partial([1], (0..missing).map(|_| ShowOver))
}

fn routed(api: &mut OpenApi) -> Router {
    let any = async || Report::from(ShowOver);
    ApiRouter::new()
        .api_route("/seats/{row}/{number}", get(seat))
        .api_route("/query", get(async |_: Query<Page>| {}))
        .api_route("/valid", get(async |_: Valid<Query<Page>>| {}))
        .api_route("/older", get(async |_: validator_0_20::Valid<Query<Page>>| {}))
        .api_route("/body", post(async |_: Valid<Json<Page>>| {}))
        .api_route("/common", get(async || CommonError::Conflict))
        .api_route("/call", get(async || Ok::<(), Upstream>(())))
        .api_route("/any", get_with(any, |docs| docs.response::<409, Report>()))
        .api_route("/partial/{missing}", get_with(partial, |docs| docs.response::<207, Partial>()))
        .finish_api(api)
}

#[test]
fn a_signature_gives_the_responses_with_nothing_listed() {
    let mut api = OpenApi::default();
    let _ = routed(&mut api);
    assert!(statuses(&to_json(&api)["paths"]["/common"]["get"]).starts_with("unfinished: "));
    aide_0_15::finish(&mut api, &Renderer::default()).unwrap();
    let document = to_json(&api);
    for (path, expected) in [
        ("/seats/{row}/{number}", "200 400 403 404 409 500"),
        ("/query", "200 400 500"),
        ("/valid", "200 400 422 500"),
        ("/older", "200 400 422 500"),
        ("/call", "200 500 502 503 504 default"),
        ("/any", "409 500 default"),
        ("/partial/{missing}", "200 207 400 500 default"),
    ] {
        assert_eq!(statuses(&document["paths"][path]["get"]), expected, "{path}");
    }
    let parameters = &document["paths"]["/seats/{row}/{number}"]["get"]["parameters"];
    assert_eq!(parameters[1]["name"], "number");
    assert_eq!(parameters[1]["schema"]["type"], "integer");
    assert!(!document.to_string().contains("unfinished"));

    aide_0_15::finish(&mut api, &Renderer::default()).unwrap();
    assert_eq!(to_json(&api), document);
}

#[tokio::test]
async fn what_is_sent_is_documented_in_each_format() {
    const SEAT: &str = "/seats/{row}/{number}";
    const JSON: &str = "application/json";
    let too_large = " ".repeat(3 << 20);
    let problem = Renderer::builder().params(true).build().unwrap();
    for renderer in [
        problem.with_format(format::JsonApi::new()),
        problem.with_format(format::Envelope::detailed()),
        problem.with_format(format::Compact::new()),
        problem.with_format(format::Google::new("shop.example")),
        problem,
    ] {
        let mut api = OpenApi::default();
        let app = routed(&mut api).layer(ErrorLayer::new(renderer.clone()));
        aide_0_15::finish(&mut api, &renderer).unwrap();
        let document = to_json(&api);
        for (path, uri, content, status) in [
            (SEAT, "/seats/a/1", None, "404"),
            (SEAT, "/seats/a/x", None, "400"),
            (SEAT, "/seats/a/13", None, "500"),
            ("/query", "/query?limit=x", None, "400"),
            ("/valid", "/valid", None, "400"),
            ("/valid", "/valid?limit=11", None, "422"),
            ("/body", "/body", Some((JSON, "{")), "400"),
            ("/body", "/body", Some((JSON, too_large.as_str())), "413"),
            ("/body", "/body", Some(("text/plain", "{}")), "415"),
            ("/body", "/body", Some((JSON, "{}")), "422"),
            ("/body", "/body", Some((JSON, r#"{"limit":11}"#)), "422"),
            ("/common", "/common", None, "409"),
            ("/any", "/any", None, "409"),
            ("/partial/{missing}", "/partial/0", None, "200"),
            ("/partial/{missing}", "/partial/2", None, "207"),
        ] {
            let request = match content {
                Some((media_type, body)) => Request::post(uri)
                    .header("content-type", media_type)
                    .body(Body::from(body.to_owned())),
                None => Request::get(uri).body(Body::empty()),
            };
            let request = request.unwrap();
            let operation = &document["paths"][path][request.method().as_str().to_lowercase()];
            let (head, body) = app.clone().oneshot(request).await.unwrap().into_parts();
            assert_eq!(head.status.as_str(), status, "{uri}");
            let media_type = head.headers["content-type"].to_str().unwrap();
            let schema = &operation["responses"][status]["content"][media_type]["schema"];
            let body = serde_json::from_slice(&to_bytes(body, 1 << 20).await.unwrap()).unwrap();
            assert!(admits(&document, schema, &body), "{uri}: {body}");
        }
    }
}
