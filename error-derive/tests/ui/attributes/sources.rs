use error_runtime::{ApiError, CommonError, Report};

fn one(_: &u8) -> Report {
    CommonError::Conflict.into()
}

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Sources {
    #[api_error(foreign)]
    NoField,
    #[api_error(foreign)]
    Unmarked(u8, std::io::Error),
    #[api_error(transparent)]
    MarkedTwice(#[api_error(source)] CommonError, #[api_error(source)] CommonError),
    #[api_error(status = 400)]
    NoWrapper(#[api_error(source)] CommonError),
    #[api_error(foreign, retryable)]
    ForeignWithMore(std::io::Error),
    #[api_error(with = one)]
    ParamWithoutText(#[api_error(param)] u8),
    #[api_error(with = one, display)]
    Header(#[api_error(header = "retry-after")] u8),
    #[api_error(with = one, display, detail = "Text")]
    TwoTexts(u8),
    #[api_error(with = one, detail = "{ $count }")]
    UnknownVariable(u8),
}

#[derive(Debug, ApiError)]
enum Types {
    #[api_error(foreign)]
    NotAnError(String),
    #[api_error(with = one)]
    TooManyFields(u8, u8),
}

fn main() {}
