//! Later layers win, member by member.

use error_runtime::{ApiError, Code, CommonError, Context, Override, Renderer, Report, StatusCode};
use serde_json::json;

use crate::fixtures::{SearchError, body, body_in, filter};
use crate::support::{Logs, json};

#[derive(Debug, ApiError)]
#[api_error(
    status = 402,
    untranslated,
    link = "https://example.com/errors/{code}",
    meta(team = "billing", tier = 1)
)]
enum Billing {
    #[api_error(code = "card declined", meta(tier = 2, retry = true), header("Cache-Control" = "no-store"), pointer = "/card")]
    Declined,
    #[api_error(transparent)]
    Other(Report),
}

fn overriding(code: impl Into<Code>, members: Override) -> Renderer {
    Renderer::builder().override_code(code, members).build().unwrap()
}

#[test]
fn with_detail_changes_only_the_detail() {
    let mut expected = body(SearchError::NoSession, &Renderer::default());
    assert_eq!(
        (&expected["title"], &expected["detail"], &expected["status"]),
        (&json!("Not authorized"), &json!("Not authorized"), &json!(401))
    );
    expected["detail"] = "You are not allowed".into();
    assert_eq!(
        body(SearchError::NoSession.with_detail("You are not allowed"), &Renderer::default()),
        expected
    );
}

#[test]
fn a_new_title_keeps_the_translated_detail() {
    let body = body_in("de", filter("x"), &overriding(104, Override::new().title("No")));
    assert_eq!(
        (&body["title"], &body["detail"]),
        (&json!("No"), &json!("Nach „x“ kann nicht gefiltert werden"))
    );
}

#[test]
fn an_occurrence_wins_over_the_application() {
    let renderer = overriding(
        104,
        Override::new()
            .status(422)
            .code("F1")
            .title("App")
            .detail("App detail")
            .link("/docs/{code}"),
    );
    assert_eq!(
        body(filter("x"), &renderer),
        json!({ "type": "/docs/F1", "title": "App", "status": 422, "detail": "App detail", "code": "F1" })
    );
    assert_eq!(
        body(filter("x").with_status(409).with_code("F2").with_detail("Mine"), &renderer),
        json!({ "type": "/docs/F2", "title": "App", "status": 409, "detail": "Mine", "code": "F2" })
    );
    assert_eq!(
        (filter("x").status(), filter("x").code()),
        (StatusCode::BAD_REQUEST, Code::from(104))
    );
}

#[test]
fn overrides_of_one_code_add_up() {
    let renderer = Renderer::builder()
        .override_code(104, Override::new().title("A").status(409))
        .override_code("104", Override::new().title("B"));
    let body = body(filter("x"), &renderer.build().unwrap());
    assert_eq!((&body["title"], &body["status"]), (&json!("B"), &json!(409)));
}

#[test]
fn an_outer_report_wins_over_an_inner_one() {
    let inner =
        filter("x").with_title("Inner").with_detail("Inner").with_meta("a", 1).with_meta("b", 1);
    let mut report = Billing::Other(inner).with_title("Outer").with_meta("b", 2);
    for _ in 0..10 {
        report = Billing::Other(report).into();
    }
    let body = body(report, &Renderer::default());
    assert_eq!(
        (&body["title"], &body["detail"], &body["meta"]),
        (&json!("Outer"), &json!("Inner"), &json!({ "a": 1, "b": 2 }))
    );
}

#[test]
fn a_default_title_follows_the_status() {
    assert_eq!(
        body(SearchError::NotAnAdmin.with_status(410), &Renderer::default())["title"],
        "Gone"
    );
}

#[test]
fn nothing_is_interpolated_twice() {
    let renderer = Renderer::default();
    assert_eq!(body(filter("x").with_detail("{ $filter }"), &renderer)["detail"], "{ $filter }");
    assert_eq!(body(filter("x").with_link("/a/{code}"), &renderer)["type"], "/a/%7Bcode%7D");
}

#[test]
fn attributes_give_fixed_extras() {
    let response = Billing::Declined.render(&Renderer::default(), &Context::new());
    assert_eq!(response.headers()["cache-control"], "no-store");
    assert_eq!(
        json(&response),
        json!({
            "type": "https://example.com/errors/card%20declined", "title": "Payment Required", "status": 402, "detail": "Payment Required",
            "code": "card declined", "pointer": "/card", "meta": { "team": "billing", "tier": 2, "retry": true },
        })
    );
    assert_eq!(
        body(
            Billing::Declined.with_meta("team", "risk").with_meta("team", "ops"),
            &Renderer::default()
        )["meta"]["team"],
        "ops"
    );
}

#[test]
fn a_header_replaces_the_attributes_and_may_repeat() {
    let report = SearchError::RateLimited { seconds: 3 }
        .with_header("retry-after", 9)
        .with_header("link", "<a>")
        .with_header("link", "<b>");
    let response = report.render(&Renderer::default(), &Context::new());
    assert_eq!(response.headers().get_all("retry-after").iter().collect::<Vec<_>>(), ["9"]);
    assert_eq!(response.headers().get_all("link").iter().collect::<Vec<_>>(), ["<a>", "<b>"]);
}

#[test]
fn what_cannot_be_sent_is_left_out_and_logged() {
    let report = filter("x")
        .with_status(200)
        .with_header("x-a", "1\r\nx-b: 2")
        .with_header("content-length", 1);
    let logs = Logs::of(|| {
        let response =
            report.render(&Renderer::default(), &Context::new().request_id("a\r\nx-c: 3"));
        assert_eq!(response.status(), 400);
        assert_eq!(
            response.headers().keys().collect::<Vec<_>>(),
            ["content-type", "content-language", "vary"]
        );
    });
    assert_eq!(
        logs.events()[0]["fields"],
        r#"{"ignored_header":"x-a, content-length","ignored_status":"not from 400 to 599"}"#
    );
}

#[test]
fn a_pointer_is_always_valid() {
    for (given, sent) in
        [("/a/b", "/a/b"), ("a", "/a"), ("#/a", "/a"), ("/a~b~1", "/a~0b~1"), ("", "")]
    {
        assert_eq!(body(filter("x").with_pointer(given), &Renderer::default())["pointer"], sent);
    }
}

#[test]
fn content_language_is_sent_only_for_a_locales_text() {
    let language = |report: Report| {
        report
            .render(&Renderer::default(), &Context::new().locale("de"))
            .headers()
            .get("content-language")
            .cloned()
    };
    assert_eq!(language(filter("x").with_title("T")).unwrap(), "de");
    assert_eq!(language(filter("x").with_detail("D")), None);
    assert_eq!(language(SearchError::NoSession.into()), None);
}

#[test]
fn an_impl_by_hand_is_the_lowest_layer() {
    #[derive(Debug)]
    struct Legacy(u16);
    impl ApiError for Legacy {
        fn status(&self) -> StatusCode {
            StatusCode::from_u16(self.0).unwrap()
        }
        fn code(&self) -> Code {
            "legacy".into()
        }
        fn defaults(&self) -> Override {
            Override::new().title("Old").detail("Own detail")
        }
    }
    let boxed: Box<dyn ApiError + Send + Sync> = Box::new(Legacy(409));
    let response =
        boxed.render(&overriding("legacy", Override::new().title("New")), &Context::new());
    assert_eq!(
        json(&response),
        json!({ "type": "/errors/legacy", "title": "New", "status": 409, "detail": "Own detail", "code": "legacy" })
    );
    assert_eq!(body(Legacy(200), &Renderer::default())["status"], 500);
}

#[test]
fn common_errors_have_their_codes_and_eight_languages() {
    let codes = [
        (400, "bad_request"),
        (401, "unauthorized"),
        (403, "forbidden"),
        (404, "not_found"),
        (405, "method_not_allowed"),
        (408, "request_timeout"),
        (409, "conflict"),
        (413, "content_too_large"),
        (415, "unsupported_media_type"),
        (422, "validation_failed"),
        (429, "too_many_requests"),
        (500, "internal_server_error"),
        (502, "bad_gateway"),
        (503, "service_unavailable"),
        (504, "gateway_timeout"),
    ];
    let languages = ["en", "de", "es", "fr", "it", "ja", "nl", "pt"];
    let renderer = Renderer::builder().languages(languages).build().unwrap();
    for (status, code) in codes {
        let report = || Report::from_status(StatusCode::from_u16(status).unwrap());
        assert!(report().downcast_ref::<CommonError>().is_some());
        assert_eq!(report().code(), code);
        let details: std::collections::HashSet<String> = languages
            .iter()
            .map(|language| body_in(language, report(), &renderer)["detail"].to_string())
            .collect();
        assert_eq!(details.len(), languages.len(), "{code}");
    }
}

#[test]
fn common_errors_speak_the_applications_languages() {
    assert_eq!(
        body_in("de", CommonError::NotFound, &Renderer::default())["title"],
        "Nicht gefunden"
    );
    assert_eq!(body_in("ja", CommonError::NotFound, &Renderer::default())["title"], "Not found");
    let renderer = Renderer::builder().languages(["en", "de"]).build().unwrap();
    assert_eq!(body_in("de", CommonError::NotFound, &renderer)["title"], "Nicht gefunden");
    assert_eq!(body_in("fr", CommonError::NotFound, &renderer)["title"], "Not found");
    assert_eq!(
        body_in("fr", SearchError::RateLimited { seconds: 1 }, &renderer)["detail"],
        "Retry in one second"
    );
}

#[test]
fn the_builder_reports_every_bad_setting() {
    let builder = Renderer::builder()
        .languages(["en", "english"])
        .default_language("de")
        .override_code("x", Override::new().status(302))
        .request_id_header("a b");
    assert_eq!(
        builder.build().unwrap_err().to_string().lines().collect::<Vec<_>>(),
        [
            "`english` is not a language tag",
            "the override for `x` has a status outside 400 to 599",
            "`request_id_header` is not a header's name",
            "the default language `de` is not among the declared `languages`",
        ]
    );
}

#[test]
fn an_error_that_is_named_after_its_status_can_be_overridden() {
    let renderer = overriding("gone", Override::new().code("GONE"));
    assert_eq!(
        body(Report::from_status(StatusCode::GONE), &renderer),
        json!({ "type": "/errors/GONE", "title": "Gone", "status": 410, "detail": "The request could not be completed", "code": "GONE" })
    );
}
