use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 404, locales = "i18n/shared_key")]
enum UserError {
    NotFound(u32),
}

mod invoices {
    #[derive(Debug, error_runtime::ApiError)]
    #[api_error(status = 404, locales = "i18n/shared_key")]
    enum InvoiceError {
        NotFound(u32),
    }
}

#[derive(Debug, ApiError)]
#[api_error(status = 404, locales = "i18n/shared_key", shared_key)]
enum OnPurpose {
    NotFound(u32),
}

#[derive(Debug, ApiError)]
#[api_error(status = 404, locales = "i18n/shared_key", key = "not-found")]
struct WrittenOut(u32);

fn main() {}
