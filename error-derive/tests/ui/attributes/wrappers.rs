use error_runtime::ApiError;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(locales = "i18n/sound")]
enum Wrappers {
    #[error(transparent)]
    Format(std::fmt::Error),
    #[error("cannot read")]
    Read(#[from] std::io::Error),
}

fn main() {}
