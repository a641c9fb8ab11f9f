//! Calls to services that fail, over real sockets.

use std::sync::Mutex;
use std::time::{Duration, UNIX_EPOCH};

use error_runtime::http::{HeaderMap, Response};
use error_runtime::reqwest_0_13::decode;
use error_runtime::upstream::Service;
use error_runtime::{ApiError, Context, Renderer, Report, StatusCode, Upstream, format};
use serde_json::{Value, json};

use crate::fake_upstream::{TOKEN, answering, client, url};
use crate::frameworks::server::{Framework, Server};
use crate::support::{Logs, json, text};

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum PharmacyError {
    #[api_error(status = 409, upstream_code = "RX139", upstream_code = "139")]
    NotRefillable,
    #[api_error(status = 409, upstream_code = "seat_taken")]
    NoAppointment(Upstream),
    #[api_error(status = 404, upstream_status = 404)]
    NoPrescription,
    #[api_error(status = 400, code = "VA900", title = "Operation failed", upstream_fallback)]
    Other,
}

#[derive(Debug, ApiError)]
#[api_error(status = 502, code = "MOBL_502_upstream_error", untranslated)]
struct MobileError;

pub fn plain() -> Service {
    Service::new("pharmacy")
}

pub fn pharmacy() -> Service {
    plain().errors::<PharmacyError>()
}

async fn fail_at(service: &Service, url: String) -> Upstream {
    decode::<u32>(service, client().build().unwrap().get(url).send().await).await.unwrap_err()
}

async fn fail(service: &Service, port: u16) -> Upstream {
    fail_at(service, url(port)).await
}

/// The response and the one log event of a failure, neither of which may hold the token.
#[track_caller]
pub fn outcome(failure: impl Into<Report>) -> (Response<Vec<u8>>, Value) {
    let (report, mut response) = (failure.into(), Response::default());
    let logs = Logs::of(|| response = report.render(&Renderer::default(), &Context::new()));
    let shown = format!("{} {:?} {} {report:?}", text(&response), response.headers(), logs.text());
    assert!(!shown.contains(TOKEN), "{shown}");
    let [event] = logs.events().try_into().unwrap();
    assert_eq!(event["service"], "pharmacy");
    (response, event)
}

#[tokio::test]
async fn the_code_is_read_from_each_usual_body() {
    for (body, code) in [
        (
            json!({ "type": "/errors/x", "code": "RX139", "errors": [{ "code": "blank" }] }),
            Some("RX139"),
        ),
        (
            json!({ "type": "https://rx.example/refill", "status": 400 }),
            Some("https://rx.example/refill"),
        ),
        (json!({ "type": "about:blank", "title": "Bad Request" }), None),
        (json!({ "errors": [{ "code": "RX139" }, { "code": "RX1" }] }), Some("RX139")),
        (json!({ "errorCode": 139 }), Some("139")),
        (json!({ "type": "error", "error": { "code": "RX139" } }), Some("RX139")),
        (json!({ "error": "invalid_grant" }), Some("invalid_grant")),
        (json!({ "error": format!("Bad token {TOKEN}") }), None),
        (json!({ "error": format!("/stock?token={TOKEN}") }), None),
        (json!(["RX139"]), None),
    ] {
        let failure = fail(&pharmacy(), answering(400, "", &body.to_string()).await).await;
        assert_eq!(failure.original_code(), code, "{body}");
        let is_mapped = matches!(code, Some("RX139" | "139"));
        assert_eq!(
            json(&outcome(failure).0)["code"],
            if is_mapped { "not_refillable" } else { "VA900" }
        );
    }
}

#[tokio::test]
async fn the_applications_function_reads_the_code_first() {
    let service = pharmacy()
        .read_code(|_, headers, _| Some(headers.get("x-code")?.to_str().ok()?.to_owned()));
    for (headers, code) in [("x-code: RX139\r\n", "RX139"), ("", "RX1")] {
        let failure = fail(&service, answering(400, headers, r#"{"code":"RX1"}"#).await).await;
        assert_eq!(failure.original_code(), Some(code));
    }
}

#[tokio::test]
async fn two_services_that_use_this_library_understand_each_other() {
    let renderer = Renderer::default();
    for renderer in [
        renderer.with_format(format::JsonApi::new()),
        renderer.with_format(format::JsonApi::new().numbers(true)),
        renderer.with_format(format::Envelope::simple()),
        renderer.with_format(format::Envelope::detailed()),
        renderer.with_format(format::Compact::new()),
        renderer.clone(),
    ] {
        let other = Server::with(Framework::AxumLayer, Some(renderer));
        let failure =
            fail_at(&pharmacy(), format!("http://127.0.0.1:{}/seats/7", other.port)).await;
        let Some(PharmacyError::NoAppointment(held)) = failure.variant() else {
            panic!("{failure}")
        };
        assert_eq!(held.original_detail().as_deref(), Some("Seat 7 is taken"));
        assert_eq!(json(&outcome(failure).0)["code"], "no_appointment");
    }
}

#[tokio::test]
async fn the_code_wins_over_the_status_and_the_status_over_the_fallback() {
    for (service, sent, code, status, expected) in [
        (pharmacy(), 404, "RX139", 409, "not_refillable"),
        (pharmacy(), 404, "RX1", 404, "no_prescription"),
        (pharmacy(), 500, "RX1", 400, "VA900"),
        (plain(), 503, "RX139", 503, "service_unavailable"),
        (plain(), 404, "RX139", 502, "bad_gateway"),
        (plain(), 302, "RX139", 502, "bad_gateway"),
    ] {
        let port = answering(sent, "", &json!({ "code": code }).to_string()).await;
        let (response, _) = outcome(fail(&service, port).await);
        assert_eq!(
            (response.status().as_u16(), &json(&response)["code"]),
            (status, &json!(expected))
        );
    }
}

#[tokio::test]
async fn an_unmapped_code_is_logged_as_a_warning() {
    for (code, level, unmapped) in [("RX7", "WARN", json!("RX7")), ("RX139", "INFO", Value::Null)] {
        let port = answering(400, "", &json!({ "code": code }).to_string()).await;
        let (response, event) = outcome(fail(&pharmacy(), port).await);
        assert_eq!((&event["level"], &event["unmapped_code"]), (&json!(level), &unmapped));
        assert!(!text(&response).contains(code));
    }
}

#[tokio::test]
async fn the_original_can_be_inspected_mapped_again_or_passed_on() {
    let body = r#"{"code":"RX139","detail":"No refills { $left }"}"#;
    let port = answering(429, "retry-after: 7\r\nset-cookie: a=1\r\n", body).await;
    let failure = fail(&pharmacy(), port).await;
    assert_eq!(failure.original_status(), Some(StatusCode::TOO_MANY_REQUESTS));
    assert_eq!(failure.original_headers()["set-cookie"], "a=1");
    assert_eq!(failure.original_body(), body.as_bytes());

    let (response, _) = outcome(failure.clone());
    assert!(
        !text(&response).contains("No refills") && !response.headers().contains_key("set-cookie")
    );

    let (response, event) = outcome(failure.clone().map_to(MobileError));
    assert_eq!(json(&response)["code"], "MOBL_502_upstream_error");
    assert_eq!(response.headers()["retry-after"], "7");
    assert!(event.to_string().contains("RX139"), "{event}");

    let (response, _) = outcome(failure.pass_detail());
    assert_eq!(json(&response)["code"], "not_refillable");
    assert_eq!(json(&response)["detail"], "No refills { $left }");
}

#[tokio::test]
async fn pass_detail_takes_a_sentence_under_error_and_never_a_page() {
    for (body, detail) in [
        (r#"{"error":"Closed today"}"#, "Closed today"),
        ("<p>Closed today", "Backend Service Outage"),
    ] {
        let failure = fail(&plain(), answering(503, "", body).await).await;
        assert_eq!(json(&outcome(failure.pass_detail()).0)["detail"], detail);
    }
}

#[test]
fn a_passed_detail_reaches_the_client_and_not_the_log() {
    let body = json!({ "code": "RX139", "message": format!("Bad token {TOKEN}") }).to_string();
    let passed = || pharmacy().response(StatusCode::GONE, HeaderMap::new(), &body).pass_detail();
    let renderer = Renderer::default();
    for renderer in [
        renderer.with_format(format::JsonApi::new()),
        renderer.with_format(format::Envelope::detailed()),
        renderer.with_format(format::Compact::new()),
        renderer.clone(),
    ] {
        for report in [
            passed(),
            passed().with_status(502),
            Report::from(Box::<dyn std::error::Error + Send + Sync>::from(passed())),
            Report::batch([passed(), MobileError.into()]),
        ] {
            let mut response = Response::default();
            let logs = Logs::of(|| response = report.render(&renderer, &Context::new()));
            assert!(text(&response).contains(TOKEN));
            let logged = format!("{} {report} {report:?}", logs.text());
            assert!(logged.contains("[redacted]") && !logged.contains(TOKEN), "{logged}");
        }
    }
    let logs = Logs::of(|| MobileError.with_cause(passed()).log(&renderer, &Context::new()));
    assert!(logs.text().contains("RX139") && !logs.text().contains(TOKEN), "{}", logs.text());
}

#[tokio::test]
async fn only_a_valid_retry_after_is_passed_on() {
    let valid = ["0", "7", "Wed, 21 Oct 2026 07:28:00 GMT"];
    for value in valid.into_iter().chain(["", "-1", "+7", "1.5", "7, 8", "99999999999", TOKEN]) {
        let port = answering(503, &format!("retry-after: {value}\r\n"), "").await;
        let (response, _) = outcome(fail(&plain(), port).await);
        let passed = response.headers().get("retry-after").map(|value| value.to_str().unwrap());
        assert_eq!(passed, valid.contains(&value).then_some(value));
    }
}

#[test]
fn an_outage_names_the_service_and_since_when() {
    let since = UNIX_EPOCH + Duration::from_secs(1_657_800_000);
    let (response, event) = outcome(pharmacy().outage(since, Duration::from_millis(2500)));
    assert_eq!(response.status(), 503);
    assert_eq!(
        json(&response)["detail"],
        "pharmacy has been unavailable since 2022-07-14T12:00:00Z"
    );
    assert_eq!(response.headers()["retry-after"], "3");
    assert_eq!(event["upstream_kind"], "outage");
}

#[tokio::test]
async fn a_body_is_kept_whole_up_to_the_limit() {
    for (service, limit) in [(plain(), 64 << 10), (plain().max_body_bytes(100), 100)] {
        for length in [limit - 1, limit, limit + 1] {
            let body = format!(r#"{{"code":"RX139"{}}}"#, " ".repeat(length - 16));
            let failure = fail(&service, answering(400, "", &body).await).await;
            assert_eq!(
                (failure.original_body().len(), failure.original_code()),
                (length.min(limit), Some("RX139"))
            );
        }
    }
}

#[test]
fn a_body_that_is_cut_anywhere_has_its_whole_code_or_none() {
    for (start, rest, code) in [
        (r#"{"code":"RX139""#, r#","message":"Überfällig"}"#, "RX139"),
        (r#"{"message":"\"code\":7","errorCode":13901,"#, r#""more":[1,{}]}"#, "13901"),
        (r#"{"errors":[{"code":"RX139""#, r#"},{"code":"RX1"}]}"#, "RX139"),
    ] {
        let body = format!("{start}{rest}");
        for limit in 0..=body.len() {
            let service = plain().max_body_bytes(limit);
            let failure = service.response(StatusCode::BAD_REQUEST, HeaderMap::new(), &body);
            let expected = if limit >= start.len() { Some(code) } else { None };
            assert_eq!(failure.original_code(), expected, "{body} cut at {limit}");
        }
    }
}

#[test]
fn a_message_that_cannot_be_read_does_not_cost_the_code() {
    let deep = format!(r#"{{"trace":{}{},"code":"RX139"}}"#, "[".repeat(500), "]".repeat(500));
    for (body, detail) in [
        (&b"{\"code\":\"RX139\",\"message\":\"Caf\xe9\"}"[..], Some("Caf\u{fffd}")),
        (b"{\"message\":\"Caf\xe9\",\"code\":\"RX139\"}", Some("Caf\u{fffd}")),
        (br#"{"message":"half a pair \ud83d","code":"RX139"}"#, None),
        (b"{\"code\":\"RX139\",\"message\":\"a raw\nline end\"}", None),
        (deep.as_bytes(), None),
    ] {
        let failure = pharmacy().response(StatusCode::BAD_REQUEST, HeaderMap::new(), body);
        assert_eq!(failure.code(), "not_refillable", "{}", body.escape_ascii());
        assert_eq!(failure.original_detail().as_deref(), detail);
    }
}

#[test]
fn a_code_that_is_free_text_stays_out_of_the_log() {
    let by_function = plain().read_code(|_, _, _| Some(format!("Bad token {TOKEN}")));
    for (service, body) in [
        (pharmacy(), json!({ "code": format!("Bad token {TOKEN}") })),
        (pharmacy(), json!({ "errors": [{ "code": format!("無効なトークン{TOKEN}") }] })),
        (plain(), json!({ "type": format!("https://rx.example/refused?token={TOKEN}") })),
        (by_function, json!({})),
    ] {
        let failure = service.response(StatusCode::BAD_REQUEST, HeaderMap::new(), body.to_string());
        assert!(failure.original_code().unwrap().contains(TOKEN));
        assert!(!format!("{failure} {failure:?}").contains(TOKEN), "{failure:?}");
        assert_eq!(outcome(failure.clone()).1["unmapped_code"], "[redacted]");
        assert_eq!(outcome(failure.map_to(MobileError)).1["unmapped_code"], "[redacted]");
    }
}

#[test]
fn a_sentence_that_a_variant_claims_is_mapped_and_logged() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 409, untranslated, upstream_code = "Out of stock")]
    struct SoldOut;

    let body = r#"{"code":"Out of stock"}"#;
    let failure = plain().errors::<SoldOut>().response(StatusCode::GONE, HeaderMap::new(), body);
    assert_eq!(failure.code(), "sold_out");
    assert_eq!(
        failure.to_string(),
        r#"upstream `pharmacy` answered 410 with the code "Out of stock""#
    );
}

/// Notes the name and the labels of each counter that is asked for.
#[derive(Default)]
struct Counters(Mutex<Vec<String>>);

impl metrics::Recorder for Counters {
    fn register_counter(&self, key: &metrics::Key, _: &metrics::Metadata<'_>) -> metrics::Counter {
        let labels: Vec<_> =
            key.labels().map(|label| format!("{}={}", label.key(), label.value())).collect();
        self.0.lock().unwrap().push(format!("{} {}", key.name(), labels.join(" ")));
        metrics::Counter::noop()
    }
    fn register_gauge(&self, _: &metrics::Key, _: &metrics::Metadata<'_>) -> metrics::Gauge {
        metrics::Gauge::noop()
    }
    fn register_histogram(
        &self,
        _: &metrics::Key,
        _: &metrics::Metadata<'_>,
    ) -> metrics::Histogram {
        metrics::Histogram::noop()
    }
    fn describe_counter(
        &self,
        _: metrics::KeyName,
        _: Option<metrics::Unit>,
        _: metrics::SharedString,
    ) {
    }
    fn describe_gauge(
        &self,
        _: metrics::KeyName,
        _: Option<metrics::Unit>,
        _: metrics::SharedString,
    ) {
    }
    fn describe_histogram(
        &self,
        _: metrics::KeyName,
        _: Option<metrics::Unit>,
        _: metrics::SharedString,
    ) {
    }
}

#[test]
fn a_failure_is_counted_with_the_services_name_however_it_is_mapped() {
    let failure = pharmacy().response(StatusCode::NOT_FOUND, HeaderMap::new(), "");
    for (report, counted) in [
        (failure.clone().into(), "code=no_prescription status=404"),
        (
            Report::from(Box::<dyn std::error::Error + Send + Sync>::from(failure.clone())),
            "code=no_prescription status=404",
        ),
        (failure.clone().map_to(MobileError), "code=MOBL_502_upstream_error status=502"),
        (PharmacyError::NoAppointment(failure).into(), "code=no_appointment status=409"),
    ] {
        let counters = Counters::default();
        metrics::with_local_recorder(&counters, || outcome(report));
        let by_service = "api_upstream_errors_total service=pharmacy kind=response";
        assert_eq!(
            *counters.0.lock().unwrap(),
            [&format!("api_errors_total {counted}"), by_service]
        );
    }
}
