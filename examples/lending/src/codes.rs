//! The table of codes that several errors share. Clients have known these numbers for years.

use error_runtime::{ApiError, Override, RendererBuilder};

#[derive(Debug, PartialEq, ApiError)]
#[api_error(code = discriminant, key_prefix = "code-", decode)]
pub enum Code {
    #[api_error(status = 401)]
    BadCard = 1100,
    #[api_error(status = 403)]
    NotAllowed = 1200,
    #[api_error(status = 404)]
    NoSuchThing = 1300,
    #[api_error(status = 409)]
    TooLate = 1400,
    #[api_error(status = 503, retryable)]
    Busy = 1500,
}

/// Numbers the common errors that the framework and the extractors send.
pub fn number_common_errors(builder: RendererBuilder) -> RendererBuilder {
    let numbers = [
        ("bad_request", 1000),
        ("not_found", 1001),
        ("method_not_allowed", 1002),
        ("content_too_large", 1003),
        ("unsupported_media_type", 1004),
        ("validation_failed", 1005),
        ("internal_server_error", 1999),
    ];
    numbers.into_iter().fold(builder, |builder, (code, number)| {
        builder.override_code(code, Override::new().code(number))
    })
}
