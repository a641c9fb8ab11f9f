//! Errors with no source, and the members that an error has in `extensions`.

use std::error::Error as StdError;

use async_graphql::connection::{self, Connection};
use async_graphql::{
    Context, EmptyMutation, EmptySubscription, Error, ErrorExtensions, InputObject, Object,
    Request, Result, Schema, Variables,
};
use error_runtime::async_graphql_7::ErrorExtension;
use error_runtime::{ApiError, CommonError, Renderer, Report};
use futures_util::FutureExt;
use serde_json::{Value, json};
use validator::Validate;

use super::log_field;
use super::schema::{MARKER, Unknown};
use crate::support::Logs;

#[derive(Debug, thiserror::Error, ApiError)]
#[error("refused")]
#[api_error(status = 401, untranslated)]
struct SignedOut;

#[derive(Debug, thiserror::Error, ApiError)]
#[error("refused")]
#[api_error(status = 403, untranslated)]
struct NotAllowed;

#[derive(Debug, thiserror::Error, ApiError)]
#[error("too large")]
#[api_error(status = 429, untranslated, pointer = "/a", link = "https://shop.example/{code}")]
#[api_error(header("retry-after" = "7"))]
struct TooLarge {
    #[api_error(param)]
    id: u128,
    #[api_error(param)]
    ratio: f64,
}

#[derive(InputObject, Validate)]
struct SignUp {
    #[validate(length(min = 3))]
    user_name: String,
}

struct Query;

#[Object]
impl Query {
    async fn plain(&self, context: &Context<'_>, kind: String) -> Result<u32> {
        match kind.as_str() {
            "text" => Err(Error::new(Unknown.to_string())),
            "like its own" => Err(Error::new(format!("Entity not found. {Unknown}"))),
            "extended" => {
                Err((&Unknown).extend_with(|error, more| more.set("why", error.to_string())))
            }
            _ => Ok(*context.data::<u32>()?),
        }
    }

    async fn small(&self, #[graphql(validator(maximum = 9))] number: u8) -> u8 {
        number
    }

    async fn page(&self, first: Option<i32>) -> Result<Connection<usize, u8>> {
        let fetch = async |_, _, _, _| Ok::<_, Error>(Connection::new(false, false));
        connection::query(None, None, first, None, fetch).await
    }

    async fn refused(&self) -> Vec<Option<Result<u32>>> {
        let errors: [Box<dyn StdError + Send + Sync>; 3] =
            [SignedOut.into(), NotAllowed.into(), NotAllowed.into()];
        errors.map(|error| Some(Err(error.into()))).into()
    }

    async fn large(&self) -> Result<u32> {
        Err(TooLarge { id: u128::MAX, ratio: 1e42 }.with_meta("ids", [i128::MIN, 1]))?
    }

    async fn sign_up(&self, form: SignUp) -> Result<u32> {
        form.validate()?;
        Ok(1)
    }

    async fn complete(&self) -> Result<u32> {
        Err(Report::partial(["row"], Vec::<CommonError>::new()))?
    }
}

fn run(request: impl Into<Request>) -> (Value, Vec<Value>) {
    let extension = ErrorExtension::new(Renderer::builder().params(true).build().unwrap());
    let schema =
        Schema::build(Query, EmptyMutation, EmptySubscription).extension(extension).finish();
    let mut sent = Value::Null;
    let logs = Logs::of(|| sent = json!(schema.execute(request).now_or_never().unwrap()));
    (sent["errors"].take(), logs.events())
}

#[test]
fn a_resolvers_error_with_no_source_is_the_generic_500() {
    for (kind, text) in
        [("text", MARKER), ("like its own", MARKER), ("extended", MARKER), ("data", "u32")]
    {
        let (errors, events) = run(format!("{{ plain(kind: {kind:?}) }}"));
        assert_eq!(errors[0]["extensions"]["status"], 500);
        assert!(!errors.to_string().contains(text), "{errors}");
        let [event] = &events[..] else { panic!("{events:?}") };
        assert!(event["error"].as_str().unwrap().contains(text), "{event}");
        assert_eq!(log_field(event, "graphql_path"), "plain");
    }
}

#[test]
fn what_is_wrong_with_a_request_still_reaches_the_client() {
    let with_variable =
        Request::new("query($n: Int!) { ...F } fragment F on Query { small(number: $n) }");
    for (request, words) in [
        ("{ nothing }".into(), "Unknown field"),
        ("{ small(number: 300) }".into(), "Failed to parse"),
        ("{ small(number: 10) }".into(), "less than or equal to 9"),
        (with_variable.variables(Variables::from_json(json!({ "n": 300 }))), "Failed to parse"),
        ("{ page(first: -1) { pageInfo { hasNextPage } } }".into(), "non-negative"),
        (Request::new("query A { small(number: 1) }").operation_name("B"), "Unknown operation"),
        ("query A { small(number: 1) } query B { large }".into(), "Operation name required"),
        ("mutation { small }".into(), "mutations"),
    ] {
        let (errors, events) = run(request);
        assert!(errors[0]["message"].as_str().unwrap().contains(words), "{errors}");
        assert_eq!(events, [Value::Null; 0], "{words}");
    }
}

#[test]
fn boxed_unit_structs_that_print_one_text_are_told_apart() {
    let (errors, events) = run("{ refused }");
    let statuses: Vec<&Value> =
        errors.as_array().unwrap().iter().map(|error| &error["extensions"]["status"]).collect();
    assert_eq!(json!(statuses), json!([401, 403, 403]));
    assert_eq!(events.len(), 3);
}

#[test]
fn extensions_have_every_digit_and_each_member() {
    let (errors, _) =
        run(Request::new("{ large }").data(error_runtime::Context::new().request_id("7f3a")));
    let expected = json!({
        "code": "too_large", "status": 429, "request_id": "7f3a", "pointer": "/a", "retry_after": 7,
        "link": "https://shop.example/too_large",
        "params": { "id": u128::MAX.to_string(), "ratio": 1e42 },
        "meta": { "ids": [i128::MIN.to_string(), 1] },
    });
    assert_eq!(errors[0]["extensions"], expected);
}

#[test]
fn validators_errors_are_a_422_under_the_schemas_names() {
    let (errors, events) = run(r#"{ signUp(form: { userName: "zq" }) }"#);
    assert_eq!(errors[0]["extensions"]["status"], 422);
    let violation = &errors[0]["extensions"]["violations"][0];
    assert_eq!((&violation["field"], &violation["code"]), (&json!("userName"), &json!("length")));
    assert!(!json!([errors, events]).to_string().contains("zq"));
}

#[test]
fn a_partial_result_with_no_errors_is_a_logged_500() {
    let (errors, events) = run("{ complete }");
    assert_eq!(errors[0]["extensions"]["status"], 500);
    assert!(events[0]["error"].as_str().unwrap().contains("`Report::partial` with no errors"));
    assert!(events[0]["location"].as_str().unwrap().contains("plain.rs"));
}
