use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/files")]
enum Files {
    Twice,
    Colon,
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/absent")]
struct NoFolder;

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/no_source")]
struct NoSource;

fn main() {}
