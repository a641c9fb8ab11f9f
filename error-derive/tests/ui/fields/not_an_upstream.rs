use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated)]
enum Stock {
    #[api_error(upstream_code = "x")]
    SoldOut { left: u32 },
    #[api_error(upstream_status = 404)]
    Missing(String),
    #[api_error(upstream_fallback)]
    Other(Box<error_runtime::Upstream>),
}

fn main() {}
