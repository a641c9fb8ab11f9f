//! Renders errors, and messages that a test writes.

use std::fs;

use error_runtime::{ApiError, Context, Renderer, RendererBuilder, catalog};
use serde_json::Value;

pub(crate) fn body_by(renderer: &Renderer, context: &Context, error: &dyn ApiError) -> Value {
    serde_json::from_slice(error.render(renderer, context).body()).unwrap()
}

pub(crate) fn body(error: &dyn ApiError) -> Value {
    body_by(&Renderer::default(), &Context::new(), error)
}

pub(crate) fn detail_by(renderer: &Renderer, language: &str, error: &dyn ApiError) -> String {
    let body = body_by(renderer, &Context::new().locale(language), error);
    body["detail"].as_str().unwrap().to_owned()
}

pub(crate) fn detail(error: &dyn ApiError) -> String {
    detail_by(&Renderer::default(), "en", error)
}

/// An error whose message, `sample`, a test gives at run time.
#[derive(Debug, Default, ApiError)]
#[api_error(status = 400, locales = "tests/derived/locales/sample")]
pub(crate) struct Sample {
    pub(crate) n: i128,
    pub(crate) x: f64,
    pub(crate) s: String,
}

impl Sample {
    pub(crate) fn n(n: i128) -> Self {
        Self { n, ..Self::default() }
    }

    pub(crate) fn x(x: f64) -> Self {
        Self { x, ..Self::default() }
    }

    pub(crate) fn s(s: &str) -> Self {
        Self { s: s.to_owned(), ..Self::default() }
    }
}

/// A renderer that has `file` in each of these languages.
pub(crate) fn loaded(builder: RendererBuilder, languages: &[&str], file: &str) -> Renderer {
    let folder = tempfile::tempdir().unwrap();
    for language in languages {
        fs::write(folder.path().join(format!("{language}.ftl")), file).unwrap();
    }
    let built = builder.overlay_dir(folder.path()).catalog(catalog![Sample]).build();
    built.unwrap_or_else(|error| panic!("{error}\n{file}"))
}

/// Formats `sample = pattern` in a language.
pub(crate) fn message(language: &'static str, pattern: &str) -> impl Fn(Sample) -> String + use<> {
    let renderer = loaded(Renderer::builder(), &[language], &format!("sample = {pattern}"));
    move |sample| detail_by(&renderer, language, &sample)
}

/// A selector that prints the name of the plural form that it takes.
pub(crate) fn forms(selector: &str) -> String {
    let named =
        ["zero", "one", "two", "few", "many", "other"].map(|form| format!(" [{form}] {form}\n"));
    format!("{{ {selector} ->\n{} *[default] default\n}}", named.concat())
}
