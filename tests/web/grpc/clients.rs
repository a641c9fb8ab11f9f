//! A status as a record and as an upstream failure.

use std::collections::HashMap;
use std::time::Duration;

use error_runtime::tonic_0_14::{ErrorLayer, upstream};
use error_runtime::upstream::{Kind, Service};
use error_runtime::{ApiError, CommonError, Context, ErrorRecord, Report, Violation};
use fastrand::Rng;
use tonic::{Code, Status};
use tonic_types::{ErrorDetails, StatusExt};

use super::server::{CALLS, Call, Running};
use super::{SeatError, builder};

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Mapped {
    #[api_error(status = 409, upstream_code = "seat_taken")]
    SeatGone,
    #[api_error(status = 429, upstream_code = "QUOTA_SPENT")]
    Throttled,
    #[api_error(status = 409, upstream_code = "ABORTED")]
    Interrupted,
    #[api_error(status = 404, upstream_status = 410)]
    Removed,
}

fn taken(_: &str) -> Result<String, Status> {
    Err(SeatError::SeatTaken { number: 3 })?
}

fn status_of(error: impl Into<Report>) -> Status {
    ErrorLayer::new(builder().build().unwrap(), "shop.example").status(error, &Context::new())
}

fn foreign() -> Status {
    let metadata = HashMap::from([("zone".to_owned(), "12".to_owned())]);
    let mut details = ErrorDetails::with_error_info("QUOTA_SPENT", "other.example", metadata);
    details.set_retry_info(Some(Duration::from_millis(1500)));
    details.add_bad_request_violation("name", "Too long");
    Status::with_error_details(Code::ResourceExhausted, "No quota", details)
}

#[tokio::test]
async fn a_gateway_passes_a_failure_on_in_its_callers_language() {
    let server = Running::start(builder(), taken);
    for call in CALLS {
        let status = server.fail(call, "", "ja").await;
        let record = ErrorRecord::from(&status);
        assert_eq!((record.status().as_u16(), record.language()), (409, Some("ja")));
        assert_eq!(record.detail(), "座席 3 は使用中です");
        assert_eq!(record.retry_after(), Some(Duration::from_secs(7)));
        assert!(record.is_retryable());

        let failure = upstream(&Service::new("seats").errors::<Mapped>(), status);
        assert_eq!(failure.code(), "seat_gone");
        assert_eq!(failure.record().unwrap(), record);
        let error: SeatError = record.decode().unwrap();
        let context = Context::new().accept_language("de");
        let response = error.render(&builder().build().unwrap(), &context);
        assert_eq!(crate::support::json(&response)["detail"], "Platz 3 ist besetzt");
    }
}

#[test]
fn a_text_that_reads_as_json_stays_text() {
    let texts = ["", "12", "null", "true", "[1]", "\"a\"", " 1", "{\"a\":1}", "a,b", "日本"];
    for text in texts {
        for name in [None, Some(text.to_owned())] {
            let error = SeatError::BadNote { text: text.into(), name };
            let status = status_of(error.clone());
            assert_eq!(status.get_details_error_info().unwrap().metadata["text"], text);
            assert_eq!(ErrorRecord::from(status).decode(), Some(error));
        }
    }
}

#[test]
fn a_batch_has_its_items() {
    let errors = [SeatError::SeatTaken { number: 1 }, SeatError::WrongPin { pin: "1".into() }];
    let record = ErrorRecord::from(status_of(Report::batch(errors.clone())));
    let items: Vec<SeatError> = record.items().iter().filter_map(ErrorRecord::decode).collect();
    assert_eq!(items, errors);
    // A status cannot carry data, so a partial result must not pass for a success.
    let partial = status_of(Report::partial("rows", errors));
    assert_eq!(partial.code(), Code::Unknown);
    assert_eq!(ErrorRecord::from(partial).status(), 500);
}

#[test]
fn another_librarys_status_is_read() {
    let record = ErrorRecord::from(foreign());
    assert_eq!((record.status().as_u16(), record.code()), (429, "QUOTA_SPENT"));
    assert_eq!(record.detail(), "No quota");
    assert_eq!(record.params().json("zone"), Some(r#""12""#));
    assert_eq!(record.retry_after(), Some(Duration::from_secs(2)));
    assert_eq!(record.violations()[0].field(), Some("name"));

    let bare = ErrorRecord::from(Status::not_found("No row"));
    assert_eq!((bare.decode(), bare.detail()), (Some(CommonError::NotFound), "No row"));
}

#[test]
fn a_variant_claims_a_code_a_reason_a_name_or_a_status() {
    let service = Service::new("seats").errors::<Mapped>();
    for (status, code) in [
        (foreign(), "throttled"),
        (Status::aborted("MARKER"), "interrupted"),
        (status_of(CommonError::NotFound.with_status(410)), "removed"),
        (Status::internal("MARKER"), "bad_gateway"),
    ] {
        let failure = upstream(&service, status);
        assert_eq!(failure.code(), code);
        assert!(!format!("{failure} {failure:?}").contains("MARKER"));
        assert!(!format!("{:?}", Status::from(failure)).contains("MARKER"));
    }
}

#[tokio::test]
async fn a_timeout_and_a_broken_connection_have_their_kinds() {
    let service = Service::new("seats");
    let server = Running::start(builder(), taken);
    let late = server.call(Call::Unary, "hang", &[("grpc-timeout", "30m")]).await.unwrap_err();
    // The server may reach the deadline first, and then the status has no source.
    for status in [Status::new(late.code(), late.message()), late] {
        assert_eq!(ErrorRecord::from(&status).status(), 504);
        assert_eq!(upstream(&service, status).kind(), Kind::Timeout);
    }

    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let client = Running::client_of(listener.local_addr().unwrap());
    let hang_up = async { drop(listener.accept().await) };
    let (broken, ()) = tokio::join!(client.fail(Call::Unary, "", "en"), hang_up);
    // A socket that is bound and does not listen refuses, and no one else can take its port.
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let refused =
        Running::client_of(socket.local_addr().unwrap()).fail(Call::Unary, "", "en").await;
    for status in [broken, refused] {
        assert_eq!(ErrorRecord::from(&status).code(), "service_unavailable");
        assert_eq!(upstream(&service, status).kind(), Kind::Connection);
    }
    assert_eq!(upstream(&service, Status::unavailable("busy")).kind(), Kind::Response);
}

#[test]
fn damaged_details_still_give_the_callers_fault() {
    let invalid = Report::validation([Violation::new("blank").field("name")]);
    let batch = Report::batch([invalid, SeatError::SeatTaken { number: 1 }.into()]);
    let whole = status_of(batch).details().to_vec();
    let service = Service::new("seats");
    for seed in 0..2000 {
        let mut random = Rng::with_seed(seed);
        let mut details = whole.clone();
        for _ in 0..random.usize(1..4) {
            details[random.usize(..whole.len())] = random.u8(..);
        }
        if seed % 4 == 0 {
            details.truncate(random.usize(..whole.len()));
        }
        let status = Status::with_details(Code::NotFound, "text", details.into());
        let record = ErrorRecord::from(&status);
        assert!(record.status().is_client_error(), "seed {seed}");
        assert_eq!(
            upstream(&service, status).original_status().unwrap(),
            record.status(),
            "seed {seed}"
        );
    }
    let huge = Status::with_details(Code::NotFound, "text", whole.repeat(1000).into());
    assert!(ErrorRecord::from(huge).items().is_empty());
}
