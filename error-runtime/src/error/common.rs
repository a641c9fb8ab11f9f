//! The errors that every service needs.

use std::fmt;

use error_runtime_derive::ApiError;
use http::StatusCode;

use super::{ApiError, Override, Report, Repr, Row, Table};

/// Errors that every service needs.
///
/// They speak the languages of the application's own errors, or those that the renderer
/// [declares](crate::RendererBuilder::languages). English, German, Spanish, French, Italian,
/// Japanese, Dutch and Portuguese are built in; the translations are model-written. To reword one or
/// add a language, put a message in your locales whose key is `api-error-` and the code with hyphens.
///
/// ```
/// use error_runtime::{ApiError, CommonError, Context, Renderer};
///
/// let renderer = Renderer::builder().languages(["en", "de"]).build()?;
/// let response = CommonError::NotFound.render(&renderer, &Context::new().accept_language("de"));
/// assert_eq!(response.headers()["content-language"], "de");
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ApiError)]
#[api_error(crate = "crate", key_prefix = "api-error-", decode, __builtin)]
#[non_exhaustive]
pub enum CommonError {
    /// The request cannot be understood.
    #[api_error(status = 400)]
    BadRequest,
    /// The caller has not proved who they are.
    #[api_error(status = 401)]
    Unauthorized,
    /// The caller may not do this.
    #[api_error(status = 403)]
    Forbidden,
    /// Nothing is at this address.
    #[api_error(status = 404)]
    NotFound,
    /// The address does not take this method.
    #[api_error(status = 405)]
    MethodNotAllowed,
    /// The request took too long.
    #[api_error(status = 408)]
    RequestTimeout,
    /// The request contradicts the resource's state.
    #[api_error(status = 409)]
    Conflict,
    /// The request's body is too large.
    #[api_error(status = 413)]
    ContentTooLarge,
    /// The request's body is of a type that is not taken.
    #[api_error(status = 415)]
    UnsupportedMediaType,
    /// The input breaks one or more rules.
    #[api_error(status = 422)]
    ValidationFailed,
    /// The caller has sent too many requests.
    #[api_error(status = 429)]
    TooManyRequests,
    /// Something went wrong that the caller cannot put right.
    #[api_error(status = 500)]
    InternalServerError,
    /// A service that this one depends on gave an unexpected answer.
    #[api_error(status = 502)]
    BadGateway,
    /// The service cannot answer for now.
    #[api_error(status = 503)]
    ServiceUnavailable,
    /// A service that this one depends on did not answer in time.
    #[api_error(status = 504)]
    GatewayTimeout,
}

impl CommonError {
    pub(crate) const ALL: [Self; 15] = [
        Self::BadRequest,
        Self::Unauthorized,
        Self::Forbidden,
        Self::NotFound,
        Self::MethodNotAllowed,
        Self::RequestTimeout,
        Self::Conflict,
        Self::ContentTooLarge,
        Self::UnsupportedMediaType,
        Self::ValidationFailed,
        Self::TooManyRequests,
        Self::InternalServerError,
        Self::BadGateway,
        Self::ServiceUnavailable,
        Self::GatewayTimeout,
    ];
}

impl fmt::Display for CommonError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(error_locale::http_status::title(self.status().as_u16()))
    }
}

impl std::error::Error for CommonError {}

/// The errors that the runtime makes for itself.
#[derive(Debug, ApiError)]
#[api_error(crate = "crate", key_prefix = "api-error-", __builtin)]
pub(crate) enum Builtin {
    /// The request's body is not JSON.
    #[api_error(status = 400, code = "bad_request")]
    #[cfg_attr(not(feature = "__web"), expect(dead_code))]
    MalformedJson,
    /// Several errors occurred; the body lists them.
    #[api_error(status = 400)]
    MultipleErrors,
    /// Some of the data could not be had; the body lists the errors beside the rest.
    #[api_error(status = 500)]
    PartialResult,
    /// A partial result from which nothing is missing.
    #[api_error(status = 500)]
    CompleteResult,
    /// A service that this one depends on cannot be reached.
    #[api_error(status = 503, code = "service_unavailable")]
    BackendOutage,
    /// A service that this one depends on is known to be down.
    #[api_error(status = 503)]
    ServiceOutage { service: String, since: String },
    /// The request was refused with a status that has no error of its own.
    #[api_error(status = 400)]
    RequestFailed,
    /// Stands for an error that is implemented by hand.
    #[api_error(status = 500, untranslated)]
    Handwritten,
}

/// Gives each rule the two variables that all of them have, before its own.
macro_rules! rules {
    ($($rule:ident { $($own:tt)* })*) => {
        /// The built-in validation rules. Only their table is used: a `Violation` supplies the values.
        #[derive(Debug, ApiError)]
        #[api_error(crate = "crate", key_prefix = "api-error-rule-", status = 422, __builtin)]
        #[allow(dead_code, reason = "the variants exist so that the build checks their messages")]
        enum Rule {
            $($rule { #[api_error(param)] field: String, #[api_error(param)] label: String, $($own)* },)*
        }
    };
}

rules! {
    Invalid {} Required {} Blank {} InvalidType {} UnknownField {} Taken {} Inclusion {}
    Email {} Url {} Ip {} Regex {} MustMatch {}
    Contains { needle: String }
    DoesNotContain { needle: String }
    Length { bounds: String, min: u64, max: u64, equal: u64 }
    Range { bounds: String, min: f64, max: f64, exclusive_min: f64, exclusive_max: f64 }
}

/// The units of `BYTES()`, each a thousand times the one before. Only their table is used.
#[derive(Debug, ApiError)]
#[api_error(crate = "crate", key_prefix = "api-error-unit-", status = 500, __builtin)]
#[expect(dead_code, reason = "the variants exist so that the build checks their messages")]
enum Unit {
    Byte { value: f64 },
    Kilobyte { value: f64 },
    Megabyte { value: f64 },
    Gigabyte { value: f64 },
    Terabyte { value: f64 },
    Petabyte { value: f64 },
}

pub(crate) fn unit_table() -> &'static Table {
    row_of(&Unit::Byte { value: 0.0 }).table
}

/// A derived error's row.
pub(crate) fn row_of(error: &dyn ApiError) -> Row {
    match error.__row() {
        Some(row) => row,
        None => row_of(&Builtin::Handwritten),
    }
}

/// Whether a row is that of this error's variant.
pub(crate) fn is_row_of(row: Row, error: &dyn ApiError) -> bool {
    row.id() == row_of(error).id()
}

/// The row of the rule `invalid`, whose message serves for any rule that has none.
pub(crate) fn fallback_rule() -> Row {
    row_of(&Rule::Invalid { field: String::new(), label: String::new() })
}

/// The code of a status that has no error of its own.
pub(crate) fn code_of_status(status: u16) -> String {
    error_locale::http_status::title(status).to_lowercase().replace(' ', "_")
}

impl Report {
    /// The common error with this status, or a plain error that is named after its phrase.
    ///
    /// A status outside 400 to 599 gives the generic 500.
    ///
    /// ```
    /// use error_runtime::{Report, StatusCode};
    ///
    /// assert_eq!(Report::from_status(StatusCode::NOT_FOUND).code(), "not_found");
    /// assert_eq!(Report::from_status(StatusCode::GONE).code(), "gone");
    /// ```
    #[track_caller]
    pub fn from_status(status: StatusCode) -> Self {
        for common in CommonError::ALL {
            if common.status() == status {
                return common.into();
            }
        }
        if !status.is_client_error() && !status.is_server_error() {
            return Self::internal(format!("{status} is not an error's status"));
        }
        let code = code_of_status(status.as_u16());
        Self::new(Repr::Status(Box::new(Override::new().status(status).code(code))))
    }
}

/// Only its table is used. The variants are in the order of `http_status::PHRASES`.
#[derive(Debug, ApiError)]
#[api_error(crate = "crate", status = 500, key_prefix = "api-error-status", __builtin)]
#[rustfmt::skip]
enum Phrase {
    _400, _401, _402, _403, _404, _405, _406, _407, _408, _409, _410, _411, _412, _413, _414, _415,
    _416, _417, _421, _422, _423, _424, _425, _426, _428, _429, _431, _451,
    _500, _501, _502, _503, _504, _505, _506, _507, _508, _510, _511,
    _4xx, _5xx,
}

/// The row whose detail is the status's phrase, or its class's if it has none.
pub(crate) fn phrase_row(status: StatusCode) -> Row {
    let client_error = row_of(&Phrase::_4xx);
    match error_locale::http_status::index_of(status.as_u16()) {
        Some(index) => Row { index, ..client_error },
        None if status.as_u16() < 500 => client_error,
        None => row_of(&Phrase::_5xx),
    }
}

/// Whether `title` is the status's phrase in one of the built-in languages.
pub(crate) fn is_builtin_phrase(status: StatusCode, title: &str) -> bool {
    let row = phrase_row(status);
    let messages = &row.table.messages;
    for locale in messages.locales().iter() {
        if let Some(program) = messages.program(messages.cell(row.index, locale.index).detail)
            && program.fixed_text() == Some(title.as_bytes())
        {
            return true;
        }
    }
    false
}
