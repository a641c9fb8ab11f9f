use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 404, locales = "i18n/shared_key")]
enum UserError {
    NotFound(u32),
}

#[derive(Debug, ApiError)]
#[api_error(status = 404, locales = "i18n/shared_key")]
enum OrderError {
    NotFound,
    #[api_error(key = "not-found")]
    SharesOnPurpose,
}

#[derive(Debug, ApiError)]
#[api_error(status = 404, locales = "i18n/shared_key", key_prefix = "cart-")]
enum CartError {
    NotFound,
}

fn main() {}
