use std::time::Duration;

use error_runtime::{ErrorRecord, Renderer, Report};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{assert_every_digit, recorded, ticket_taken};

/// Every member of version 1. Later releases must open it, so it is never edited.
const VERSION_1: &str = include_str!("records-v1.json");

fn stored() -> Value {
    json!({ "version": 1, "status": 409, "code": "taken", "title": "Conflict", "detail": "Taken" })
}

fn fault_with(name: &str, value: Value) -> String {
    let mut document = stored();
    document[name] = value;
    serde_json::from_value::<ErrorRecord>(document).unwrap_err().to_string()
}

#[test]
fn version_1_opens_whole() {
    let records: [ErrorRecord; 2] = serde_json::from_str(VERSION_1).unwrap();
    assert_eq!(json!(records), serde_json::from_str::<Value>(VERSION_1).unwrap());

    let [ticket, partial] = records;
    assert_eq!(ticket.to_string(), "409 ticket_taken");
    assert_eq!((ticket.title(), ticket.detail()), ("Conflict", "Taken"));
    assert_eq!(ticket.link(), Some("https://shop.example/taken"));
    assert_eq!((ticket.pointer(), ticket.parameter()), (Some("/ticket"), Some("ticket")));
    assert_eq!(ticket.params().get("id"), Some(u128::MAX));
    assert_eq!(ticket.params().get("share"), Some(0.5));
    assert_eq!(ticket.truncated_params(), ["debts"]);
    assert_eq!(ticket.meta().get("serial"), Some(1_u128 << 64));
    assert_eq!(
        (ticket.is_retryable(), ticket.retry_after()),
        (true, Some(Duration::from_secs(30)))
    );

    assert_eq!((partial.data(), partial.omitted_items()), (Some([1, 2]), 2));
    assert_eq!(partial.language(), Some("en"));
    let [broken, invalid] = partial.items() else { panic!() };
    assert_eq!((broken.code(), invalid.omitted_violations()), ("104", 4));
    let [tags, page, shop] = invalid.violations() else { panic!() };
    assert_eq!((tags.message(), tags.resource()), (Some("Too long"), Some("Book")));
    assert_eq!((tags.pointer(), tags.field()), (Some("/tags/2"), Some("tags[2]")));
    assert_eq!(tags.rejected_value(), Some("abc".to_owned()));
    assert_eq!((page.parameter(), page.params().get("max")), (Some("page"), Some(1000.0)));
    assert_eq!(shop.header(), Some("x-shop"));
}

#[test]
fn every_digit_survives_a_value_and_a_tagged_enum() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "state")]
    enum Job {
        Failed { error: ErrorRecord },
    }

    let error = recorded(ticket_taken(), &Renderer::default());
    let text = serde_json::to_value(Job::Failed { error: error.clone() }).unwrap().to_string();
    let Job::Failed { error: again } = serde_json::from_str(&text).unwrap();
    assert_every_digit(&again);
    assert_eq!(again, error);
}

#[test]
fn nothing_of_a_cause_or_of_another_header_is_stored() {
    let report = Report::internal("zq9").with_header("x-a", "zq9").with_log_field("b", "zq9");
    let text = serde_json::to_string(&recorded(report, &Renderer::default())).unwrap();
    assert!(text.starts_with(r#"{"version":1,"status":500,"#), "{text}");
    assert!(!text.contains("zq9"), "{text}");
}

#[test]
fn unknown_members_are_passed_over() {
    let mut document = stored();
    document["later"] = json!({ "a": [1] });
    assert_eq!(json!(serde_json::from_value::<ErrorRecord>(document).unwrap()), stored());
}

#[test]
fn a_newer_version_is_named_whatever_its_shape() {
    let fault = serde_json::from_str::<ErrorRecord>(r#"{"status":"teapot","version":2}"#);
    let fault = fault.unwrap_err().to_string();
    assert!(fault.contains("has version 2") && fault.contains("update error-runtime"), "{fault}");
}

#[test]
fn a_damaged_record_says_what_is_wrong() {
    assert!(fault_with("version", Value::Null).starts_with("not an error record"));
    assert!(fault_with("status", json!(42)).ends_with("42 is not an HTTP status"));
    assert!(fault_with("data_json", json!("1,\"admin\":1")).contains("`data_json` is not JSON"));
    assert!(fault_with("meta_json", json!({ "a": "}" })).contains("\"a\" is not JSON"));
    assert!(fault_with("items", json!([{}])).contains("missing field `status`"));
    assert!(serde_json::from_str::<ErrorRecord>(&"[".repeat(100_000)).is_err());
}
