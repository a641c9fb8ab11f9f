use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Names {
    Invalid(#[api_error(rename = "user name")] String),
    Repeated {
        name: String,
        #[api_error(rename = "name")]
        login: String,
    },
}

fn main() {}
