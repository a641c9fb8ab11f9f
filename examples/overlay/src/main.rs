//! Rewords a message and adds a language without a rebuild: `cargo run -p example-overlay`.

use std::fs;

use error_runtime::{ApiError, Context, Renderer};

#[derive(Debug, ApiError)]
#[api_error(status = 400)]
struct FilterNotAllowed {
    filter: String,
}

fn show(renderer: &Renderer, language: &str) {
    let response = FilterNotAllowed { filter: "colour".to_owned() }
        .render(renderer, &Context::new().accept_language(language));
    println!("{language}: {}", String::from_utf8_lossy(response.body()));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    fs::write(
        folder.path().join("en.ftl"),
        "filter-not-allowed = You cannot filter by { $filter }",
    )?;
    let renderer = Renderer::builder().overlay_dir(folder.path()).build()?;
    show(&renderer, "en");

    fs::write(
        folder.path().join("nl.ftl"),
        "filter-not-allowed = Filteren op { $filtre } kan niet",
    )?;
    if let Err(refusal) = renderer.reload() {
        println!("\n{refusal}\n");
    }
    show(&renderer, "nl");

    fs::write(
        folder.path().join("nl.ftl"),
        "filter-not-allowed = Filteren op { $filter } kan niet",
    )?;
    renderer.reload()?;
    show(&renderer, "nl");
    Ok(())
}
