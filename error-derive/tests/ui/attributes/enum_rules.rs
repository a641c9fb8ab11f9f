use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, code = discriminant, code_prefix = "a")]
enum Contradicted {}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, code = discriminant)]
enum Numbered {
    Computed = 1 + 1,
    Implied,
}

#[derive(Debug, ApiError)]
#[api_error(code = 7)]
enum OneCode {}

#[derive(Debug, ApiError)]
#[api_error(internal, untranslated)]
enum Hidden {
    #[api_error(code = "lost")]
    Lost,
    Sent(#[api_error(meta)] u8),
}

#[derive(Debug, ApiError)]
enum Optional<T> {
    #[api_error(transparent)]
    Maybe(Option<T>),
}

fn main() {}
