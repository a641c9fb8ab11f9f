//! Records: made by a renderer, read from a response, stored, and sent again.

mod from_renderer;
mod from_response;
mod into_report;
mod stored;

use error_runtime::{Context, ErrorRecord, Renderer, Report, Violation};

fn recorded(error: impl Into<Report>, renderer: &Renderer) -> ErrorRecord {
    renderer.record(&error.into(), &Context::new())
}

/// What a client reads from the response.
fn received(error: impl Into<Report>, renderer: &Renderer) -> ErrorRecord {
    let response = error.into().render(renderer, &Context::new().path("/a").request_id("7f3a"));
    ErrorRecord::from_response(response.status(), response.headers(), response.body())
}

#[derive(Debug, error_runtime::ApiError)]
#[api_error(status = 409, untranslated, detail = "Ticket { $id } is taken")]
struct TicketTaken {
    id: u128,
    #[api_error(param)]
    debts: Vec<i128>,
    #[api_error(param)]
    share: f64,
}

fn ticket_taken() -> TicketTaken {
    TicketTaken { id: u128::MAX, debts: vec![i128::MIN, 1], share: 0.1 + 0.2 }
}

#[track_caller]
fn assert_every_digit(record: &ErrorRecord) {
    assert_eq!(record.params().get("id"), Some(u128::MAX));
    assert_eq!(record.params().get("debts"), Some(vec![i128::MIN, 1]));
    assert_eq!(record.params().json("share"), Some("0.30000000000000004"));
}

fn invalid_order() -> Report {
    Report::validation([
        Violation::new("range").parameter("page").param("min", 1).rejected_value(0),
        Violation::new("length").field("lines").index(2).field("a/b").param("max", 20),
        Violation::new("isbn").field("book"),
    ])
}

#[test]
fn two_values_are_equal_whatever_their_spelling() {
    let with = |json: &str| {
        let value = serde_json::value::RawValue::from_string(json.to_owned()).unwrap();
        recorded(Report::internal("x").with_meta("value", value), &Renderer::default())
    };
    for (one, other, is_equal) in [
        (r#"{"a":1.5,"b":2}"#, r#"{"b":2,"a":1.5}"#, true),
        (r#"[{"a":1.50,"b":"\u0041"}]"#, r#"[ {"b":"A", "a":1.5} ]"#, true),
        (r#"{"a":1.5,"b":2}"#, r#"{"b":2,"a":1.25}"#, false),
        ("[0.10000000000000000001]", "[0.10000000000000000002]", false),
        ("[1,2]", "[2,1]", false),
    ] {
        assert_eq!(with(one).meta() == with(other).meta(), is_equal, "{one} {other}");
    }
}
