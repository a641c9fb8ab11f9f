use error_runtime::ApiError;

#[derive(Debug)]
struct Opaque;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Unusable {
    #[api_error(detail = "Bad { $value }")]
    InAMessage { value: Opaque },
    InAHeader(#[api_error(header = "x-value")] Vec<Opaque>),
    Unused(Opaque),
}

#[derive(Debug, ApiError)]
#[api_error(transparent)]
struct NotAnApiError(std::io::Error);

#[derive(Debug, ApiError)]
#[api_error(status = 400, display)]
struct NoDisplay;

fn main() {}
