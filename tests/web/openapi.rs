//! An operation's responses, against the bodies that are really sent.

use std::time::{Duration, UNIX_EPOCH};

use error_runtime::format::{self, Expected, Failure, Format, Object};
use error_runtime::upstream::Service;
use error_runtime::{
    ApiError, Catalog, CommonError, Context, Environment, Override, Renderer, Report, Upstream,
    Violation, catalog, openapi,
};
use serde_json::{Value, json};

use crate::support::json;

const PROBLEM: &str = "application/problem+json";

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated)]
enum BookingError {
    /// Someone else booked
    /// it first.
    ///
    /// Pick another.
    #[api_error(detail = "Seat { $number } is taken", pointer = "/seat", meta(retry = true))]
    SeatTaken { number: u32 },
    #[api_error(link = "https://docs.example/{code}")]
    ShowOver,
    #[api_error(code = 104)]
    SoldOut,
    #[api_error(status = 429)]
    Throttled {
        #[api_error(header = "retry-after")]
        seconds: u32,
    },
    #[api_error(transparent, may_return())]
    Payments(Upstream),
    #[api_error(internal)]
    Disk(std::io::Error),
}

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum OpenError {
    #[api_error(status = 409)]
    Known,
    #[api_error(transparent)]
    Other(Report),
}

fn responses(catalog: &Catalog, renderer: &Renderer) -> Value {
    openapi::responses(catalog, renderer).into()
}

fn names(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

/// Each built-in format, both at its sparest and with everything shown.
fn renderers() -> Vec<Renderer> {
    let lavish = Renderer::builder().environment(Environment::Development).stack_traces(false);
    let lavish = lavish.params(true).rejected_values(true).max_violations(2).build().unwrap();
    let formats = |renderer: Renderer| {
        [
            renderer.with_format(format::JsonApi::new()),
            renderer.with_format(format::JsonApi::new().numbers(true)),
            renderer.with_format(format::Envelope::simple()),
            renderer.with_format(format::Envelope::detailed()),
            renderer.with_format(format::Compact::new()),
            renderer.with_format(format::Google::new("shop.example")),
            renderer,
        ]
    };
    [Renderer::default(), lavish].into_iter().flat_map(formats).collect()
}

fn invalid() -> Report {
    Report::validation([
        Violation::new("blank").resource("Booking").field("name").rejected_value(""),
        Violation::new("range").parameter("page").param("min", 1),
        Violation::new("required").header("if-match"),
    ])
}

fn batch() -> Report {
    Report::batch([BookingError::SoldOut.into(), invalid()])
}

fn partial() -> Report {
    Report::partial([1, 2], [BookingError::SoldOut.into(), invalid()])
}

fn whole_catalog() -> Catalog {
    catalog![BookingError, CommonError].with_error(batch()).unwrap().with_error(partial()).unwrap()
}

fn failures() -> Vec<Report> {
    vec![
        BookingError::SeatTaken { number: 7 }.into(),
        BookingError::ShowOver.with_parameter("show").with_meta("at", json!([1])),
        BookingError::SoldOut.into(),
        BookingError::Throttled { seconds: 3 }.into(),
        BookingError::Payments(Service::new("payments").outage(UNIX_EPOCH, Duration::ZERO)).into(),
        BookingError::Disk(std::io::Error::other("full")).into(),
        CommonError::ValidationFailed.into(),
        invalid(),
        batch(),
        partial(),
    ]
}

#[track_caller]
fn assert_documented(responses: &Value, report: &Report, renderer: &Renderer) {
    let response = report.render(renderer, &Context::new().path("/a?b").request_id("r1"));
    let documented = responses.get(response.status().as_str()).unwrap_or(&responses["default"]);
    let schema =
        &documented["content"][response.headers()["content-type"].to_str().unwrap()]["schema"];
    let body = json(&response);
    assert!(schema.is_object(), "{body} has no schema in {documented}");
    assert!(jsonschema::draft202012::is_valid(schema, &body), "{body} is outside {schema}");
    for name in response.headers().keys().filter(|name| *name != "content-type" && *name != "vary")
    {
        assert!(
            documented["headers"].get(name.as_str()).is_some(),
            "{name} is not in {documented}"
        );
    }
}

#[test]
fn three_errors_with_one_status_are_one_response_with_an_example_each() {
    let responses = responses(&catalog![BookingError], &Renderer::default());
    assert_eq!(names(&responses), ["409", "429", "500", "502", "503", "504"]);
    let content = &responses["409"]["content"][PROBLEM];
    assert_eq!(
        content["schema"]["properties"]["code"]["enum"],
        json!(["104", "seat_taken", "show_over"])
    );
    assert_eq!(names(&content["examples"]), ["104", "seat_taken", "show_over"]);
    assert_eq!(content["examples"]["seat_taken"]["value"]["detail"], "Seat 3 is taken");
    assert_eq!(
        responses["409"]["description"],
        "- `104`: Conflict\n- `seat_taken`: Someone else booked it first.\n- `show_over`: Conflict"
    );
    let outage = &responses["503"]["content"][PROBLEM]["examples"]["service_outage"]["value"];
    assert_eq!(outage["detail"], "service has been unavailable since 2000-01-01T00:00:00Z");
    assert_eq!(
        names(&responses["429"]["headers"]),
        ["content-language", "retry-after", "x-request-id"]
    );
}

#[test]
fn every_formats_real_bodies_fit_its_schemas() {
    for renderer in renderers() {
        let responses = responses(&whole_catalog(), &renderer);
        failures().iter().for_each(|report| assert_documented(&responses, report, &renderer));
    }
}

#[test]
fn every_example_fits_its_schema_and_no_other_statuss() {
    for renderer in renderers() {
        let responses = responses(&whole_catalog(), &renderer);
        let content = |status: &str| {
            responses[status]["content"].as_object().unwrap().values().next().unwrap()
        };
        for status in names(&responses) {
            for example in content(status)["examples"].as_object().unwrap().values() {
                let fits = |status| {
                    jsonschema::draft202012::is_valid(&content(status)["schema"], &example["value"])
                };
                assert!(fits(status), "{example}");
                assert_eq!(fits("429"), status == "429", "{example}");
            }
        }
    }
}

#[test]
fn the_document_is_the_same_whenever_it_is_made() {
    let at = |seconds| {
        let format =
            format::Envelope::simple().clock(move || UNIX_EPOCH + Duration::from_secs(seconds));
        responses(&whole_catalog(), &Renderer::default().with_format(format))
    };
    assert_eq!(at(1), at(1_000_000));
}

#[test]
fn overrides_are_reflected() {
    let renderer = Renderer::builder()
        .override_code("show_over", Override::new().status(410).code("SHOW_OVER").title("Too late"))
        .override_code("validation_failed", Override::new().status(409))
        .request_id_header("x-trace")
        .build()
        .unwrap();
    let responses = responses(&whole_catalog(), &renderer);
    assert_eq!(
        responses["410"]["content"][PROBLEM]["examples"]["SHOW_OVER"]["summary"],
        "Too late"
    );
    assert!(!responses["409"].to_string().contains("show_over"));
    assert!(responses.get("422").is_none());
    assert_documented(&responses, &BookingError::ShowOver.into(), &renderer);
    assert_documented(&responses, &invalid(), &renderer);
}

#[test]
fn an_open_catalog_admits_errors_that_it_does_not_list() {
    for renderer in renderers() {
        let responses = responses(&catalog![OpenError], &renderer);
        assert_eq!(names(&responses), ["409", "default"]);
        assert_documented(&responses, &OpenError::Known.into(), &renderer);
        for other in
            [BookingError::SoldOut.into(), CommonError::NotFound.into(), invalid(), batch()]
        {
            assert_documented(&responses, &OpenError::Other(other).into(), &renderer);
        }
    }
}

/// A format with this schema, and a media type of its own for one error.
struct Own(Value);

impl Format for Own {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        Object::write(body, |object| object.member("error", failure.code()));
    }

    fn content_type(&self, failure: &Failure<'_>) -> &'static str {
        if failure.code() == "show_over" { "application/x.late+json" } else { "application/json" }
    }

    fn schema(&self, _: &Expected) -> Value {
        self.0.clone()
    }
}

#[test]
fn each_media_type_of_one_status_is_listed() {
    let renderer = Renderer::default().with_format(Own(json!({ "type": "object" })));
    let content = &responses(&catalog![BookingError], &renderer)["409"]["content"];
    assert_eq!(names(&content["application/json"]["examples"]), ["104", "seat_taken"]);
    assert_eq!(names(&content["application/x.late+json"]["examples"]), ["show_over"]);
}
