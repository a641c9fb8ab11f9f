//! `DATETIME()` and `LIST()`.

mod fields;
mod intl;

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use axum::body::{Body, to_bytes};
use axum::http::Request;
use error_runtime::axum_0_8::ErrorLayer;
use error_runtime::{ApiError, Context, Renderer, RendererBuilder, Report, Violation, catalog};
use tempfile::TempDir;
use tower::ServiceExt;

use crate::overlays::folder;
use crate::support::{json, text};

#[derive(Debug, PartialEq, ApiError)]
#[api_error(status = 400, locales = "responses/dates/locales", response(axum_0_8), decode)]
enum Booking {
    Expired { when: SystemTime },
    Closed { when: chrono::DateTime<chrono::Utc> },
    PickOne { names: Vec<String> },
}

/// 2022-07-14T12:00:00Z
const NOON: i64 = 1_657_800_000;

fn at(seconds: i64) -> SystemTime {
    let distance = Duration::from_secs(seconds.unsigned_abs());
    if seconds < 0 { UNIX_EPOCH - distance } else { UNIX_EPOCH + distance }
}

fn expired(seconds: i64) -> Booking {
    Booking::Expired { when: at(seconds) }
}

fn pick(names: &[&str]) -> Booking {
    Booking::PickOne { names: names.iter().map(|name| (*name).to_owned()).collect() }
}

fn german() -> Context {
    Context::new().locale("de")
}

fn detail(error: impl ApiError, renderer: &Renderer, context: &Context) -> String {
    json(&error.render(renderer, context))["detail"].as_str().unwrap().to_owned()
}

fn over(folder: &TempDir) -> RendererBuilder {
    Renderer::builder().overlay_dir(folder.path()).catalog(catalog![Booking])
}

#[test]
fn each_failure_has_its_own_time_and_offset_although_they_share_a_template() {
    let renderer = Renderer::default();
    for (seconds, offset, expected) in [
        (NOON, 0, "14. Juli 2022 um 12:00"),
        (NOON, 13 * 3600, "15. Juli 2022 um 01:00"),
        (NOON, -(3 * 3600 + 1800), "14. Juli 2022 um 08:30"),
        (NOON, i32::MIN, "14. Juli 2022 um 12:00"),
        (-1, 0, "31. Dezember 1969 um 23:59"),
        (253_402_300_800, 0, "+010000-01-01T00:00:00Z"),
    ] {
        let detail = detail(expired(seconds), &renderer, &german().utc_offset(offset));
        assert_eq!(detail, format!("Abgelaufen am {expected}"));
    }
    let body = json(&expired(NOON).render(&renderer, &Context::new()));
    assert_eq!(body["title"], "Expired 7/14/2022");
}

#[tokio::test]
async fn an_offset_lasts_for_one_request() {
    let handler = async |request: Request<Body>| {
        if request.uri().query().is_some() {
            error_runtime::web::set_utc_offset(7200);
        }
        expired(NOON)
    };
    let router = axum::Router::new().route("/", axum::routing::get(handler));
    let router = router.layer(ErrorLayer::new(Renderer::default()));
    for (uri, expected) in [("/?local", "um 14:00"), ("/", "um 12:00")] {
        let request = Request::get(uri).header("accept-language", "de").body(Body::empty());
        let response = router.clone().oneshot(request.unwrap()).await.unwrap();
        let body = to_bytes(response.into_body(), 4096).await.unwrap();
        assert!(str::from_utf8(&body).unwrap().contains(expected), "{body:?}");
    }
}

#[test]
fn a_list_is_joined_and_its_items_stay_text() {
    let renderer = Renderer::default();
    for (names, expected) in [
        (&[][..], "Wähle "),
        (&["a"], "Wähle a"),
        (&["a", "b", "c"], "Wähle a, b oder c"),
        (&["\"{0}\\", "{ $x }\n"], "Wähle \"{0}\\ oder { $x }\n"),
    ] {
        assert_eq!(detail(pick(names), &renderer, &german()), expected);
    }
}

#[test]
fn a_long_list_is_cut_and_has_no_false_end() {
    let renderer = Renderer::builder().max_value_bytes(12).build().unwrap();
    assert_eq!(detail(pick(&["ab"; 5000]), &renderer, &german()), "Wähle ab, ab, ab, …");
    assert_eq!(detail(pick(&[""; 5000]), &renderer, &german()), "Wähle , , , , , , …");
    let long = "x".repeat(99);
    assert_eq!(detail(pick(&["a", &long, "c"]), &renderer, &german()), "Wähle a, xxxxxxxxx…");
}

#[test]
fn loaded_text_may_format_a_field_that_the_compiled_text_only_prints() {
    let folder =
        folder(&[("de", r#"closed = { LIST(DATETIME($when, dateStyle: "full"), "nie") }"#)]);
    let error = Booking::Closed { when: at(NOON).into() };
    let detail = detail(error, &over(&folder).build().unwrap(), &german());
    assert_eq!(detail, "Donnerstag, 14. Juli 2022 und nie");
}

#[test]
fn a_mistake_is_refused_with_its_fix() {
    for (message, fix) in [
        (r#"expired = { DATETIME($when, datestyle: "long") }"#, "did you mean `dateStyle`?"),
        (r#"expired = { DATETIME($when, timeStyle: "shrt") }"#, r#"`timeStyle: "short"`?"#),
        (r#"expired = { DATETIME($when, timeZone: "UTC") }"#, "`Context::utc_offset`"),
        (r#"expired = { DATETIME("today") }"#, "not one variable"),
        ("expired = { DATETME($when) }", "did you mean `DATETIME`?"),
        ("pick-one = { DATETIME($names) }", "uses `$names` as a point in time"),
        (r#"pick-one = { LIST($names, type: "or") }"#, r#"write `type: "disjunction"`"#),
        ("pick-one = { LIST() }", "write `LIST($names)`"),
    ] {
        let refusal = over(&folder(&[("de", message)])).build().unwrap_err().to_string();
        assert!(refusal.contains("de.ftl:1:") && refusal.contains(fix), "{refusal}");
    }
}

#[test]
fn wording_formats_the_parameters_of_a_violation() {
    let wording = error_runtime::wording!("responses/dates/locales");
    let renderer = Renderer::builder().languages(["en", "de"]).wording(wording).build().unwrap();
    let violation = Violation::new("too_early")
        .param("min", "2022-07-14T23:00:00Z")
        .param("days", vec!["Mo", "Di"]);
    let report = Report::validation([violation]);
    let body = text(&report.render(&renderer, &german().utc_offset(3600)));
    assert!(body.contains("Nicht vor dem 15. Juli 2022, am Mo und Di"), "{body}");
}

#[test]
fn an_own_function_wins_is_not_checked_and_learns_the_locale() {
    let folder = folder(&[("de", r#"pick-one = { DATETIME($names, era: 1) } { LIST() }"#)]);
    let builder = over(&folder).function("LIST", |_, _| "own".into());
    let builder = builder.function_with_context("DATETIME", |context, _, _| {
        format!("{} {}", context.locale(), context.utc_offset()).into()
    });
    let renderer = builder.build().unwrap();
    assert_eq!(detail(pick(&[]), &renderer, &german().utc_offset(60)), "de 60 own");
    assert_eq!(detail(expired(NOON), &renderer, &Context::new()), "Expired on en 0");
}
