use std::time::{Duration, SystemTime};

use error_runtime::upstream::Service;
use error_runtime::{ApiError, CommonError, Context, Override, Renderer, Report, StatusCode};

use super::{assert_every_digit, recorded, ticket_taken};
use crate::fixtures::{SearchError, filter, wrong_pin};
use crate::support::Logs;

#[test]
fn it_has_the_callers_text_and_the_parameters() {
    let record = Renderer::default().record(&filter("x"), &Context::new().accept_language("de"));
    assert_eq!((record.status().as_u16(), record.code()), (400, "104"));
    assert_eq!(record.title(), "Filter nicht erlaubt");
    assert_eq!(record.detail(), "Nach „x“ kann nicht gefiltert werden");
    assert_eq!(record.language(), Some("de"));
    assert_eq!(record.params().json("filter"), Some(r#""x""#));

    let record = recorded(ticket_taken(), &Renderer::default());
    assert_every_digit(&record);
    assert!(serde_json::to_string(record.params()).unwrap().contains(&u128::MAX.to_string()));
}

#[test]
fn rules_and_overrides_apply_and_nothing_is_logged() {
    let renderer = Renderer::builder()
        .rule(|_: &std::io::Error| Some(CommonError::NotFound.into()))
        .override_code("not_found", Override::new().status(410).code("gone_for_good"))
        .build()
        .unwrap();
    let report = Report::from(std::io::Error::other("no file"));
    let logs = Logs::of(|| {
        let record = renderer.record(&report, &Context::new());
        assert_eq!(record.to_string(), "410 gone_for_good");
    });
    assert_eq!(logs.text(), "");
    assert_eq!(Logs::of(|| report.log(&renderer, &Context::new())).events().len(), 1);

    let unsized_error: &dyn ApiError = &CommonError::NotFound;
    assert_eq!(renderer.record(unsized_error, &Context::new()).status(), 410);
}

#[test]
fn a_sensitive_parameter_is_kept_only_if_it_is_sent() {
    let record = recorded(wrong_pin(), &Renderer::default());
    assert_eq!(record.params().iter().collect::<Vec<_>>(), [("user", r#""ada""#)]);

    let record = recorded(wrong_pin(), &Renderer::builder().params(true).build().unwrap());
    assert_eq!(record.params().json("pin"), Some(r#""zq9""#));
    assert_eq!(record.to_string(), "401 wrong_pin");
    assert_eq!(format!("{record:?}"), r#"ErrorRecord { status: 401, code: "wrong_pin", .. }"#);
}

#[test]
fn a_cut_parameter_is_named() {
    let renderer = Renderer::builder().max_value_bytes(8).build().unwrap();
    assert_eq!(recorded(filter("far too long"), &renderer).truncated_params(), ["filter"]);
    assert!(recorded(filter("short"), &renderer).truncated_params().is_empty());
}

#[test]
fn meta_says_whether_to_retry_and_else_the_status() {
    let renderer = Renderer::default();
    for status in 400..600 {
        let report = || Report::from_status(StatusCode::from_u16(status).unwrap());
        let by_status = [408, 429, 502, 503, 504].contains(&status);
        assert_eq!(recorded(report(), &renderer).is_retryable(), by_status);
        for (meta, expected) in
            [(serde_json::json!(!by_status), !by_status), ("true".into(), by_status)]
        {
            let record = recorded(report().with_meta("retryable", meta), &renderer);
            assert_eq!(record.is_retryable(), expected, "{status}");
        }
    }
}

#[test]
fn retry_after_is_seconds_or_a_date() {
    let renderer = Renderer::default();
    let delay = |value: &str| {
        recorded(CommonError::Conflict.with_header("retry-after", value), &renderer).retry_after()
    };
    assert_eq!(delay("Sun, 06 Nov 1994 08:49:37 GMT"), Some(Duration::ZERO));
    assert!(delay("Fri, 31 Dec 9999 23:59:59 GMT").unwrap() > Duration::from_secs(1 << 32));
    for value in ["soon", "-1", "+1", "1.5", ""] {
        assert_eq!(delay(value), None, "{value}");
    }
    let half_a_minute = Duration::from_secs(30);
    let outage = Service::new("stock").outage(SystemTime::now(), half_a_minute);
    for report in [Report::from(outage), SearchError::RateLimited { seconds: 30 }.into()] {
        assert_eq!(recorded(report, &renderer).retry_after(), Some(half_a_minute));
    }
}
