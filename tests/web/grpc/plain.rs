//! Statuses that the layer did not make, and what a status cannot carry.

use std::{io, thread};

use error_runtime::tonic_0_14::ErrorLayer;
use error_runtime::{ApiError, CommonError, Context, ErrorRecord, Override, Renderer, Report};
use tonic::{Code, Status};

use super::builder;
use super::server::{CALLS, Running};

fn handle(text: &str) -> Result<String, Status> {
    match text {
        "file" => Ok(std::fs::read_to_string("/no/such/file")?),
        "io" => Err(io::Error::other("MARKER"))?,
        "internal" => Err(Status::internal("MARKER")),
        "data loss" => Err(Status::data_loss("MARKER")),
        "unavailable" => Err(Status::unavailable("MARKER")),
        "denied" => Err(Status::permission_denied("MARKER")),
        "detailed" => Err(Status::with_details(Code::Internal, "MARKER", vec![8, 13].into())),
        "spawned" => Err(thread::spawn(|| Status::from(CommonError::Forbidden)).join().unwrap()),
        "connection" => Err(CommonError::Conflict.with_header("connection", "close"))?,
        "complete" => Err(Report::partial(["row"], Vec::<Report>::new()))?,
        _ => {
            let report = CommonError::Conflict.with_meta("rows", "x".repeat(5000));
            Err(report.with_meta("retryable", true).with_meta("more", "y".repeat(600)))?
        }
    }
}

#[tokio::test]
async fn a_status_that_may_tell_of_internals_keeps_its_code_and_is_logged_once() {
    let server = Running::start(builder(), handle);
    for call in CALLS {
        for (case, code, text) in [
            ("file", Code::NotFound, "(os error 2)"),
            ("io", Code::Unknown, "MARKER"),
            ("internal", Code::Internal, "MARKER"),
            ("data loss", Code::DataLoss, "MARKER"),
            ("unavailable", Code::Unavailable, "MARKER"),
        ] {
            let status = server.fail(call, case, "de").await;
            assert_eq!(
                (status.code(), status.message()),
                (code, "Something went wrong on our side")
            );
            let record = ErrorRecord::from(&status);
            assert_eq!(record.detail(), "Bei uns ist ein Fehler aufgetreten");
            assert_eq!(record.status(), if code == Code::Unavailable { 503 } else { 500 });
            let [event] = &server.logged()[..] else { panic!("{call:?} {case}") };
            assert_eq!(event.text.matches(text).count(), 1, "{event:?}");
            assert_eq!(status.metadata().get("x-request-id").unwrap(), &event.request_id);
        }
    }
}

#[tokio::test]
async fn any_other_status_is_sent_as_written() {
    let hiding = Running::start(builder(), handle);
    let passing = Running::start_with(builder(), ErrorLayer::pass_plain_statuses, handle);
    for call in CALLS {
        for (server, case) in [(&hiding, "denied"), (&hiding, "detailed"), (&passing, "internal")] {
            assert_eq!(server.fail(call, case, "en").await.message(), "MARKER");
            assert!(server.logged().is_empty());
        }
    }
}

#[tokio::test]
async fn a_status_from_another_task_gets_the_layers_renderer_and_the_calls_language() {
    let hidden = Override::new().status(404);
    let server = Running::start(builder().override_code("forbidden", hidden), handle);
    for call in CALLS {
        let status = server.fail(call, "spawned", "de").await;
        assert_eq!(status.code(), Code::NotFound, "{call:?}");
        assert_eq!(ErrorRecord::from(&status).language(), Some("de"));
        let [event] = &server.logged()[..] else { panic!("{call:?}") };
        assert_eq!(event.status, 404);
    }
}

#[tokio::test]
async fn what_a_status_cannot_carry_is_left_out_or_named() {
    let server = Running::start(builder(), handle);
    for call in CALLS {
        let status = server.fail(call, "connection", "en").await;
        assert_eq!(status.code(), Code::AlreadyExists, "{status:?}");

        let record = ErrorRecord::from(server.fail(call, "meta", "en").await);
        let names: Vec<&str> = record.meta().iter().map(|(name, _)| name).collect();
        assert_eq!(names, ["more", "retryable"]);
        assert_eq!(record.truncated_params(), ["error-meta"]);
        server.logged();

        assert_eq!(server.fail(call, "complete", "en").await.code(), Code::Internal);
        let [event] = &server.logged()[..] else { panic!("{call:?}") };
        assert!(event.text.contains("`Report::partial` with no errors"), "{event:?}");
    }
}

#[test]
fn a_record_with_many_parameters_is_sent_on_in_proportionate_work() {
    let renderer = Renderer::builder().params(true).build().unwrap();
    let layer = ErrorLayer::new(renderer.clone(), "shop.example");
    let google = renderer.with_format(error_runtime::format::Google::new("shop.example"));
    let params: serde_json::Map<_, _> =
        (0..20_000).map(|n| (format!("p{n}"), "1".into())).collect();
    let body = serde_json::json!({ "code": "odd", "message": "Odd", "params": params }).to_string();
    let status = error_runtime::StatusCode::CONFLICT;
    let record = ErrorRecord::from_response(status, &Default::default(), body);

    let response = record.clone().into_report().render(&google, &Context::new());
    let read = ErrorRecord::from_response(status, response.headers(), response.body());
    assert_eq!(read.params(), record.params());
    let sent = ErrorRecord::from(layer.status(record.into_report(), &Context::new()));
    assert_eq!(sent.code(), "odd");
    assert!(sent.params().iter().all(|(_, json)| json == "\"1\""));
}
