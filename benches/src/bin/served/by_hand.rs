//! What an application writes without error-runtime, apart from its framework.
//!
//! It parses its messages once, serializes a borrowed struct, and does nothing until a request fails.

use std::sync::LazyLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};
use fluent_langneg::{NegotiationStrategy, accepted_languages, negotiate_languages};
use serde::Serialize;
use unic_langid::LanguageIdentifier;

use crate::errors::{AppError, SearchError};

pub const PROBLEM_JSON: &str = "application/problem+json";
pub const REQUEST_ID: &str = "x-request-id";

/// What `#[api_error(...)]` would say of a variant.
struct Kind {
    status: u16,
    code: &'static str,
    type_uri: &'static str,
    key: &'static str,
    english_title: &'static str,
}

fn kind(error: &AppError) -> Kind {
    match error {
        AppError::Search(SearchError::FilterNotAllowed { .. }) => Kind {
            status: 400,
            code: "filter_not_allowed",
            type_uri: "/errors/filter_not_allowed",
            key: "parameter",
            english_title: "Filter not allowed",
        },
    }
}

fn arguments(error: &AppError) -> FluentArgs<'_> {
    let mut arguments = FluentArgs::new();
    match error {
        AppError::Search(SearchError::FilterNotAllowed { filter }) => {
            arguments.set("filter", filter.as_str());
        }
    }
    arguments
}

#[derive(Serialize)]
struct Problem<'a> {
    r#type: &'a str,
    title: &'a str,
    status: u16,
    detail: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<&'a str>,
    code: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    request_id: Option<&'a str>,
}

impl Problem<'_> {
    fn log_and_serialize(&self, error: &AppError, logs_body: bool) -> String {
        let body = serde_json::to_string(self).expect("text and numbers serialize");
        let Self { status, code, request_id, .. } = *self;
        if logs_body {
            tracing::info!(status, code, request_id, %error, %body, "{status} {code}");
        } else {
            tracing::info!(status, code, request_id, %error, "{status} {code}");
        }
        body
    }
}

/// The status, and a body whose detail is the error's `Display`.
pub fn in_english(error: &AppError, logs_body: bool) -> (u16, String) {
    let kind = kind(error);
    let problem = Problem {
        r#type: kind.type_uri,
        title: kind.english_title,
        status: kind.status,
        detail: &error.to_string(),
        instance: None,
        code: kind.code,
        request_id: None,
    };
    (kind.status, problem.log_and_serialize(error, logs_body))
}

struct Locale {
    tag: &'static str,
    id: LanguageIdentifier,
    bundle: FluentBundle<FluentResource>,
}

impl Locale {
    fn new(tag: &'static str, messages: &str) -> Self {
        let id: LanguageIdentifier = tag.parse().expect("a tag");
        let mut bundle = FluentBundle::new_concurrent(vec![id.clone()]);
        bundle.set_use_isolating(false);
        let resource = FluentResource::try_new(messages.to_owned()).expect("valid Fluent");
        bundle.add_resource(resource).expect("no repeats");
        Self { tag, id, bundle }
    }
}

impl AsRef<LanguageIdentifier> for Locale {
    fn as_ref(&self) -> &LanguageIdentifier {
        &self.id
    }
}

impl PartialEq for Locale {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

static LOCALES: LazyLock<[Locale; 2]> = LazyLock::new(|| {
    [
        Locale::new("en", include_str!("../../../locales/en/error_benches.ftl")),
        Locale::new("de", include_str!("../../../locales/de/error_benches.ftl")),
    ]
});

/// What a localized response needs of the request.
pub struct Caller<'a> {
    pub path: &'a str,
    pub accept_language: Option<&'a str>,
    pub request_id: Option<&'a str>,
}

pub struct Localized {
    pub status: u16,
    pub language: &'static str,
    pub request_id: String,
    pub body: String,
}

impl Caller<'_> {
    fn locale(&self) -> &'static Locale {
        let wanted = accepted_languages::parse(self.accept_language.unwrap_or_default());
        negotiate_languages(&wanted, &*LOCALES, Some(&LOCALES[0]), NegotiationStrategy::Lookup)[0]
    }

    fn request_id(&self) -> String {
        match self.request_id {
            Some(id) => id.to_owned(),
            None => format!("{:032x}", fastrand::u128(..)),
        }
    }
}

fn detail(error: &AppError, locale: &Locale) -> String {
    let message = locale.bundle.get_message(kind(error).key).expect("a message");
    let pattern = message.value().expect("a value");
    locale.bundle.format_pattern(pattern, Some(&arguments(error)), &mut Vec::new()).into_owned()
}

pub fn in_source_language(error: &AppError) -> String {
    detail(error, &LOCALES[0])
}

/// What gRPC and GraphQL send of a failure.
pub struct Text {
    pub status: u16,
    pub code: &'static str,
    pub language: &'static str,
    pub detail: String,
    pub request_id: String,
}

/// It logs the failure too.
pub fn text(error: &AppError, caller: &Caller<'_>) -> Text {
    let locale = caller.locale();
    let Kind { status, code, .. } = kind(error);
    let request_id = caller.request_id();
    tracing::info!(status, code, request_id, %error, "{status} {code}");
    Text { status, code, language: locale.tag, detail: detail(error, locale), request_id }
}

pub fn localized(error: &AppError, caller: &Caller<'_>, logs_body: bool) -> Localized {
    let locale = caller.locale();
    let kind = kind(error);
    let message = locale.bundle.get_message(kind.key).expect("a message");
    let title = message.get_attribute("title").expect("a title").value();
    let detail = message.value().expect("a value");
    let mut errors = Vec::new();
    let title = locale.bundle.format_pattern(title, None, &mut errors);
    let detail = locale.bundle.format_pattern(detail, Some(&arguments(error)), &mut errors);

    let request_id = caller.request_id();
    let problem = Problem {
        r#type: kind.type_uri,
        title: &title,
        status: kind.status,
        detail: &detail,
        instance: Some(caller.path),
        code: kind.code,
        request_id: Some(&request_id),
    };
    let body = problem.log_and_serialize(error, logs_body);
    Localized { status: kind.status, language: locale.tag, request_id, body }
}
