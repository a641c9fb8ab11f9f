use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Details {
    #[api_error(detail = "No user { $nmae }")]
    Misspelt { name: String },
    #[api_error(detail = "No user {name}")]
    RustStyle { name: String },
    #[api_error(detail = "No user {0}")]
    Positional(String),
    #[api_error(detail = "No user { $name")]
    Unclosed { name: String },
    #[api_error(detail = "{ NUMBER($name) } users")]
    NotANumber { name: String },
}

fn main() {}
