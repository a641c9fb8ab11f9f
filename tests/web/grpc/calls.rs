//! What a caller gets, and what is logged.

use std::io;
use std::time::Duration;

use error_runtime::http::{Request, Response};
use error_runtime::tonic_0_14::ErrorLayer;
use error_runtime::upstream::{Kind, Service};
use error_runtime::{CommonError, ErrorRecord, Override, Renderer, Report, StatusCode, Violation};
use tonic::{Code, Status};
use tonic_types::StatusExt;
use tower::{BoxError, Layer, ServiceExt, service_fn};

use super::server::{CALLS, Running};
use super::{SeatError, builder};
use crate::support::Logs;

fn handle(text: &str) -> Result<String, Status> {
    match text {
        "taken" => Err(SeatError::SeatTaken { number: 3 })?,
        "pin" => Err(SeatError::WrongPin { pin: "MARKER".into() })?,
        "internal" => Err(SeatError::Database)?,
        "panic" => panic!("MARKER"),
        "foreign" => Err(Report::internal(io::Error::other("MARKER")))?,
        "common" => Err(CommonError::Forbidden)?,
        "upstream" => Err(Service::new("stock").failure(Kind::Timeout, "MARKER"))?,
        "invalid" => Err(Report::validation([Violation::new("blank").field("tags").index(2)]))?,
        "own" => {
            let _unsent = Status::from(CommonError::NotFound);
            Err(Status::not_found("my own words"))
        }
        "recovered" => {
            let _unsent = Status::from(SeatError::Database);
            Ok("fine".into())
        }
        "first of two" => {
            let first = Status::from(CommonError::Conflict);
            let _unsent = Status::from(CommonError::NotFound);
            Err(first)
        }
        "saved locale" => {
            error_runtime::web::set_locale("ja");
            Err(SeatError::SeatTaken { number: 3 })?
        }
        _ => Err(Report::from_status(text.parse::<StatusCode>().unwrap()))?,
    }
}

#[tokio::test]
async fn a_status_has_its_details_in_the_callers_language() {
    let server = Running::start(builder(), handle);
    for call in CALLS {
        let metadata = [("accept-language", "de-CH"), ("x-request-id", "r-1")];
        let status = server.call(call, "taken", &metadata).await.unwrap_err();
        assert_eq!(status.code(), Code::FailedPrecondition);
        assert_eq!(status.message(), "Seat 3 is taken");
        assert_eq!(status.metadata().get("x-request-id").unwrap(), "r-1");
        assert_eq!(status.metadata().get("retry-after").unwrap(), "7");
        assert!(!format!("{status:?}").contains("ticket"), "{status:?}");

        let details = status.check_error_details().unwrap();
        let info = details.error_info().unwrap();
        assert_eq!([&info.reason, &info.domain], ["SEAT_TAKEN", "shop.example"]);
        assert_eq!([&info.metadata["error-code"], &info.metadata["number"]], ["seat_taken", "3"]);
        let localized = details.localized_message().unwrap();
        assert_eq!([&localized.locale, &localized.message], ["de", "Platz 3 ist besetzt"]);
        assert_eq!(details.retry_info().unwrap().retry_delay, Some(Duration::from_secs(7)));
        assert_eq!(details.help().unwrap().links[0].url, "https://shop.example/seat_taken");
        assert_eq!(details.request_info().unwrap().request_id, "r-1");
        assert!(details.bad_request().is_none() && details.debug_info().is_none());

        let [event] = &server.logged()[..] else { panic!("not one event for {call:?}") };
        assert_eq!((&*event.code, event.status, &*event.request_id), ("seat_taken", 409, "r-1"));

        let status = server.fail(call, "saved locale", "de").await;
        assert_eq!(status.get_details_localized_message().unwrap().locale, "ja");
        server.logged();
    }
}

#[tokio::test]
async fn a_violation_has_its_field_rule_and_both_texts() {
    let server = Running::start(builder(), handle);
    let record_in = |language| {
        let report = Report::validation([Violation::new("blank")]);
        let context = error_runtime::Context::new().accept_language(language);
        builder().build().unwrap().record(&report, &context)
    };
    for call in CALLS {
        let status = server.fail(call, "invalid", "de").await;
        assert_eq!(status.code(), Code::InvalidArgument);
        let violation = &status.get_details_bad_request().unwrap().field_violations[0];
        assert_eq!(violation.field, "tags[2]");
        assert_eq!(violation.description, record_in("en").violations()[0].message().unwrap());

        let record = ErrorRecord::from(status);
        assert_eq!(record.status(), 422);
        assert_eq!(record.violations()[0].code(), "blank");
        assert_eq!(record.violations()[0].message(), record_in("de").violations()[0].message());
    }
}

#[tokio::test]
async fn each_http_status_has_its_code_and_comes_back() {
    let server = Running::start(builder(), handle);
    let table: [(&[u16], Code); 13] = [
        (&[400, 413, 415, 422], Code::InvalidArgument),
        (&[401], Code::Unauthenticated),
        (&[403], Code::PermissionDenied),
        (&[404, 410], Code::NotFound),
        (&[409], Code::AlreadyExists),
        (&[416], Code::OutOfRange),
        (&[429], Code::ResourceExhausted),
        (&[499], Code::Cancelled),
        (&[405, 501], Code::Unimplemented),
        (&[502, 503], Code::Unavailable),
        (&[408, 504], Code::DeadlineExceeded),
        (&[402, 412, 418], Code::FailedPrecondition),
        (&[500, 507], Code::Internal),
    ];
    for (statuses, code) in table {
        for http in statuses {
            let status = server.fail(CALLS[0], &http.to_string(), "en").await;
            assert_eq!(status.code(), code, "{http}");
            assert_eq!(ErrorRecord::from(status).status(), *http);
        }
    }
}

#[tokio::test]
async fn an_internal_text_is_in_no_status_and_once_in_the_log() {
    let server = Running::start(builder(), handle);
    for call in CALLS {
        for (text, code) in [
            ("internal", Code::Internal),
            ("panic", Code::Internal),
            ("foreign", Code::Internal),
            ("upstream", Code::DeadlineExceeded),
        ] {
            let status = server.fail(call, text, "de").await;
            assert_eq!(status.code(), code, "{text} in {call:?}");
            assert!(!format!("{status:?}").contains("MARKER"), "{status:?}");
            assert_eq!(status.get_details_localized_message().unwrap().locale, "de");
            let [event] = &server.logged()[..] else { panic!("not one event for {text}") };
            assert_eq!(event.text.matches("MARKER").count(), 1, "{event:?}");
            assert_eq!(status.get_details_request_info().unwrap().request_id, event.request_id);
        }
        assert_eq!(server.fail(call, "pin", "en").await.message(), "MARKER is wrong");
        let [event] = &server.logged()[..] else { panic!("not one event") };
        assert!(!event.text.contains("MARKER"), "{event:?}");
    }
}

#[tokio::test]
async fn only_the_failure_that_is_sent_is_logged() {
    let server = Running::start(builder(), handle);
    for call in CALLS {
        let own = server.fail(call, "own", "de").await;
        assert_eq!((own.code(), own.message()), (Code::NotFound, "my own words"));
        assert!(own.details().is_empty() && own.metadata().get("x-request-id").is_none());
        assert_eq!(server.call(call, "recovered", &[]).await.unwrap(), "fine");

        assert_eq!(server.fail(call, "first of two", "de").await.code(), Code::AlreadyExists);
        let codes: Vec<String> = server.logged().into_iter().map(|event| event.code).collect();
        assert_eq!(codes, ["conflict"]);
    }
}

#[tokio::test]
async fn overrides_and_rules_apply() {
    let hidden = Override::new().status(404).code("gone").header("x-reason", "hidden");
    let builder = builder()
        .override_code("forbidden", hidden)
        .rule(|_: &io::Error| Some(CommonError::ServiceUnavailable.into()));
    let server = Running::start(builder, handle);
    for call in CALLS {
        let status = server.fail(call, "common", "en").await;
        assert_eq!(status.code(), Code::NotFound);
        assert_eq!(status.get_details_error_info().unwrap().reason, "GONE");
        assert_eq!(status.metadata().get("x-reason").unwrap(), "hidden");
        assert_eq!(server.fail(call, "foreign", "en").await.code(), Code::Unavailable);
    }
}

#[tokio::test]
async fn the_error_of_an_inner_layer_becomes_a_status() {
    let errors: [(BoxError, Code); 3] = [
        (Box::new(Status::aborted("mine")), Code::Aborted),
        (Box::new(Report::from(CommonError::Forbidden)), Code::PermissionDenied),
        ("MARKER".into(), Code::Internal),
    ];
    for (error, code) in errors {
        let mut error = Some(error);
        let inner =
            service_fn(|_| std::future::ready(Err::<Response<String>, _>(error.take().unwrap())));
        let service = ErrorLayer::new(Renderer::default(), "shop.example").layer(inner);
        let response = service.oneshot(Request::new(())).await.unwrap();
        let status = Status::from_header_map(response.headers()).unwrap();
        assert_eq!(status.code(), code);
        assert!(!format!("{status:?}").contains("MARKER"));
    }
}

#[test]
fn outside_the_layer_a_failure_is_logged_at_once() {
    let logs = Logs::of(|| {
        let status = Status::from(SeatError::Database);
        assert_eq!(status.code(), Code::Internal);
        assert!(status.metadata().is_empty());
    });
    assert_eq!(logs.events().len(), 1);
}
