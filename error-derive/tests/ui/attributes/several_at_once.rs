use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 200, code_prefx = "a.", untranslated, status = 410, key_prefix = "a-")]
#[api_error(key_prefix = "b-", log = "loud")]
struct OnAStruct;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, crate, response)]
enum Forms {
    #[api_error(status(404), code, meta, display = 1)]
    Values,
    #[api_error(with = 7, may_return = Forms)]
    Function(u8),
    #[api_error(serde::rename = "x")]
    Field(#[api_error(header, message = "x")] u8),
}

fn is_api_error(_: impl ApiError) {}

fn main() {
    is_api_error(OnAStruct);
    is_api_error(Forms::Values);
}
