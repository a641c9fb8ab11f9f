//! What the default renderer keeps out of a body and out of the log, and what `decode` will not guess.

use std::error::Error;
use std::io;
use std::sync::{Arc, Mutex};

use error_runtime::http::HeaderMap;
use error_runtime::{
    ApiError, CommonError, Context, ErrorRecord, Renderer, Report, StatusCode, Violation, catalog,
};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::fixtures::{body, every_format, written};
use crate::support::Logs;

const PIN: &str = "zq9x";

#[derive(Debug, thiserror::Error, ApiError)]
#[error("pin {0}")]
#[api_error(status = 401, untranslated)]
struct WrongPin(#[api_error(sensitive)] &'static str);

fn event_of(report: &Report, renderer: &Renderer) -> Value {
    let [event] = &Logs::of(|| report.log(renderer, &Context::new())).events()[..] else {
        panic!()
    };
    event.clone()
}

#[test]
fn a_variant_does_not_inherit_a_display_that_may_tell_too_much() {
    #[derive(Debug, thiserror::Error, ApiError)]
    #[api_error(display, status = 400)]
    enum Shop {
        #[error("database: {0}")]
        #[api_error(status = 500)]
        Db(io::Error),
        #[error("down: {0}")]
        #[api_error(like = CommonError::BadGateway)]
        Down(String),
        #[error("pin {0}")]
        Pin(#[api_error(sensitive)] &'static str),
        #[error("nested: {0:?}")]
        Nested(Vec<WrongPin>),
        #[error("any: {0}")]
        Any(anyhow::Error),
        #[error("closed for the night")]
        #[api_error(status = 503)]
        Closed,
        #[error("asked for: {0}")]
        #[api_error(status = 500, display)]
        Asked(u8),
    }

    let renderer = Renderer::default();
    // The second round fills in templates.
    for _ in 0..2 {
        for (error, detail) in [
            (Shop::Db(io::Error::other("db-7")), "Internal Server Error"),
            (Shop::Down("db-7".into()), "Bad gateway"),
            (Shop::Pin(PIN), "Bad Request"),
            (Shop::Nested(vec![WrongPin(PIN)]), "Bad Request"),
            (Shop::Any(WrongPin(PIN).into()), "Bad Request"),
            (Shop::Any(anyhow::anyhow!("no shelf")), "any: no shelf"),
            (Shop::Closed, "closed for the night"),
            (Shop::Asked(7), "asked for: 7"),
        ] {
            assert_eq!(body(error, &renderer)["detail"], detail);
        }
    }
}

#[test]
fn all_that_a_function_makes_of_a_secret_is_hidden_in_the_log() {
    #[derive(Debug, ApiError)]
    #[api_error(with = refuse)]
    struct Mapped(#[api_error(sensitive)] &'static str);

    fn refuse(pin: &str) -> Report {
        let report = CommonError::Conflict.with_pointer(pin).with_parameter(pin).with_link(pin);
        report
            .with_code(pin)
            .with_log_field("pin", pin)
            .with_log_field(pin, 1)
            .with_cause(pin.to_owned())
    }

    for renderer in every_format(Renderer::builder()) {
        let report = || Mapped(PIN).with_log_field("till", 3);
        assert!(written(report(), &renderer, &Context::new()).contains(PIN));
        for report in [report(), Report::batch([report()])] {
            let logged = format!("{} {report} {report:?}", event_of(&report, &renderer));
            assert!(!logged.to_lowercase().contains(PIN) && logged.contains("till"), "{logged}");
        }
    }
}

#[test]
fn a_secret_is_found_behind_an_alias_and_a_type_parameter() {
    type Rows = Vec<(WrongPin, usize)>;

    #[derive(Debug, ApiError)]
    #[api_error(status = 400, untranslated)]
    struct Aliased(Rows);

    #[derive(Debug, ApiError)]
    #[api_error(status = 400, untranslated)]
    struct Failed<E: std::fmt::Debug>(E);

    let reports = [
        Report::from(Aliased(vec![(WrongPin(PIN), 7)])),
        Failed(WrongPin(PIN)).into(),
        Failed(anyhow::Error::new(WrongPin(PIN))).into(),
    ];
    for report in reports {
        let event = event_of(&report, &Renderer::default());
        assert!(!event.to_string().contains(PIN), "{event}");
    }
    assert_eq!(
        event_of(&Failed("no secret").into(), &Renderer::default())["error"],
        "Failed(\"no secret\")"
    );
}

#[test]
fn a_code_and_a_body_stay_on_one_line_and_within_the_limit() {
    let forged = "x\n[ERROR] forged";
    let from_upstream = json!({ "code": forged, "message": "M" }).to_string();
    let record = ErrorRecord::from_response(StatusCode::CONFLICT, &HeaderMap::new(), from_upstream);
    let raw = RawValue::from_string("[1,\n2]".to_owned()).unwrap();
    for report in [
        CommonError::Conflict.with_code(forged),
        record.into_report(),
        CommonError::Conflict.with_meta("rows", raw),
        CommonError::Conflict.with_code("c".repeat(7 << 20)),
    ] {
        let seen = Arc::new(Mutex::new(String::new()));
        let in_hook = Arc::clone(&seen);
        let renderer = Renderer::builder().max_log_bytes(1000).on_failure(move |event| {
            *in_hook.lock().unwrap() = format!("{} {}", event.code(), event.body());
        });
        let event = event_of(&report, &renderer.build().unwrap());
        let texts =
            ["message", "code", "body"].map(|name| event[name].as_str().unwrap_or_default());
        for text in texts.into_iter().chain([seen.lock().unwrap().as_str()]) {
            assert!(!text.contains('\n') && text.len() < 2100, "{text:.200}");
        }
    }
}

#[test]
fn a_very_large_or_small_float_has_the_short_form() {
    #[derive(Debug, PartialEq, ApiError)]
    #[api_error(status = 400, untranslated, decode)]
    struct Odd(#[api_error(param)] f64, #[api_error(param)] Vec<f32>);

    let renderer = Renderer::builder().params(true).build().unwrap();
    for (number, json) in
        [(f64::MAX, "1.7976931348623157e308"), (1e42, "1e42"), (-5e-324, "-5e-324"), (0.5, "0.5")]
    {
        let error = Odd(number, vec![f32::MAX]);
        let response = error.render(&renderer, &Context::new());
        let record =
            ErrorRecord::from_response(response.status(), response.headers(), response.body());
        assert_eq!(record.params().json("arg0"), Some(json));
        assert_eq!(record.params().json("arg1"), Some("[3.4028235e38]"));
        assert_eq!(record.decode(), Some(error));
    }
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode, untranslated)]
enum Remote {
    #[api_error(status = 404, code = "not_found")]
    NotFound,
    #[api_error(status = 410)]
    Gone,
    #[api_error(status = 429)]
    Slow(#[api_error(header = "Retry-After")] u32),
    #[api_error(status = 503)]
    Busy(#[api_error(header = "retry-after")] Option<String>),
}

#[test]
fn retry_after_is_read_from_the_record() {
    let date = "Wed, 21 Oct 2015 07:28:00 GMT";
    for error in [Remote::Slow(30), Remote::Busy(None), Remote::Busy(Some(date.into()))] {
        let response = error.render(&Renderer::default(), &Context::new());
        let record =
            ErrorRecord::from_response(response.status(), response.headers(), response.body());
        assert_eq!(record.decode(), Some(error));
    }
    let response = Remote::Slow(30).render(&Renderer::default(), &Context::new());
    let stripped =
        ErrorRecord::from_response(response.status(), &HeaderMap::new(), response.body());
    assert_eq!(stripped.decode::<Remote>(), None);
}

#[test]
fn a_proxys_page_decodes_only_as_a_common_error_even_once_it_is_stored() {
    for status in [StatusCode::NOT_FOUND, StatusCode::GONE] {
        let page = ErrorRecord::from_response(status, &HeaderMap::new(), "<html>");
        let stored: ErrorRecord = serde_json::from_str(&json!(page).to_string()).unwrap();
        let resent = Renderer::default().record(&page.clone().into_report(), &Context::new());
        let from_grpc = ErrorRecord::from(tonic::Status::not_found("no route"));
        for record in [page, stored, resent, from_grpc] {
            assert_eq!(record.decode::<Remote>(), None);
            assert_eq!(record.decode::<CommonError>().is_some(), record.status() == 404);
        }
    }
    assert_eq!(
        Renderer::default().record(&Remote::Gone, &Context::new()).decode(),
        Some(Remote::Gone)
    );
}

#[test]
fn a_gateway_passes_violations_on() {
    let renderer = Renderer::default();
    let received = renderer.record(
        &Report::validation([Violation::new("blank").field("tags").index(2)]),
        &Context::new(),
    );
    let passed = renderer.record(&received.decode_report::<Remote>().unwrap(), &Context::new());
    assert_eq!(passed, received);
    assert!(
        renderer
            .record(&CommonError::Conflict, &Context::new())
            .decode_report::<Remote>()
            .is_none()
    );
}

#[test]
fn a_result_with_no_errors_is_no_error_and_one_that_is_too_large_says_so() {
    let alone = Report::batch([Report::partial(["row"], Vec::<Report>::new())]);
    let event = event_of(&alone, &Renderer::default());
    assert_eq!(event["status"], 500);
    assert!(
        event["error"].as_str().unwrap().contains("`Report::partial` with no errors"),
        "{event}"
    );

    let response = Report::partial("x".repeat(9 << 20), [CommonError::Conflict])
        .render(&Renderer::default(), &Context::new());
    let record = ErrorRecord::from_response(response.status(), response.headers(), response.body());
    assert_eq!((record.status().as_u16(), record.code()), (207, "response_too_large"));
}

#[test]
fn content_language_is_bounded() {
    let item = |n| json!({ "status": 409, "code": "c", "title": "T", "detail": "D", "language": format!("en-x-{n}") });
    let mut stored = item(0);
    stored["version"] = 1.into();
    stored["items"] = (0..10_000).map(item).collect();
    let record: ErrorRecord = serde_json::from_value(stored).unwrap();
    let response = record.into_report().render(&Renderer::default(), &Context::new());
    let languages = response.headers()["content-language"].to_str().unwrap();
    assert!(languages.starts_with("en-x-0, en-x-1, ") && languages.len() < 300, "{languages:.400}");
}

#[test]
fn an_overlay_is_checked_against_the_registered_types() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let build = || Renderer::builder().overlay_dir(folder.path()).build();
    std::fs::write(folder.path().join("nl.ftl"), "not-an-admin = Geen beheerder")?;
    let (renderer, dutch) = (build()?, Context::new().accept_language("nl"));
    assert_eq!(
        renderer.record(&crate::fixtures::SearchError::NotAnAdmin, &dutch).detail(),
        "Geen beheerder"
    );
    assert_eq!(renderer.record(&CommonError::NotFound, &dutch).language(), Some("nl"));

    std::fs::write(folder.path().join("nl.ftl"), "not-an-admin = Geen { $name }")?;
    assert!(
        build()
            .unwrap_err()
            .to_string()
            .contains("`$name`, which is not a parameter of `NotAnAdmin`")
    );
    Ok(())
}

#[test]
fn a_setting_that_cannot_work_fails_the_build() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 400, untranslated, detail = "{ SHOUT($arg0) }")]
    struct Loud(&'static str);

    let fault = Renderer::builder().default_language("ko").build().unwrap_err();
    assert!(fault.to_string().contains("the default language `ko` is not among"), "{fault}");
    let fault = Renderer::builder().catalog(catalog![Loud]).build().unwrap_err();
    assert!(fault.to_string().contains("calls `SHOUT()`, which is not registered"), "{fault}");
    let renderer =
        Renderer::builder().catalog(catalog![Loud]).function("SHOUT", |_, _| "HEY".into());
    assert_eq!(body(Loud("hey"), &renderer.build().unwrap())["detail"], "HEY");
}
