use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/references")]
enum References {
    UnknownTerm,
    UnknownMessage,
    UnknownFunction { day: String },
    UnknownOption { total: f64 },
    Cycle,
    TermArgument { name: String },
}

fn main() {}
