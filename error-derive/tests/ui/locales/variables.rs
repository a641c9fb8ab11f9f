use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/variables")]
enum SearchError {
    FilterNotAllowed { filter: String },
    Expired,
    WrongPassword { password: String },
    RailsStyle { name: String },
}

#[derive(error_runtime::ApiValue)]
#[api_value(locales = "i18n/variables", key_prefix = "filter-")]
enum Filter {
    NotAllowed,
}

fn main() {}
