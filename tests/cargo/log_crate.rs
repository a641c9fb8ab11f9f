//! An application that has env_logger and no `tracing` subscriber.

use crate::scratch::{Scratch, manifest};

const MAIN: &str = r#"
use error_runtime::{ApiError, CommonError, Context, Renderer, Report};

fn main() {
    env_logger::builder().parse_filters("warn").target(env_logger::Target::Stdout).init();
    let context = Context::new().request_id("7f3a");
    Report::internal("disk is full").render(&Renderer::default(), &context);
    CommonError::NotFound.render(&Renderer::default(), &context);
}
"#;

#[track_caller]
fn assert_one_record(name: &str, features: &str, dependency: &str) {
    let scratch = Scratch::new(name);
    let package = manifest(name, "error-runtime")
        .replace("default-features = false", &format!("default-features = false{features}"));
    let logger = "env_logger = { version = '0.11', default-features = false }";
    scratch.write("Cargo.toml", &format!("{package}{logger}\n{dependency}\n[workspace]\n"));
    scratch.write("src/main.rs", MAIN);

    let printed = scratch.run();
    assert_eq!(printed.lines().count(), 1, "{printed}");
    let start = "[ERROR error_runtime] 500 internal_server_error status=500";
    assert!(printed.starts_with(start), "{printed}");
    assert!(printed.contains(r#"request_id="7f3a""#), "{printed}");
    assert!(printed.contains(r#"error="disk is full""#), "{printed}");
}

#[test]
fn env_logger_gets_a_failure_with_the_feature_log_alone() {
    assert_one_record("feature-log", ", features = ['log']", "");
}

#[test]
fn env_logger_gets_a_failure_where_another_crate_has_tracing_pass_it_on() {
    let tracing = "tracing = { version = '0.1', default-features = false, features = ['log'] }";
    assert_one_record("tracing-log", "", tracing);
}
