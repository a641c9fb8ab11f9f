use error_runtime::ApiError;

// thiserror is no dependency here, so rustc also refuses its attributes.
#[derive(Debug, ApiError)]
#[api_error(locales = "i18n/sound")]
enum Wrappers {
    #[error(transparent)]
    Format(std::fmt::Error),
    Read(#[from] std::io::Error),
}

fn main() {}
