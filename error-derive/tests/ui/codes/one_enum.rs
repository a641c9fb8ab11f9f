use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Orders {
    #[api_error(code = 104)]
    Empty,
    #[api_error(code = "104")]
    Late,
    #[api_error(code = 104, shared_code)]
    Allowed,
}

fn main() {}
