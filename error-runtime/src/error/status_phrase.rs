//! The table of the statuses' phrases, which are the titles of errors that have none.

use error_runtime_derive::ApiError;
use http::StatusCode;

use super::{Row, row_of};

/// The statuses that have a phrase of their own, in the order of [`Phrase`]'s variants.
const NAMED: [u16; 39] = [
    400, 401, 402, 403, 404, 405, 406, 407, 408, 409, 410, 411, 412, 413, 414, 415, 416, 417, 421,
    422, 423, 424, 425, 426, 428, 429, 431, 451, 500, 501, 502, 503, 504, 505, 506, 507, 508, 510,
    511,
];

/// Only its table is used.
#[derive(Debug, ApiError)]
#[api_error(crate = "crate", status = 500, __builtin)]
#[expect(dead_code, reason = "the variants exist so that the build checks their messages")]
enum Phrase {
    #[api_error(key = "api-error-status-400")]
    BadRequest,
    #[api_error(key = "api-error-status-401")]
    Unauthorized,
    #[api_error(key = "api-error-status-402")]
    PaymentRequired,
    #[api_error(key = "api-error-status-403")]
    Forbidden,
    #[api_error(key = "api-error-status-404")]
    NotFound,
    #[api_error(key = "api-error-status-405")]
    MethodNotAllowed,
    #[api_error(key = "api-error-status-406")]
    NotAcceptable,
    #[api_error(key = "api-error-status-407")]
    ProxyAuthenticationRequired,
    #[api_error(key = "api-error-status-408")]
    RequestTimeout,
    #[api_error(key = "api-error-status-409")]
    Conflict,
    #[api_error(key = "api-error-status-410")]
    Gone,
    #[api_error(key = "api-error-status-411")]
    LengthRequired,
    #[api_error(key = "api-error-status-412")]
    PreconditionFailed,
    #[api_error(key = "api-error-status-413")]
    ContentTooLarge,
    #[api_error(key = "api-error-status-414")]
    UriTooLong,
    #[api_error(key = "api-error-status-415")]
    UnsupportedMediaType,
    #[api_error(key = "api-error-status-416")]
    RangeNotSatisfiable,
    #[api_error(key = "api-error-status-417")]
    ExpectationFailed,
    #[api_error(key = "api-error-status-421")]
    MisdirectedRequest,
    #[api_error(key = "api-error-status-422")]
    UnprocessableContent,
    #[api_error(key = "api-error-status-423")]
    Locked,
    #[api_error(key = "api-error-status-424")]
    FailedDependency,
    #[api_error(key = "api-error-status-425")]
    TooEarly,
    #[api_error(key = "api-error-status-426")]
    UpgradeRequired,
    #[api_error(key = "api-error-status-428")]
    PreconditionRequired,
    #[api_error(key = "api-error-status-429")]
    TooManyRequests,
    #[api_error(key = "api-error-status-431")]
    RequestHeaderFieldsTooLarge,
    #[api_error(key = "api-error-status-451")]
    UnavailableForLegalReasons,
    #[api_error(key = "api-error-status-500")]
    InternalServerError,
    #[api_error(key = "api-error-status-501")]
    NotImplemented,
    #[api_error(key = "api-error-status-502")]
    BadGateway,
    #[api_error(key = "api-error-status-503")]
    ServiceUnavailable,
    #[api_error(key = "api-error-status-504")]
    GatewayTimeout,
    #[api_error(key = "api-error-status-505")]
    HttpVersionNotSupported,
    #[api_error(key = "api-error-status-506")]
    VariantAlsoNegotiates,
    #[api_error(key = "api-error-status-507")]
    InsufficientStorage,
    #[api_error(key = "api-error-status-508")]
    LoopDetected,
    #[api_error(key = "api-error-status-510")]
    NotExtended,
    #[api_error(key = "api-error-status-511")]
    NetworkAuthenticationRequired,
    #[api_error(key = "api-error-status-4xx")]
    ClientError,
    #[api_error(key = "api-error-status-5xx")]
    ServerError,
}

/// The row whose detail is the status's phrase, or its class's if it has none.
pub(crate) fn phrase_row(status: StatusCode) -> Row {
    let client_error = row_of(&Phrase::ClientError);
    match NAMED.binary_search(&status.as_u16()) {
        Ok(index) => Row { index, ..client_error },
        Err(_) if status.as_u16() < 500 => client_error,
        Err(_) => row_of(&Phrase::ServerError),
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
