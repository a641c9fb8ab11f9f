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

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, meta(tier = "free"))]
enum Marks {
    Fixed {
        #[api_error(meta)]
        tier: String,
        #[api_error(meta)]
        retryable: bool,
    },
    Place(#[api_error(location, sensitive)] String),
}

fn main() {}
