//! Bodies of every kind against the JSON:API and RFC 9457 schemas.

use std::io;

use error_runtime::format::{Format, JsonApi, Problem};
use error_runtime::{ApiError, CommonError, Context, Environment, Renderer, Report, Violation};
use jsonschema::Validator;
use serde_json::{Value, json};

use crate::{data, files, read_json};

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Sample {
    #[api_error(code = 104, detail = "\"{ $filter }\" is not allowed")]
    FilterNotAllowed { filter: String },
    #[api_error(
        status = 429,
        detail = "Retry in { $seconds } s",
        link = "https://example.com/errors/{code}",
        meta(plan = "free"),
        parameter = "page"
    )]
    RateLimited { seconds: u32 },
    #[api_error(untranslated, code = "a b/é", pointer = "/a~1b/0")]
    Odd,
}

fn reports() -> Vec<Report> {
    let filter = || Sample::FilterNotAllowed { filter: "\"\n".into() };
    let blank = || Violation::new("blank").resource("Article").field("title");
    let validation = || {
        Report::validation([
            blank(),
            Violation::new("length").field("a/b~c é").index(2).param("min", 3).rejected_value("x"),
            Violation::new("invalid").parameter("page"),
            Violation::new("required").header("if-match"),
            Violation::new("own").message("Not today"),
        ])
    };
    vec![
        filter().into(),
        Sample::RateLimited { seconds: 1 }.into(),
        Sample::Odd.into(),
        CommonError::NotFound.into(),
        filter()
            .with_meta("status", json!({"a": [1]}))
            .with_link("https://example.com/a b")
            .with_pointer("/data"),
        Report::internal(io::Error::other("disk")),
        validation(),
        Report::validation([]),
        Report::validation((0..1001).map(|index| blank().index(index))),
        Report::batch([filter().into(), validation(), Report::internal("lost")]),
        Report::batch(Vec::<Report>::new()),
        Report::partial(json!([{"type": "articles", "id": "1"}]), [filter()]),
        Report::partial(json!([{"type": "articles", "id": "1"}]), Vec::<Report>::new()),
        // JSON:API 1.0 wants the items of `errors` to differ.
        Report::validation([blank(), blank()]),
        Report::batch([filter(), filter()]),
    ]
}

fn validator(schema: &str) -> Validator {
    jsonschema::options().should_validate_formats(true).build(&read_json(&data(schema))).unwrap()
}

/// Each body that the schema refuses, in production and with everything shown.
fn refused<F: Format>(validator: &Validator, format: fn() -> F) -> Vec<String> {
    let plain = Renderer::builder().format(format());
    let full = Renderer::builder()
        .format(format())
        .environment(Environment::Development)
        .params(true)
        .rejected_values(true);
    let request = Context::new().accept_language("de").path("/a b/é?q=x").request_id("7f3a");
    let mut refused = Vec::new();
    for (renderer, context) in
        [(plain.build().unwrap(), Context::new()), (full.build().unwrap(), request)]
    {
        for (index, report) in reports().iter().enumerate() {
            let body: Value =
                serde_json::from_slice(report.render(&renderer, &context).body()).unwrap();
            refused.extend(validator.iter_errors(&body).map(|error| {
                format!("{index} at {}: {:.300}", error.instance_path(), error.to_string())
            }));
        }
    }
    refused
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_json_api_schemas_accept_every_body() {
    let mut wrong = Vec::new();
    for version in ["1.0", "1.1-pr1603"] {
        let validator = validator(&format!("jsonapi-schema/{version}/schema.json"));
        for (folder, is_valid) in [("valid", true), ("invalid", false)] {
            for example in
                files(&data(&format!("jsonapi-schema/{version}/tests/response/{folder}")), "json")
            {
                assert_eq!(
                    validator.is_valid(&read_json(&example)),
                    is_valid,
                    "{}",
                    example.display()
                );
            }
        }
        wrong.extend(
            refused(&validator, JsonApi::new).iter().map(|error| format!("{version}: {error}")),
        );
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_problem_schema_accepts_every_body() {
    let validator = validator("rfc9457-schema/problem.json");
    for example in ["example-403.json", "example-422.json"] {
        assert!(validator.is_valid(&read_json(&data("rfc9457-schema").join(example))));
    }
    assert!(
        !validator.is_valid(&json!({"status": "400"}))
            && !validator.is_valid(&json!({"type": "a b"}))
    );
    assert_eq!(refused(&validator, Problem::new), [""; 0]);
}
