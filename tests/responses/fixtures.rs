use std::time::{Duration, UNIX_EPOCH};

use error_runtime::format::{Compact, Envelope, Google, JsonApi, Problem};
use error_runtime::{ApiError, Context, Renderer, RendererBuilder, Report};
use serde_json::Value;

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(locales = "responses/locales")]
pub enum SearchError {
    /// The filter is not one of the list's.
    #[error("bad filter {filter}")]
    #[api_error(status = 400, code = 104, title = "Filter not allowed")]
    FilterNotAllowed { filter: String },
    #[error("rate limited")]
    #[api_error(status = 429)]
    RateLimited {
        #[api_error(header = "retry-after")]
        seconds: u32,
    },
    #[error("not an admin")]
    #[api_error(status = 403)]
    NotAnAdmin,
    #[error("pin {pin} for {user}")]
    #[api_error(status = 401)]
    WrongPin {
        #[api_error(sensitive)]
        pin: String,
        user: String,
    },
    #[error("no session")]
    #[api_error(status = 401, title = "Not authorized", untranslated)]
    NoSession,
}

pub fn filter(filter: &str) -> SearchError {
    SearchError::FilterNotAllowed { filter: filter.to_owned() }
}

pub fn wrong_pin() -> SearchError {
    SearchError::WrongPin { pin: "zq9".to_owned(), user: "ada".to_owned() }
}

/// 2022-07-14T12:00:00Z
pub fn at_noon(envelope: Envelope) -> Envelope {
    envelope.clock(|| UNIX_EPOCH + Duration::from_secs(1_657_800_000))
}

/// A renderer for each built-in format, with the same settings.
pub fn every_format(builder: RendererBuilder) -> [Renderer; 7] {
    let renderer = builder.build().unwrap();
    [
        renderer.with_format(Problem::new()),
        renderer.with_format(JsonApi::new()),
        renderer.with_format(JsonApi::new().numbers(true)),
        renderer.with_format(at_noon(Envelope::simple())),
        renderer.with_format(at_noon(Envelope::detailed())),
        renderer.with_format(Compact::new()),
        renderer.with_format(Google::new("shop.example")),
    ]
}

/// All but Google's, which allocates, has no member of its own for most things, and has its own tests.
pub fn plain_formats(builder: RendererBuilder) -> [Renderer; 6] {
    let [plain @ .., _google] = every_format(builder);
    plain
}

pub fn written(error: impl Into<Report>, renderer: &Renderer, context: &Context) -> String {
    let mut buffer = Vec::new();
    error.into().write(renderer, context, &mut buffer);
    String::from_utf8(buffer).unwrap()
}

pub fn body(error: impl Into<Report>, renderer: &Renderer) -> Value {
    body_in("", error, renderer)
}

pub fn body_in(language: &str, error: impl Into<Report>, renderer: &Renderer) -> Value {
    serde_json::from_str(&written(error, renderer, &Context::new().accept_language(language)))
        .unwrap()
}
