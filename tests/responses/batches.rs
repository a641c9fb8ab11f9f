use error_runtime::format::{Compact, JsonApi};
use error_runtime::{ApiError, CommonError, Context, Override, Renderer, Report, Violation};
use serde_json::json;

use crate::fixtures::{SearchError, body, body_in, every_format, filter, plain_formats, written};
use crate::support::{Logs, json};

#[test]
fn a_batch_takes_its_status_from_its_items() {
    use CommonError::{BadGateway, Conflict, NotFound};
    assert_eq!(Report::batch([NotFound, NotFound]).status(), 404);
    assert_eq!(Report::batch([NotFound, Conflict]).status(), 400);
    assert_eq!(Report::batch([NotFound, BadGateway]).status(), 500);
    assert_eq!(Report::batch([BadGateway]).status(), 502);
    assert_eq!(Report::batch(Vec::<Report>::new()).code(), "internal_server_error");
    let renderer =
        Renderer::builder().override_code("conflict", Override::new().status(404)).build().unwrap();
    assert_eq!(
        Report::batch([NotFound, Conflict]).render(&renderer, &Context::new()).status(),
        404
    );
}

#[test]
fn every_format_carries_each_item_in_the_callers_language() {
    let items = || {
        [
            filter("a").into(),
            Report::batch([filter("b").with_pointer("/1"), Report::internal("secret")]),
        ]
    };
    for renderer in every_format(Renderer::builder().languages(["en", "de"])) {
        for report in [Report::batch(items()), Report::partial(json!([{ "id": 1 }]), items())] {
            let body = body_in("de", report, &renderer).to_string();
            assert!(
                ["Nach „a“", "Nach „b“", "Bei uns ist ein Fehler aufgetreten"]
                    .iter()
                    .all(|text| body.contains(text)),
                "{body}"
            );
            assert!(!body.contains("secret"));
        }
    }
}

#[test]
fn an_item_keeps_its_violations() {
    let report = Report::batch([
        Report::validation([Violation::new("blank").field("a")]),
        CommonError::Conflict.into(),
    ]);
    let body = body(report, &Renderer::default());
    assert_eq!(
        (&body["code"], &body["errors"][0]["errors"][0]["pointer"]),
        (&json!("multiple_errors"), &json!("/a"))
    );
}

#[test]
fn a_partial_result_is_a_207_with_its_data() {
    for renderer in every_format(Renderer::builder()) {
        let response = Report::partial(json!({ "seats": [1] }), [CommonError::GatewayTimeout])
            .render(&renderer, &Context::new());
        assert_eq!(response.status(), 207);
        assert_ne!(response.headers()["content-type"], "application/problem+json");
        assert!(json(&response).to_string().contains(r#""data":{"seats":[1]}"#));
    }
    assert_eq!(
        written(
            Report::partial([1], [SearchError::NotAnAdmin]),
            &Renderer::default().with_format(Compact::new()),
            &Context::new()
        ),
        r#"{"message":"Some of the data could not be retrieved","data":[1],"errors":[{"message":"User doesn't have admin rights.","code":"not_an_admin"}]}"#
    );
}

#[test]
fn json_api_never_has_errors_beside_data() {
    let renderer = Renderer::default().with_format(JsonApi::new());
    let resources = json!([{ "type": "seats", "id": "1" }]);
    let document = body(Report::partial(&resources, [CommonError::GatewayTimeout]), &renderer);
    assert_eq!(
        (&document["data"], &document["errors"], &document["meta"]["errors"][0]["status"]),
        (&resources, &json!(null), &json!("504"))
    );
    let document = body(Report::partial([1], [CommonError::GatewayTimeout]), &renderer);
    assert_eq!((&document["data"], &document["meta"]["data"]), (&json!(null), &json!([1])));
    assert_eq!(
        body(Report::batch([CommonError::Conflict; 3]), &renderer)["errors"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn a_partial_result_without_errors_is_a_quiet_200() {
    let logs = Logs::of(|| {
        for renderer in every_format(Renderer::builder()) {
            let response =
                Report::partial([1], Vec::<Report>::new()).render(&renderer, &Context::new());
            assert_eq!(response.status(), 200);
            assert!(!crate::support::text(&response).contains("could not"));
        }
        assert_eq!(
            body(Report::partial([1], Vec::<Report>::new()), &Renderer::default()),
            json!({ "data": [1], "errors": [] })
        );
    });
    assert_eq!(logs.text(), "");
}

#[test]
fn data_that_cannot_be_serialized_is_the_generic_500() {
    assert_eq!(
        Report::partial(std::collections::BTreeMap::from([((1, 2), 3)]), [CommonError::Conflict])
            .status(),
        500
    );
}

#[test]
fn a_batch_has_the_headers_of_the_items_with_its_status() {
    let retry_after = |other: Report| {
        let response = Report::batch([SearchError::RateLimited { seconds: 5 }.into(), other])
            .render(&Renderer::default(), &Context::new());
        response.headers().get_all("retry-after").iter().cloned().collect::<Vec<_>>()
    };
    assert_eq!(retry_after(SearchError::RateLimited { seconds: 9 }.into()), ["5"]);
    assert!(retry_after(CommonError::Conflict.into()).is_empty());
}

#[test]
fn each_failed_row_can_be_told_from_the_others() {
    let row = |index: u8| {
        Report::validation([Violation::new("blank").field("title")])
            .with_pointer(format!("/{index}"))
            .with_meta("row", index)
    };
    let errors = &body(
        Report::batch([row(0), row(7)]),
        &Renderer::default().with_format(JsonApi::new()),
    )["errors"];
    assert_eq!(
        (&errors[1]["source"]["pointer"], &errors[1]["meta"]),
        (&json!("/7/title"), &json!({ "row": 7 }))
    );
    for renderer in plain_formats(Renderer::builder()) {
        assert!(
            written(Report::batch([row(0), row(7)]), &renderer, &Context::new())
                .contains(r#""pointer":"/7"#)
        );
    }
}

#[test]
fn content_language_lists_the_items_languages() {
    let language = |report: Report| {
        report.render(&Renderer::default(), &Context::new().locale("de")).headers()["content-language"].clone()
    };
    assert_eq!(language(Report::batch([filter("a"), filter("b")])), "de");
    assert_eq!(
        language(Report::batch([Report::from(filter("a")), CommonError::Conflict.into()])),
        "de"
    );
    let english = Renderer::default().record(&CommonError::Conflict, &Context::new());
    assert_eq!(language(Report::batch([filter("a").into(), english.into_report()])), "de, en");
}

#[test]
fn an_inner_batch_keeps_its_causes_fields_and_headers() {
    let inner = Report::batch([filter("a")])
        .with_cause("the cause")
        .with_log_field("shard", 3)
        .with_header("x-shard", 3);
    let logs = Logs::of(|| {
        assert_eq!(
            Report::batch([inner]).render(&Renderer::default(), &Context::new()).headers()["x-shard"],
            "3"
        )
    });
    assert!(logs.text().contains("the cause") && logs.text().contains("shard"), "{}", logs.text());
    assert_eq!(Report::batch([Report::partial([1], Vec::<Report>::new())]).status(), 500);
}

#[test]
fn data_meta_and_parameters_keep_their_digits() {
    let violation = Violation::new("range").param("min", 0.1_f32).param("max", u128::MAX);
    let report = Report::partial(
        (0.1_f32, u128::MAX),
        [Report::validation([violation]).with_meta("step", [0.1_f32])],
    );
    let (body, most) = (written(report, &Renderer::default(), &Context::new()), u128::MAX);
    for part in [
        format!("\"data\":[0.1,{most}]"),
        format!("between 0.1 and {most}"),
        "\"step\":[0.1]".to_owned(),
    ] {
        assert!(body.contains(&part), "{body}");
    }
}
