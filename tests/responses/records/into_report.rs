use error_runtime::http::HeaderMap;
use error_runtime::{
    ApiError, CommonError, Context, ErrorRecord, Override, Renderer, Report, StatusCode,
};

use super::{invalid_order, received, recorded, ticket_taken};
use crate::fixtures::{SearchError, body, filter, plain_formats, wrong_pin};
use crate::support::{Logs, json};

#[test]
fn every_format_sends_what_the_error_itself_would() {
    let reports: [fn() -> Report; 7] = [
        || ticket_taken().with_link("https://shop.example/a b").with_meta("team", "stock"),
        || filter(&"x".repeat(99)).with_parameter("filter"),
        || SearchError::RateLimited { seconds: 7 }.into(),
        || invalid_order().with_pointer("/order"),
        || Report::batch([invalid_order(), filter("x").into(), filter("y").into()]),
        || Report::partial([1], [CommonError::GatewayTimeout]),
        || Report::partial([1], Vec::<Report>::new()),
    ];
    let builder = Renderer::builder().params(true).rejected_values(true).max_value_bytes(64);
    let context = Context::new().accept_language("de").path("/later").request_id("7f3a");
    for renderer in plain_formats(builder.max_items(2).max_violations(2)) {
        for report in reports {
            let expected = report().render(&renderer, &context);
            let record = renderer.record(&report(), &Context::new().accept_language("de"));
            let again = record.into_report().render(&renderer, &context);
            assert_eq!(json(&again), json(&expected));
            assert_eq!(again.status(), expected.status());
            assert_eq!(again.headers(), expected.headers());
        }
    }
}

#[test]
fn it_keeps_its_language_and_takes_the_next_renderers_settings() {
    let record = Renderer::default().record(&filter("x"), &Context::new().accept_language("de"));
    let french = Context::new().accept_language("fr");
    let response = record.clone().into_report().render(&Renderer::default(), &french);
    assert_eq!(response.headers()["content-language"], "de");
    assert_eq!(json(&response)["detail"], record.detail());
    assert_eq!(json(&response).get("params"), None);

    let reworded = Override::new().status(404).detail("No such filter");
    let next = Renderer::builder().override_code("104", reworded).build().unwrap();
    let again = received(record.into_report(), &next);
    assert_eq!((again.status().as_u16(), again.detail()), (404, "No such filter"));
    assert_eq!(again.language(), None);
}

#[test]
fn its_log_event_has_the_status_and_the_code_alone() {
    let renderer = Renderer::builder().params(true).build().unwrap();
    let record = recorded(wrong_pin().with_meta("hint", "zq9").with_pointer("/zq9"), &renderer);
    let reports = [
        record.clone().into_report(),
        Report::batch([record.clone().into_report(), filter("x").into()]),
        Report::internal(record),
    ];
    for report in reports {
        let logs = Logs::of(|| drop(report.render(&renderer, &Context::new())));
        assert_eq!(logs.events()[0]["error"], "401 wrong_pin");
        assert!(!format!("{} {report:?}", logs.text()).contains("zq9"), "{}", logs.text());
    }
}

#[test]
fn a_record_that_is_not_asked_for_is_the_generic_500() {
    let renderer = Renderer::default();
    let generic = body(CommonError::InternalServerError, &renderer);
    assert_eq!(body(anyhow::Error::new(recorded(wrong_pin(), &renderer)), &renderer), generic);

    let redirect = ErrorRecord::from_response(StatusCode::FOUND, &HeaderMap::new(), "");
    assert_eq!(body(redirect.into_report(), &renderer), generic);
}
