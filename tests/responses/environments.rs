use std::process::Command;

use error_runtime::{Context, Environment, Renderer, Report};
use serde_json::json;

use crate::fixtures::{body, every_format, filter, plain_formats, written};

fn development() -> error_runtime::RendererBuilder {
    Renderer::builder().environment(Environment::Development)
}

#[inline(never)]
fn load_the_ledger() -> Report {
    Report::internal(anyhow::anyhow!("disk full").context("cannot save"))
}

/// A child process reads the variable, since setting one in this process would need `unsafe`.
#[test]
fn from_var_knows_four_words_for_development() {
    if let Ok(expected) = std::env::var("EXPECTED_ENVIRONMENT") {
        return assert_eq!(format!("{:?}", Environment::from_var("APP_ENV")), expected);
    }
    let development =
        ["dev", "DEVELOPMENT", "Local", "test"].map(|value| (Some(value), "Development"));
    let production = [Some("prod"), Some("staging"), Some("devel"), Some(""), None]
        .map(|value| (value, "Production"));
    for (value, expected) in development.into_iter().chain(production) {
        let mut child = Command::new(std::env::current_exe().unwrap());
        child
            .args(["--exact", "environments::from_var_knows_four_words_for_development"])
            .env("EXPECTED_ENVIRONMENT", expected);
        let output = child
            .env_remove("APP_ENV")
            .envs(value.map(|value| ("APP_ENV", value)))
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{value:?}");
    }
}

#[test]
fn only_development_shows_causes_and_a_trace() {
    for (production, development) in
        plain_formats(Renderer::builder()).iter().zip(&plain_formats(development()))
    {
        for report in [load_the_ledger as fn() -> Report, || Report::batch([load_the_ledger()])] {
            let (hidden, shown) = (
                written(report(), production, &Context::new()),
                written(report(), development, &Context::new()),
            );
            for inside in ["cannot save", "disk full", "load_the_ledger", "stacktrace"] {
                assert!(!hidden.contains(inside) && shown.contains(inside), "{inside}: {shown}");
            }
        }
    }
}

#[test]
fn a_trace_has_only_the_applications_frames() {
    let renderer = development().build().unwrap();
    let body = body(load_the_ledger(), &renderer);
    assert_eq!(body["causes"], json!(["cannot save", "disk full"]));
    let trace = body["stacktrace"].as_str().unwrap();
    assert!(trace.lines().next().unwrap().contains("load_the_ledger"), "{trace}");
    assert!(trace.lines().all(|frame| frame.contains("responses/")), "{trace}");
}

#[test]
fn traces_can_be_hidden_and_causes_stay() {
    for renderer in every_format(development().stack_traces(false)) {
        let body = written(load_the_ledger(), &renderer, &Context::new());
        assert!(body.contains("disk full") && !body.contains("stacktrace"), "{body}");
    }
}

#[test]
fn a_plain_domain_error_is_the_same_in_development() {
    assert_eq!(
        body(filter("x"), &development().build().unwrap()),
        body(filter("x"), &Renderer::default())
    );
}
