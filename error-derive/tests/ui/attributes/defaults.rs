use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, header("content-type" = "text/plain"), shared_code)]
enum Defaults {
    #[api_error(grpc = FailedPrecondition)]
    CamelCase,
    #[api_error(grpc = OK)]
    NoError,
    #[api_error(grpc = 9)]
    Number,
    #[api_error(retryable = 3)]
    NotABool,
    #[api_error(retryable, meta(retryable = false))]
    SaidTwice,
    #[api_error(code = "same", shared_code = false)]
    First,
    #[api_error(code = "same", shared_code = false)]
    Second,
}

fn main() {}
