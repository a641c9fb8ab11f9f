use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/many_gaps")]
enum Planets {
    Mercury,
    Venus,
    Earth,
    Mars,
    Jupiter,
    Saturn,
    Uranus,
    Neptune,
}

fn main() {}
