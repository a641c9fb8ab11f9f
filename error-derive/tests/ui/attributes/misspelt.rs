use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Misspelt {
    #[api_error(stauts = 400)]
    Name,
    #[api_error(status = 400, colour = "red")]
    Unheard,
    #[api_error(status = NOT_FUOND)]
    Status,
    #[api_error(status = 400, log = "warning")]
    Level,
    #[api_error(status = 400)]
    Field {
        #[api_error(sensitiv)]
        pin: String,
    },
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, code_case = "snake-case", response(axum))]
enum Values {
    Only,
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslatd, detail = "No locales are needed")]
struct NeedsNoLocales;

#[derive(Debug, ApiError)]
#[api_error(status = 400, message = "Another library's word")]
struct Worded;

fn main() {}
