//! Another service's error body and `Retry-After`, from bytes to our response.
#![no_main]

use error_runtime::http::{HeaderMap, HeaderValue, header::RETRY_AFTER};
use error_runtime::upstream::Service;
use error_runtime::{ApiError, Context, Renderer, StatusCode};

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Mapped {
    #[api_error(status = 409, upstream_code = "RX139", upstream_code = 7)]
    Known,
}

static RENDERER: std::sync::LazyLock<Renderer> = std::sync::LazyLock::new(|| {
    Renderer::builder().on_failure(|event| assert!(!event.error().is_empty())).build().unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let first_line = bytes.split(|byte| *byte == b'\n').next().unwrap_or_default();
    let headers: HeaderMap =
        HeaderValue::from_bytes(first_line).map(|value| (RETRY_AFTER, value)).into_iter().collect();
    let upstream = Service::new("a").errors::<Mapped>().max_body_bytes(1000).response(
        StatusCode::CONFLICT,
        headers,
        bytes,
    );
    let response = upstream.render(&RENDERER, &Context::new());
    let is_known = matches!(upstream.original_code(), Some("RX139" | "7"));
    // Nothing of the original is in the body.
    let expected = if is_known {
        Mapped::Known.into()
    } else {
        error_runtime::Report::from_status(StatusCode::BAD_GATEWAY)
    };
    let mut body = Vec::new();
    expected.write(&RENDERER, &Context::new(), &mut body);
    assert_eq!(*response.body(), body);
    serde_json::from_slice::<serde_json::Value>(
        upstream.pass_detail().render(&RENDERER, &Context::new()).body(),
    )
    .unwrap();
});
