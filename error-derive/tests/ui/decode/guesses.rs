use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(decode, status = 402, untranslated)]
enum Unsent {
    Short { cents: u64 },
}

#[derive(Debug, ApiError)]
#[api_error(decode, status = 404, untranslated)]
enum Common {
    NotFound,
    #[api_error(status = 409, code = "conflict")]
    Conflict,
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
struct NeverDecoded(#[api_error(default)] u8);

fn main() {}
