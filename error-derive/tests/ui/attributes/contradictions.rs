use error_runtime::ApiError;

use error_runtime::CommonError;

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Contradictions {
    NoStatus,
    #[api_error(transparent, status = 400)]
    TransparentWithStatus(CommonError),
    #[api_error(transparent, internal)]
    TransparentAndInternal(CommonError),
    #[api_error(transparent)]
    TwoFields(CommonError, u8),
    #[api_error(internal, title = "Oops")]
    InternalWithTitle,
    #[api_error(internal)]
    InternalWithParam(#[api_error(param)] u8),
    #[api_error(status = 400, untranslated, display)]
    TwoDetails,
    #[api_error(status = 400, untranslated, key = "a")]
    UntranslatedWithKey,
    #[api_error(status = 400, display, detail = "Text")]
    DisplayWithDetail,
    #[api_error(status = 400, may_return(CommonError))]
    ReturnsItself,
    #[api_error(status = 400, upstream_fallback)]
    UpstreamWithFields(u8, u8),
    #[api_error(status = 400, upstream_status = 404)]
    FirstClaim,
    #[api_error(status = 400, upstream_status = 404)]
    SecondClaim,
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/sound")]
enum Keyed {
    #[api_error(key = "errors.not_found")]
    DottedKey,
    #[api_error(detail = "Text")]
    DetailWithoutUntranslated,
}

fn main() {}
