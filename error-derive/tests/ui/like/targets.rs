use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Codes {
    Plain,
    WithField(u8),
    #[api_error(internal)]
    Hidden,
}

struct NotDerived;

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum NotAUnit {
    #[api_error(like = Codes::WithField)]
    Tuple,
    #[api_error(like = NotDerived)]
    Foreign,
    #[api_error(like = Codes::Plane)]
    Misspelt,
}

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum NoCode {
    #[api_error(like = Codes::Hidden)]
    Hidden,
    #[api_error(like = Other)]
    Circle,
}

#[derive(Debug, ApiError)]
#[api_error(untranslated, like = NoCode::Circle)]
struct Other;

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Repeats {
    #[api_error(like = Codes::Plain)]
    Borrowed,
    #[api_error(status = 409)]
    Plain,
}

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Miswritten {
    #[api_error(like = "Codes::Plain")]
    Quoted,
    #[api_error(like = Codes::Plain, internal)]
    AlsoInternal,
    NoStatus,
}

// The mistakes of its target are not reported again here.
#[derive(Debug, ApiError)]
#[api_error(untranslated, like = Miswritten::NoStatus)]
struct Follows;

fn main() {}
