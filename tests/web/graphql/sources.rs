//! What each kind of error becomes, wherever it arises.

use std::sync::{Arc, Mutex};

use async_graphql::{Request, Schema};
use error_runtime::async_graphql_7::ErrorExtension;
use error_runtime::{Context, Environment, Override};
use serde_json::{Value, json};

use super::schema::{MARKER, Mutation, Query, SECRET, Subscriptions, Unknown, renderer, schema};
use super::{collect, log_field, run, run_in};
use crate::support::{Counts, Logs};

fn fail(kind: &str) -> Request {
    Request::new(format!("{{ fail(kind: {kind:?}) }}"))
        .data(Context::new().accept_language("de").request_id("7f3a"))
}

#[track_caller]
fn assert_hidden_and_logged_once(case: &str, (sent, logs): (Value, Logs)) {
    let sent = sent.to_string();
    assert!(!sent.contains(MARKER), "{case}: {sent}");
    assert_eq!(sent.matches(r#""status":500"#).count(), 1, "{case}: {sent}");
    assert_eq!(logs.events().len(), 1, "{case}");
    assert_eq!(logs.text().matches(MARKER).count(), 1, "{case}: {}", logs.text());
}

#[test]
fn no_type_sends_its_text() {
    let wrappers = ["", " in arc", " in box", " in anyhow", " in io", " extended"];
    let unknown = wrappers.map(|wrapper| format!("unknown{wrapper}"));
    for kind in unknown.iter().map(String::as_str).chain(["str", "string"]) {
        let (sent, logs) = run(fail(kind));
        let hint = log_field(&logs.events()[0], "hint");
        assert!(hint.as_str().unwrap().contains(".recognize::<E>()"), "{kind}");
        assert_hidden_and_logged_once(kind, (sent, logs));
    }
    for kind in ["internal report", "panic"] {
        let (sent, logs) = run(fail(kind));
        assert_eq!(log_field(&logs.events()[0], "hint"), Value::Null);
        assert_hidden_and_logged_once(kind, (sent, logs));
    }
}

#[test]
fn no_place_sends_an_errors_text() {
    let mutation = r#"mutation { fail(kind: "unknown") }"#;
    for query in ["{ nullable }", "{ list }", "{ guarded }", "{ added }", mutation] {
        assert_hidden_and_logged_once(query, run(query));
        assert_hidden_and_logged_once(query, collect(schema(renderer()).execute_stream(query)));
    }
    for field in [
        r#"setUp(kind: "unknown")"#,
        r#"setUp(kind: "panic")"#,
        r#"items(kind: "unknown")"#,
        r#"items(kind: "panic")"#,
        "guarded",
    ] {
        let query = format!("subscription {{ {field} }}");
        assert_hidden_and_logged_once(field, collect(schema(renderer()).execute_stream(query)));
    }
}

#[test]
fn a_recognized_type_is_translated_in_any_wrapper() {
    let schema = schema(renderer().params(true));
    let expected = json!([{
        "message": "Platz 7 ist besetzt",
        "locations": [{ "line": 1, "column": 3 }],
        "path": ["fail"],
        "extensions": {
            "code": "seat_taken", "status": 409, "request_id": "7f3a", "params": { "number": 7 },
        },
    }]);
    for wrapper in [
        "",
        " in arc",
        " in box",
        " in dyn arc",
        " in anyhow",
        " in shared anyhow",
        " as context",
        " in io",
        " in report",
        " in shared report",
    ] {
        let (sent, logs) = run_in(&schema, fail(&format!("seat{wrapper}")));
        assert_eq!(sent["errors"], expected, "{wrapper}");
        let [event] = &logs.events()[..] else { panic!("{wrapper}: {}", logs.text()) };
        assert_eq!(event["request_id"], "7f3a");
        assert_eq!(log_field(event, "graphql_path"), "fail");
        assert_eq!(log_field(event, "hint"), Value::Null);
    }
}

#[test]
fn rules_and_built_in_types_give_their_statuses() {
    let rules = [("rule", 404), ("rule in arc", 404), ("rule in anyhow", 404)];
    for (kind, status) in rules.into_iter().chain([("common", 403), ("upstream", 504)]) {
        let (sent, logs) = run(fail(kind));
        assert_eq!(sent["errors"][0]["extensions"]["status"], status, "{kind}");
        assert!(!sent.to_string().contains(MARKER));
        assert_eq!(logs.events()[0]["status"], status, "{kind}");
    }
}

#[test]
fn a_secret_is_neither_sent_nor_logged() {
    for wrapper in ["", " in box", " in anyhow", " as context", " in validator"] {
        let (sent, logs) = run(fail(&format!("secret{wrapper}")));
        assert_eq!(logs.events().len(), 1);
        assert!(!sent.to_string().contains(SECRET), "{wrapper}: {sent}");
        assert!(!logs.text().contains(SECRET), "{wrapper}: {}", logs.text());
    }
}

#[test]
fn an_error_without_a_source_passes_unchanged() {
    let extension = ErrorExtension::new(renderer().build().unwrap()).pass_plain_errors();
    let schema = Schema::build(Query, Mutation, Subscriptions).extension(extension).finish();
    let (sent, logs) = run_in(&schema, fail("no source"));
    let location = json!({ "line": 1, "column": 3 });
    let error = json!({ "message": "as written", "locations": [location], "path": ["fail"] });
    assert_eq!(sent["errors"], json!([error]));
    assert!(logs.events().is_empty());

    let (sent, logs) = run("{ fine");
    assert!(sent["errors"][0]["message"].as_str().unwrap().contains("expected"), "{sent}");
    assert_eq!(sent["errors"][0]["extensions"], Value::Null);
    assert!(logs.events().is_empty());
}

#[test]
fn a_panic_has_the_place_and_the_data_that_an_error_has() {
    let query = |kind: &str| {
        Request::new(format!("{{ fine nested {{ alias: fail(kind: {kind:?}) }} }}"))
            .data(Context::new().request_id("7f3a"))
    };
    let (sent, _) = run(query("unknown"));
    assert_eq!(sent["data"], json!({ "fine": 1, "nested": [null] }));
    assert_eq!(sent["errors"][0]["path"], json!(["nested", 0, "alias"]));
    assert_eq!(run(query("panic")).0, sent);
}

#[test]
fn the_applications_own_extensions_and_the_source_stay() {
    assert_eq!(run(fail("unknown extended")).0["errors"][0]["extensions"]["own"], 1);
    let schema = schema(renderer());
    let response = futures_util::FutureExt::now_or_never(schema.execute(fail("unknown"))).unwrap();
    assert!(response.errors[0].source::<Unknown>().is_some());
}

#[test]
fn violations_are_listed() {
    let (sent, _) = run(r#"{ fail(kind: "violations") }"#);
    let violations = sent["errors"][0]["extensions"]["violations"].as_array().unwrap();
    assert_eq!(violations.len(), 3);
    assert_eq!(violations[0]["code"], "required");
    assert_eq!(violations[0]["field"], "title");
    assert_eq!(violations[0]["pointer"], "/title");
    let (german, _) = run(fail("violations"));
    let in_german = &german["errors"][0]["extensions"]["violations"][0]["message"];
    assert!(in_german.is_string() && *in_german != violations[0]["message"]);
}

#[test]
fn overrides_hooks_and_metrics_apply() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let in_hook = Arc::clone(&seen);
    let renderer = renderer()
        .override_code("not_found", Override::new().status(410).meta("kind", "user"))
        .on_failure(move |event| {
            let has_source = event.source().is_some_and(|e| e.is::<std::num::ParseIntError>());
            in_hook.lock().unwrap().push((event.status().as_u16(), has_source));
        });
    let counts = Counts::default();
    let (sent, _) =
        metrics::with_local_recorder(&counts, || run_in(&schema(renderer), fail("rule")));
    assert_eq!(
        sent["errors"][0]["extensions"],
        json!({ "code": "not_found", "status": 410, "request_id": "7f3a", "meta": { "kind": "user" } })
    );
    assert_eq!(*seen.lock().unwrap(), [(410, true)]);
    assert_eq!(counts.total(), 1);
}

#[test]
fn development_shows_the_causes() {
    let schema = schema(renderer().environment(Environment::Development).stack_traces(false));
    let (sent, _) = run_in(&schema, fail("unknown"));
    assert_eq!(sent["errors"][0]["extensions"]["causes"], json!([Unknown.to_string()]));
}
