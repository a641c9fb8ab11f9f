//! Asserts what a client will get, with no server: `cargo run --example testing`.
//!
//! In an application, each function that `main` calls is a `#[test]`.

use std::io;
use std::time::Duration;

use error_runtime::{ApiError, CommonError, Context, Override, Renderer, Report, Violation};

#[derive(Debug, ApiError)]
enum SearchError {
    #[api_error(status = 400)]
    FilterNotAllowed { filter: String },
    #[api_error(status = 429)]
    RateLimited {
        #[api_error(header = "retry-after")]
        seconds: u32,
    },
}

/// The server and the tests share this, so the tests see its rules and overrides.
fn renderer() -> Renderer {
    let missing_file = |error: &io::Error| match error.kind() {
        io::ErrorKind::NotFound => Some(CommonError::NotFound.into()),
        _ => None,
    };
    Renderer::builder()
        .languages(["en", "de", "fr"])
        .rule(missing_file)
        .override_code("validation_failed", Override::new().status(400))
        .build()
        .expect("the settings are valid")
}

fn search(filter: &str) -> Result<String, Report> {
    match filter {
        "" => Err(Report::validation([Violation::new("blank").parameter("filter")])),
        "title" => Ok(std::fs::read_to_string("no such index")?),
        "text" => Err(SearchError::RateLimited { seconds: 30 }.into()),
        _ => Err(SearchError::FilterNotAllowed { filter: filter.to_owned() }.into()),
    }
}

fn an_unknown_filter_is_named_in_the_callers_language() {
    let german = Context::new().accept_language("de");
    let record = renderer().record(&search("colour").unwrap_err(), &german);
    assert_eq!(record.status(), 400);
    assert_eq!(record.code(), "filter_not_allowed");
    assert_eq!(record.detail(), "Nach „colour“ kann nicht gefiltert werden");
    assert_eq!(record.params().get("filter"), Some("colour".to_owned()));
    println!("{record}: {}", record.detail());
}

fn a_missing_index_is_a_404_by_the_rule() {
    let record = renderer().record(&search("title").unwrap_err(), &Context::new());
    assert_eq!(record.status(), 404);
    println!("{record}: {}", record.detail());
}

fn a_blank_filter_is_a_400_by_the_override() {
    let record = renderer().record(&search("").unwrap_err(), &Context::new());
    assert_eq!(record.status(), 400);
    assert_eq!(record.violations()[0].parameter(), Some("filter"));
    println!("{record}: {}", record.detail());
}

fn a_rate_limit_says_when_to_retry() {
    let record = renderer().record(&search("text").unwrap_err(), &Context::new());
    assert!(record.is_retryable());
    assert_eq!(record.retry_after(), Some(Duration::from_secs(30)));
    println!("{record}: {}", record.detail());
}

fn main() {
    an_unknown_filter_is_named_in_the_callers_language();
    a_missing_index_is_a_404_by_the_rule();
    a_blank_filter_is_a_400_by_the_override();
    a_rate_limit_says_when_to_retry();
}
