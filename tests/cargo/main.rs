//! What the real `cargo` builds, and what a build sees of the locales and the settings.

mod dependencies;
mod layers;
mod log_crate;
mod manual;
mod rebuilds;
mod registration;
mod scratch;
mod workspaces;

/// Prints the body for a caller who asks for French.
const MAIN: &str = r#"
use error_runtime::{ApiError, Context, Renderer};

#[derive(Debug, ApiError)]
#[api_error(status = 400)]
struct Oops;

fn main() {
    let response = Oops.render(&Renderer::default(), &Context::new().accept_language("fr"));
    print!("{}", String::from_utf8_lossy(response.body()));
}
"#;

#[track_caller]
fn detail(printed: Result<String, String>) -> String {
    let body = printed.unwrap_or_else(|errors| panic!("{errors}"));
    serde_json::from_str::<serde_json::Value>(&body).unwrap()["detail"].as_str().unwrap().to_owned()
}

#[track_caller]
fn assert_fresh(scratch: &scratch::Scratch) {
    let output = scratch.cargo("", &["build"]);
    let log = String::from_utf8_lossy(&output.stderr);
    assert!(
        log.contains("Finished") && !log.contains("Compiling") && !log.contains("warning"),
        "{log}"
    );
}
