//! The two errors that the documentation starts from.

use error_runtime::{ApiError, Context, Renderer, format};
use serde_json::{Value, json};

use crate::support::{body, body_by};

#[derive(Debug, ApiError)]
#[api_error(locales = "tests/derived/locales/shop")]
enum SearchError {
    #[api_error(status = 400, code = 104, title = "Filter not allowed")]
    FilterNotAllowed { filter: String },
    #[api_error(status = 401)]
    NotAuthorized,
}

#[test]
fn a_filter_that_is_not_allowed() {
    let renderer =
        Renderer::builder().format(format::JsonApi::new().numbers(true)).build().unwrap();
    let error = SearchError::FilterNotAllowed { filter: "bad_filter".into() };
    let detail = "\"bad_filter\" is not allowed for filtering";
    assert_eq!(
        body_by(&renderer, &Context::new(), &error),
        json!({"errors": [{"title": "Filter not allowed", "detail": detail, "code": 104, "status": 400}]}),
    );
}

#[test]
fn with_detail_changes_only_the_detail() {
    let mut expected = body(&SearchError::NotAuthorized);
    assert_eq!((&expected["title"], &expected["status"]), (&json!("Not authorized"), &json!(401)));
    expected["detail"] = "You are not allowed".into();
    let report = SearchError::NotAuthorized.with_detail("You are not allowed");
    let response = report.render(&Renderer::default(), &Context::new());
    assert_eq!(serde_json::from_slice::<Value>(response.body()).unwrap(), expected);
}
