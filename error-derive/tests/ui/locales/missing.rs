use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/missing")]
enum Missing {
    Untranslated,
    MisspeltKey,
    NoTitle,
    Nowhere,
}

// The failed derive must not cause an error here too.
fn _status(error: &Missing) -> u16 {
    error.status().as_u16()
}

fn main() {}
