//! Many errors in one response.

use serde_json::{Value, json};

use super::schema::{MARKER, renderer, schema};
use super::{run, run_in};

/// One extension of each error.
fn each(sent: &Value, name: &str) -> Value {
    let errors = sent["errors"].as_array().unwrap();
    errors.iter().map(|error| error["extensions"][name].clone()).collect()
}

#[test]
fn a_batch_is_an_error_for_each_item_and_one_event() {
    let (sent, logs) = run(r#"{ fail(kind: "batch") }"#);
    assert_eq!(each(&sent, "status"), json!([409, 500, 422]));
    assert_eq!(sent["errors"][2]["path"], json!(["fail"]));
    assert!(!sent.to_string().contains(MARKER));
    assert_eq!(logs.events().len(), 1);
    assert!(logs.text().contains(MARKER));
}

#[test]
fn an_error_that_fields_share_is_logged_once() {
    for query in ["{ loaded }", r#"{ shared(kind: "seat", count: 3) }"#] {
        let (sent, logs) = run(query);
        assert_eq!(each(&sent, "status"), json!([409, 409, 409]));
        assert_eq!(logs.events().len(), 1, "{query}");
    }
    assert_eq!(run("{ separate(count: 3) }").1.events().len(), 3);
}

#[test]
fn fields_share_the_limit_on_violations() {
    let schema = schema(renderer().max_violations(4));
    let (sent, _) = run_in(&schema, r#"{ shared(kind: "violations", count: 3) }"#);
    assert_eq!(each(&sent, "omitted_violations"), json!([null, 2, 3]));
    assert_eq!(sent.to_string().matches("/title").count(), 4);
}

#[test]
fn fields_share_the_limit_on_items_and_each_keeps_an_error() {
    let schema = schema(renderer().max_items(5));
    let (sent, _) = run_in(&schema, r#"{ shared(kind: "batch", count: 3) }"#);
    assert_eq!(each(&sent, "omitted_items"), json!([null, null, null, null, 1, 2]));
    assert_eq!(sent["errors"][5]["path"], json!(["shared", 2]));
}

#[test]
fn every_field_of_a_long_list_keeps_its_error() {
    let schema = schema(renderer().max_items(10));
    let (sent, logs) = run_in(&schema, r#"{ shared(kind: "unknown", count: 2000) }"#);
    assert_eq!(each(&sent, "status"), json!(vec![500; 2000]));
    assert_eq!(logs.events().len(), 1);
}
