use error_runtime::ApiError;

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(locales = "i18n/sound")]
enum Wrappers {
    #[error(transparent)]
    Format(std::fmt::Error),
    #[error("cannot read")]
    Read(#[from] std::io::Error),
}

fn main() {}
