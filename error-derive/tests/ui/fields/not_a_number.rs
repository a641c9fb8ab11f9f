use error_runtime::ApiError;

#[derive(Debug)]
struct Seats(u32);

impl std::fmt::Display for Seats {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Debug, ApiError)]
#[api_error(status = 409, locales = "i18n/sound", key = "sold-out")]
struct Newtype {
    left: Seats,
}

#[derive(Debug, ApiError)]
#[api_error(status = 409, locales = "i18n/sound", key = "sold-out")]
struct Text {
    left: String,
}

#[derive(Debug, ApiError)]
#[api_error(status = 409, locales = "i18n/sound", key = "sold-out")]
struct Borrowed<'a> {
    left: &'a Seats,
}

fn main() {}
