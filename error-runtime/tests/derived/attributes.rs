//! What attributes and their defaults give.

use error_runtime::{ApiError, CommonError, Context, Renderer, Report};
use serde_json::json;

use crate::support::{body, body_by, detail};

#[derive(Debug, thiserror::Error, serde::Serialize, ApiError)]
#[serde(rename_all = "camelCase")]
#[api_error(status = CONFLICT, locales = "tests/derived/locales/shop", key_prefix = "shop-", code_prefix = "SHOP_", code_case = "SCREAMING_SNAKE_CASE")]
enum Shop {
    #[error("for the log")]
    TooLate,
    #[error("for the log")]
    #[api_error(status = 422, key = "bad", code = -7)]
    Renamed(#[api_error(rename = "type")] u8),
    #[error("shown: {0}")]
    #[api_error(display)]
    Shown(u8),
}

#[test]
fn enum_defaults_touch_only_defaulted_names() {
    assert_eq!(
        (Shop::TooLate.status().as_u16(), Shop::TooLate.code()),
        (409, "SHOP_TOO_LATE".into())
    );
    assert_eq!(detail(&Shop::TooLate), "Too late");
    let body = body(&Shop::Renamed(1));
    assert_eq!(
        [&body["status"], &body["code"], &body["detail"]],
        [&json!(422), &json!("-7"), &json!("No such type: 1")]
    );
}

#[test]
fn thiserror_and_serde_keep_their_own_results() {
    assert_eq!(Shop::TooLate.as_error().unwrap().to_string(), "for the log");
    assert_eq!(serde_json::to_value(Shop::TooLate).unwrap(), "tooLate");
    assert_eq!(detail(&Shop::Shown(1)), "shown: 1");
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, locales = "tests/derived/locales/shop")]
enum Plain {
    InvalidS3Key,
    #[api_error(code = "insufficient access", link = "https://example.com/{code}")]
    Linked,
    #[api_error(code = "a \"b\"", title = "{ $not } \"Fluent\"")]
    Quoted,
    #[api_error(untranslated = false)]
    Bad {
        r#type: String,
    },
    #[api_error(detail = "{ $status } { $title }")]
    Wrong {
        status: String,
        title: String,
    },
}

#[test]
fn a_variant_needs_no_attribute() {
    assert_eq!(
        body(&Plain::InvalidS3Key),
        json!({"type": "/errors/invalid_s3_key", "title": "Bad Request", "status": 400, "detail": "Bad Request", "code": "invalid_s3_key"}),
    );
}

#[test]
fn a_code_is_any_text_and_is_encoded_in_a_uri() {
    let (linked, quoted) = (body(&Plain::Linked), body(&Plain::Quoted));
    assert_eq!(
        [&linked["code"], &linked["type"]],
        ["insufficient access", "https://example.com/insufficient%20access"]
    );
    assert_eq!(
        [&quoted["code"], &quoted["type"], &quoted["title"]],
        ["a \"b\"", "/errors/a%20%22b%22", "{ $not } \"Fluent\""]
    );
}

#[test]
fn parameters_are_nested_and_have_no_raw_prefix() {
    let renderer = Renderer::builder().params(true).build().unwrap();
    let bad = body_by(&renderer, &Context::new(), &Plain::Bad { r#type: "a".into() });
    assert_eq!(
        [&bad["detail"], &bad["params"]],
        [&json!("No such type: a"), &json!({"type": "a"})]
    );
    let wrong = Plain::Wrong { status: "s".into(), title: "t".into() };
    let text = String::from_utf8(wrong.render(&renderer, &Context::new()).into_body()).unwrap();
    let outer = text.replace(r#""params":{"status":"s","title":"t"}"#, "");
    assert_eq!(
        [r#""status":"#, r#""title":"#].map(|name| outer.matches(name).count()),
        [1, 1],
        "{text}"
    );
}

fn missing(_: &u8) -> Report {
    CommonError::NotFound.into()
}

#[derive(Debug, ApiError)]
enum Outer {
    #[api_error(transparent)]
    Inner(Shop),
    #[api_error(transparent)]
    Boxed { inner: Box<dyn ApiError> },
    #[api_error(transparent)]
    Again(Box<Outer>),
    #[api_error(transparent)]
    Any(Report),
    #[api_error(with = missing)]
    Mapped(u8),
    #[api_error(internal)]
    Secret(&'static str),
}

#[test]
fn a_delegating_variant_renders_as_what_it_stands_for() {
    let wrappers = [
        Outer::Inner(Shop::TooLate),
        Outer::Boxed { inner: Box::new(Shop::TooLate) },
        Outer::Again(Box::new(Outer::Any(Shop::TooLate.into()))),
    ];
    for wrapper in wrappers {
        assert_eq!((body(&wrapper), wrapper.code()), (body(&Shop::TooLate), Shop::TooLate.code()));
    }
    assert_eq!(body(&Outer::Mapped(0)), body(&CommonError::NotFound));
    assert_eq!(body(&Outer::Secret("table users")), body(&CommonError::InternalServerError));
}
