//! Calls to services that fail, over real sockets.

use std::sync::Mutex;
use std::time::{Duration, UNIX_EPOCH};

use error_runtime::http::{HeaderMap, Response};
use error_runtime::reqwest_0_13::decode;
use error_runtime::upstream::{Kind, Service};
use error_runtime::{ApiError, Context, Renderer, Report, StatusCode, Upstream, format};
use serde_json::{Value, json};
use tokio::io::AsyncWriteExt;

use crate::fake_upstream::{
    TOKEN, answering, client, refusing, sending, serving, stalling_after, url,
};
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

fn plain() -> Service {
    Service::new("pharmacy")
}

fn pharmacy() -> Service {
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
fn outcome(failure: impl Into<Report>) -> (Response<Vec<u8>>, Value) {
    let (report, mut response) = (failure.into(), Response::default());
    let logs = Logs::of(|| response = report.render(&Renderer::default(), &Context::new()));
    let shown = format!("{} {:?} {} {report:?}", text(&response), response.headers(), logs.text());
    assert!(!shown.contains(TOKEN), "{shown}");
    let [event] = logs.events().try_into().unwrap();
    assert_eq!(event["service"], "pharmacy");
    (response, event)
}

#[tokio::test]
async fn a_success_is_decoded_and_an_empty_one_is_null() {
    let client = client().build().unwrap();
    let sent = client.get(url(answering(200, "", "[1, 2]").await)).send().await;
    assert_eq!(decode::<Vec<u8>>(&plain(), sent).await.unwrap(), [1, 2]);
    let sent = client.get(url(answering(204, "", "").await)).send().await;
    assert_eq!(decode::<Option<u8>>(&plain(), sent).await.unwrap(), None);
}

#[tokio::test]
async fn a_stall_before_or_inside_the_body_is_a_504() {
    for start in ["", "HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n1"] {
        let request = client().build().unwrap().get(url(stalling_after(start).await));
        let sent = request.timeout(Duration::from_millis(200)).send().await;
        let (response, event) = outcome(decode::<u32>(&pharmacy(), sent).await.unwrap_err());
        assert_eq!(response.status(), 504);
        assert_eq!(json(&response)["title"], "Gateway timeout");
        assert_eq!(event["upstream_kind"], "timeout");
    }
}

#[tokio::test]
async fn broken_connections_and_bodies_are_one_503_that_the_log_tells_apart() {
    let (_held, refused) = refusing();
    for (port, kind) in [
        (refused, "connection"),
        (sending("").await, "connection"),
        (sending("not HTTP\r\n\r\n").await, "connection"),
        (sending("HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n1").await, "connection"),
        (answering(200, "", "<html>").await, "decode"),
        (answering(200, "", &format!("\"{TOKEN}\"")).await, "decode"),
        (answering(200, "content-encoding: gzip\r\n", "this is no gzip stream").await, "decode"),
    ] {
        let (response, event) = outcome(fail(&pharmacy(), port).await);
        assert_eq!(response.status(), 503);
        assert_eq!(json(&response)["title"], "Service unavailable");
        assert_eq!(json(&response)["detail"], "Backend Service Outage");
        assert_eq!(event["upstream_kind"], kind, "{event}");
    }
}

/// No TLS library is built for the tests, so the connector fails as those libraries do.
#[tokio::test]
async fn a_connector_that_fails_its_handshake_is_a_tls_failure() {
    use std::io::{Error, ErrorKind};

    for (kind, message, expected) in [
        (ErrorKind::InvalidData, "received corrupt message of type InvalidContentType", Kind::Tls),
        (ErrorKind::Other, "error:0A000086:SSL routines::certificate verify failed", Kind::Tls),
        (ErrorKind::ConnectionReset, "connection reset by peer", Kind::Connection),
    ] {
        let (_held, port) = refusing();
        let layer = tower::util::MapErrLayer::new(move |_| {
            tower::BoxError::from(Error::new(kind, message))
        });
        let sent = client().connector_layer(layer).build().unwrap().get(url(port)).send().await;
        let failure = decode::<u32>(&plain(), sent).await.unwrap_err();
        assert_eq!(failure.kind(), expected);
        assert_eq!(outcome(failure).0.status(), 503);
    }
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
async fn a_status_that_reqwest_made_an_error_is_still_mapped() {
    let sent = client().build().unwrap().get(url(answering(404, "", "").await)).send().await;
    let failure = decode::<u32>(&pharmacy(), sent.unwrap().error_for_status()).await.unwrap_err();
    assert_eq!(json(&outcome(failure).0)["code"], "no_prescription");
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
            Report::internal(passed()),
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

#[tokio::test]
async fn a_request_that_cannot_be_built_is_our_own_500() {
    let client = client().build().unwrap();
    let (_held, port) = refusing();
    for request in [
        client.get(format!("/stock?token={TOKEN}")),
        client.get(url(port).replace("http:", "ftp:")),
        client.get(url(port)).header("authorization", format!("{TOKEN}\n")),
        client.get(url(port)).header("no spaces", TOKEN),
    ] {
        let failure = decode::<u32>(&pharmacy(), request.send().await).await.unwrap_err();
        assert_eq!(failure.status(), 500);
        let (response, event) = outcome(failure);
        assert_eq!(json(&response)["code"], "internal_server_error");
        assert_eq!(event["upstream_kind"], "request");
        assert!(event.to_string().contains("builder error"), "{event}");
    }
}

#[tokio::test]
async fn a_redirect_loop_is_a_502() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let port = listener.local_addr().unwrap().port();
    let to_itself = move || async move { axum::response::Redirect::temporary(&url(port)) };
    tokio::spawn(axum::serve(listener, axum::Router::new().fallback(to_itself)).into_future());

    let (response, event) = outcome(fail(&pharmacy(), port).await);
    assert_eq!(json(&response)["code"], "bad_gateway");
    assert_eq!(event["upstream_kind"], "redirect");
}

/// reqwest makes such an error when an `https_only` client is redirected to plain HTTP.
#[tokio::test]
async fn the_url_inside_a_refused_redirect_is_not_logged() {
    let policy = reqwest::redirect::Policy::custom(|attempt| {
        let refusal = client().build().unwrap().get("relative").build().unwrap_err();
        let refusal = refusal.with_url(attempt.url().clone());
        attempt.error(refusal)
    });
    let port = answering(302, &format!("location: /next?token={TOKEN}\r\n"), "").await;
    let sent = client().redirect(policy).build().unwrap().get(url(port)).send().await;
    let (response, _) = outcome(decode::<u32>(&plain(), sent).await.unwrap_err());
    assert_eq!(response.status(), 502);
}

#[tokio::test]
async fn reqwests_own_decoding_error_does_not_quote_the_body() {
    let port = answering(200, "", &format!("\"{TOKEN}\"")).await;
    let response = client().build().unwrap().get(url(port)).send().await.unwrap();
    let error = response.json::<u32>().await.unwrap_err();
    let (_, event) = outcome(decode::<u32>(&plain(), Err(error)).await.unwrap_err());
    assert_eq!(event["upstream_kind"], "decode");
}

#[tokio::test]
async fn a_huge_body_is_not_read_further() {
    let (tell, was_cut_off) = tokio::sync::oneshot::channel();
    let port = serving(async move |mut stream| {
        let mut written = stream.write_all(b"HTTP/1.1 500 X\r\n\r\n").await;
        let megabyte = vec![b'x'; 1 << 20];
        for _ in 0..256 {
            written = written.and(stream.write_all(&megabyte).await);
        }
        tell.send(written.is_err()).unwrap();
    });
    assert_eq!(fail(&plain(), port.await).await.original_body().len(), 64 << 10);
    assert!(was_cut_off.await.unwrap());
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
        (Report::internal(failure.clone()), "code=no_prescription status=404"),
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
