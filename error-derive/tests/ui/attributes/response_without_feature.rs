use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, response(axum_0_8, actix_web_4))]
struct Returned;

fn main() {}
