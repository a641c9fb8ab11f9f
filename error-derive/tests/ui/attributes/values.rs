use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Values {
    #[api_error(status = 200)]
    Success,
    #[api_error(status = "404")]
    QuotedStatus,
    #[api_error(status = 404, status = 410)]
    Twice,
    #[api_error(code = "")]
    EmptyCode,
    #[api_error(title = 7)]
    NumberForText,
    #[api_error(title)]
    NoValue,
    #[api_error(upstream_fallback = true)]
    ValueForFlag,
    #[api_error(link = "https://example.com/{status}")]
    Link,
    #[api_error(pointer = "name")]
    Pointer,
    #[api_error(header = "retry-after")]
    HeaderWithoutValue,
    #[api_error(header("retry after" = "1"))]
    HeaderName,
    #[api_error(header("x-note" = "a\nb"))]
    HeaderValue,
    #[api_error(header("Content-Length" = 0))]
    HeaderOfTheBody,
    #[api_error(meta(a = 1, a = 2))]
    MetaTwice,
    #[api_error(meta(a = 'x'))]
    MetaValue,
    #[api_error(status 404)]
    NoEqualsSign,
    #[api_error]
    Bare,
}

fn main() {}
