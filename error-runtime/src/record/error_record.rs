//! The record and what can be read from it.

use std::error::Error;
use std::fmt;
use std::time::Duration;

use error_locale::http_status;
use http::StatusCode;
use serde::de::DeserializeOwned;

use super::{Values, ViolationRecord};
use crate::error::{Origin, REDACTED};
use crate::value::{Code, is_identifier, retry_delay};

/// One rendered failure as owned data: what a test asserts on, a job stores and a client receives.
///
/// It has no causes, no stack trace, no `sensitive` parameter that would not be sent, and no header
/// but `Retry-After` and `Content-Language`. `Display` and `Debug` show the status and the code alone.
///
/// ```
/// use error_runtime::{ApiError, Context, Renderer};
///
/// #[derive(Debug, ApiError)]
/// #[api_error(status = 409, untranslated, detail = "Only { $left } left")]
/// struct OutOfStock {
///     left: u32,
/// }
///
/// let record = Renderer::default().record(&OutOfStock { left: 2 }, &Context::new());
/// assert_eq!(record.status(), 409);
/// assert_eq!(record.code(), "out_of_stock");
/// assert_eq!(record.detail(), "Only 2 left");
/// assert_eq!(record.params().get("left"), Some(2));
/// assert_eq!(record.to_string(), "409 out_of_stock");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ErrorRecord(pub(crate) Box<Fields>);

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Fields {
    pub(crate) status: StatusCode,
    pub(crate) code: Code,
    pub(crate) title: String,
    pub(crate) detail: String,
    pub(crate) language: Option<String>,
    pub(crate) link: Option<String>,
    pub(crate) pointer: Option<String>,
    pub(crate) parameter: Option<String>,
    pub(crate) params: Values,
    /// The names of the parameters that were cut.
    pub(crate) truncated: Vec<String>,
    pub(crate) meta: Values,
    pub(crate) violations: Vec<ViolationRecord>,
    pub(crate) omitted_violations: usize,
    /// None of them has items or data of its own.
    pub(crate) items: Vec<ErrorRecord>,
    pub(crate) omitted_items: usize,
    /// A partial result's data, as JSON text.
    pub(crate) data: Option<String>,
    /// The header's value: seconds or a date.
    pub(crate) retry_after: Option<String>,
    pub(crate) origin: Origin,
}

impl ErrorRecord {
    /// A record whose title and detail are the status's phrase. Set the rest through its fields.
    pub(crate) fn new(status: StatusCode, code: impl Into<Code>) -> Self {
        let mut phrase = http_status::title(status.as_u16());
        if status.as_u16() < 400 {
            phrase = status.canonical_reason().unwrap_or("Unexpected Status");
        }
        Self(Box::new(Fields {
            status,
            code: code.into(),
            title: phrase.to_owned(),
            detail: phrase.to_owned(),
            language: None,
            link: None,
            pointer: None,
            parameter: None,
            params: Values::default(),
            truncated: Vec::new(),
            meta: Values::default(),
            violations: Vec::new(),
            omitted_violations: 0,
            items: Vec::new(),
            omitted_items: 0,
            data: None,
            retry_after: None,
            origin: Origin::default(),
        }))
    }

    /// The HTTP status.
    pub fn status(&self) -> StatusCode {
        self.0.status
    }

    /// The code that the client sees. An integer code is its digits.
    pub fn code(&self) -> &str {
        self.0.code.as_str()
    }

    /// The title, or the status's phrase where a body has none.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// The detail, or the title if there is none.
    pub fn detail(&self) -> &str {
        &self.0.detail
    }

    /// The value of `Content-Language`. It is not known for text that no locale gave.
    pub fn language(&self) -> Option<&str> {
        self.0.language.as_deref()
    }

    /// The link to the error's documentation.
    pub fn link(&self) -> Option<&str> {
        self.0.link.as_deref()
    }

    /// The JSON pointer to the part of the request's body that is at fault.
    pub fn pointer(&self) -> Option<&str> {
        self.0.pointer.as_deref()
    }

    /// The query parameter that is at fault.
    pub fn parameter(&self) -> Option<&str> {
        self.0.parameter.as_deref()
    }

    /// The parameters. A response has them if its renderer [sends them](crate::RendererBuilder::params).
    pub fn params(&self) -> &Values {
        &self.0.params
    }

    /// The names of those [`params`](Self::params) that the renderer's
    /// [limit](crate::RendererBuilder::max_value_bytes) has cut.
    pub fn truncated_params(&self) -> &[String] {
        &self.0.truncated
    }

    /// The members of `meta`.
    pub fn meta(&self) -> &Values {
        &self.0.meta
    }

    /// What is wrong with the request's input.
    pub fn violations(&self) -> &[ViolationRecord] {
        &self.0.violations
    }

    /// How many violations the renderer's [limit](crate::RendererBuilder::max_violations) left out.
    pub fn omitted_violations(&self) -> usize {
        self.0.omitted_violations
    }

    /// The errors of a batch or of a partial result. None of them has items of its own.
    pub fn items(&self) -> &[ErrorRecord] {
        &self.0.items
    }

    /// How many errors of a batch the renderer's [limit](crate::RendererBuilder::max_items) left out.
    pub fn omitted_items(&self) -> usize {
        self.0.omitted_items
    }

    /// The data of a partial result, if it is a `T`.
    pub fn data<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_str(self.0.data.as_ref()?).ok()
    }

    /// Whether the same request may succeed later: `meta.retryable` if that is a boolean, else
    /// whether the status is 408, 429, 502, 503 or 504.
    pub fn is_retryable(&self) -> bool {
        match self.0.meta.get("retryable") {
            Some(is_retryable) => is_retryable,
            None => http_status::is_retryable(self.0.status.as_u16()),
        }
    }

    /// How long `Retry-After` says to wait. For a date it is the time from now, or zero once that
    /// has passed.
    pub fn retry_after(&self) -> Option<Duration> {
        retry_delay(self.0.retry_after.as_ref()?)
    }

    /// Keeps the value of a `Retry-After` header, if it is a number of seconds or a date.
    pub(crate) fn set_retry_after(&mut self, value: &[u8]) {
        if let Ok(text) = str::from_utf8(value.trim_ascii())
            && retry_delay(text).is_some()
        {
            self.0.retry_after = Some(text.to_owned());
        }
    }

    /// Another service may put a sentence where the code belongs, and a sentence may quote a secret.
    fn logged_code(&self) -> &str {
        if is_identifier(self.code()) { self.code() } else { REDACTED }
    }
}

impl fmt::Display for ErrorRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0.status.as_u16(), self.logged_code())
    }
}

/// Leaves the texts and the values out, since they may hold secrets.
impl fmt::Debug for ErrorRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorRecord")
            .field("status", &self.0.status)
            .field("code", &self.logged_code())
            .finish_non_exhaustive()
    }
}

impl Error for ErrorRecord {}
