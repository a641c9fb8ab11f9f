//! `with`, `transparent` and `foreign` on variants of any shape.

use std::error::Error;
use std::io;
use std::sync::Arc;

use error_runtime::{ApiError, CommonError, Context, Override, Renderer, Report};
use error_tests_depot::stock::{Codes, ItemError, StockError};
use serde_json::json;

use super::{body, log, log_by};
use crate::fixtures;

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(display)]
enum Mapped {
    #[error("private")]
    #[api_error(with = no_fields)]
    Unit,
    #[error("{0} of {1}")]
    #[api_error(with = by_count, detail = "{ $count } of { $arg1 }")]
    Worded(#[api_error(rename = "count")] u8, #[api_error(sensitive)] String),
    #[error("outer")]
    #[api_error(with = to_worded, display)]
    Outer,
}

fn no_fields() -> Report {
    Codes::NoShelf.with_detail("The function's")
}

fn by_count(count: &u8, _: &str) -> Report {
    match count {
        0 => Report::internal("lost"),
        1 => Report::batch([Codes::NoShelf]),
        _ => no_fields().with_title("Mapped").with_meta("count", count),
    }
}

fn to_worded() -> Report {
    worded(2).into()
}

fn worded(count: u8) -> Mapped {
    Mapped::Worded(count, "zq9".into())
}

#[test]
fn with_sends_its_own_detail_only_if_the_variant_asks() {
    assert_eq!(body(Mapped::Unit)["detail"], "The function's");
    let own = body(worded(2));
    assert_eq!([&own["code"], &own["title"], &own["detail"]], ["no_shelf", "Mapped", "2 of zq9"]);
    assert_eq!(own["params"], json!({ "count": 2, "arg1": "zq9" }));
    assert_eq!(own["meta"], json!({ "kind": "user", "count": 2 }));
    assert_eq!(body(Mapped::Outer)["detail"], "outer");
    assert_eq!(body(Report::batch([worded(2)]))["errors"][0]["detail"], "2 of zq9");
    assert!(!log(worded(2)).contains("zq9"));
}

#[test]
fn each_code_that_a_function_picks_has_its_own_body() {
    let renderer = Renderer::default();
    for (upper, code) in [(true, "bad_upper"), (false, "bad_lower"), (true, "bad_upper")] {
        let body = fixtures::body(StockError::BadBound { upper, text: code.into() }, &renderer);
        assert_eq!(body["code"], code);
        assert_eq!(body["detail"], format!("{code} is no bound"));
    }
    assert_eq!(fixtures::body(Codes::BadUpper, &renderer)["detail"], "Bad Request");
}

#[test]
fn a_hidden_500_and_a_batch_keep_their_text() {
    assert_eq!(body(worded(0)), body(CommonError::InternalServerError));
    assert_eq!(body(worded(1)), body(Report::batch([Codes::NoShelf])));
}

#[test]
fn an_occurrence_or_an_override_replaces_the_variants_detail() {
    assert_eq!(body(worded(2).with_detail("This time"))["detail"], "This time");
    let builder = Renderer::builder().override_code("no_shelf", Override::new().detail("Always"));
    assert_eq!(fixtures::body(worded(2), &builder.build().unwrap())["detail"], "Always");
}

#[test]
fn transparent_picks_our_mark_then_thiserrors_then_the_name() {
    #[derive(Debug, ApiError, thiserror::Error)]
    enum Picks {
        #[error("ours")]
        #[api_error(transparent)]
        Ours(#[source] ItemError, #[api_error(source)] CommonError),
        #[error("theirs")]
        #[api_error(transparent)]
        Theirs {
            source: ItemError,
            #[source]
            cause: CommonError,
        },
    }
    assert_eq!(Picks::Ours(ItemError(1), CommonError::Conflict).status(), 409);
    assert_eq!(Picks::Theirs { source: ItemError(1), cause: CommonError::Conflict }.status(), 409);
    assert_eq!(
        body(StockError::InShelf { shelf: "A".into(), source: ItemError(1) }),
        body(ItemError(1))
    );
}

#[test]
fn context_is_logged_without_display_and_a_secret_source_is_not() {
    #[derive(Debug, ApiError)]
    enum Plain<T> {
        #[api_error(transparent)]
        Open { shelf: T, source: ItemError },
        #[api_error(transparent)]
        Secret(T, #[api_error(source, sensitive)] ItemError),
    }
    assert!(log(Plain::Open { shelf: "north", source: ItemError(1) }).contains("north"));
    assert!(!log(Plain::Secret("north", ItemError(1))).contains("is broken"));
}

#[derive(Debug, ApiError)]
enum Foreign<E> {
    #[api_error(foreign)]
    Generic(E),
    #[api_error(foreign)]
    Boxed(Box<dyn Error + Send + Sync>),
    #[api_error(foreign)]
    Shared(Arc<dyn Error + Send + Sync>),
    #[api_error(foreign)]
    Anyhow(anyhow::Error),
    #[api_error(foreign)]
    Context {
        #[api_error(sensitive)]
        token: &'static str,
        source: Box<io::Error>,
    },
    #[api_error(foreign)]
    Secret(#[api_error(sensitive)] io::Error),
}

fn not_found_rule() -> Renderer {
    let rule = |error: &io::Error| match error.kind() {
        io::ErrorKind::NotFound => Some(Codes::NoShelf.into()),
        _ => None,
    };
    Renderer::builder().rule(rule).build().unwrap()
}

#[test]
fn rules_see_a_foreign_source_however_it_is_held() {
    let renderer = not_found_rule();
    for (kind, status) in [(io::ErrorKind::NotFound, 404), (io::ErrorKind::Other, 500)] {
        let cause = || io::Error::new(kind, "the cause");
        let errors: [Report; 7] = [
            Foreign::Generic(cause()).into(),
            Foreign::<io::Error>::Boxed(cause().into()).into(),
            Foreign::<io::Error>::Shared(Arc::new(cause())).into(),
            Foreign::<io::Error>::Anyhow(anyhow::Error::new(cause()).context("above")).into(),
            Foreign::<io::Error>::Anyhow(anyhow::Error::from_boxed(cause().into())).into(),
            Foreign::<io::Error>::Context { token: "zq9", source: cause().into() }.into(),
            StockError::from(cause()).into(),
        ];
        for error in errors {
            assert_eq!(error.status(), 500);
            let logs = crate::support::Logs::of(|| {
                let response = error.render(&renderer, &Context::new());
                assert_eq!(response.status(), status, "{error:?}");
                assert!(!crate::support::text(&response).contains("the cause"));
            });
            let log = logs.text();
            assert!(log.contains("the cause") && !log.contains("zq9"), "{log}");
        }
        let secret = log_by(&renderer, Foreign::<io::Error>::Secret(cause()));
        assert!(secret.contains("Foreign::Secret") && !secret.contains("the cause"), "{secret}");
    }
}

#[test]
fn a_report_in_a_foreign_source_renders_as_itself() {
    let report = Report::from(CommonError::Conflict);
    assert_eq!(StockError::from(io::Error::other(report)).status(), 409);
}
