//! A record from a response's body or from stored JSON, and then everything that can be done with it.
#![no_main]

use std::sync::LazyLock;

use error_runtime::format::{Compact, Envelope, Google, JsonApi};
use error_runtime::http::header::{CONTENT_LANGUAGE, RETRY_AFTER};
use error_runtime::http::{HeaderMap, HeaderValue};
use error_runtime::{Context, ErrorRecord, Renderer, StatusCode};

static RENDERERS: LazyLock<[Renderer; 5]> = LazyLock::new(|| {
    let problem = Renderer::builder().params(true).rejected_values(true).build().unwrap();
    [
        problem.with_format(JsonApi::new().numbers(true)),
        problem.with_format(Envelope::detailed()),
        problem.with_format(Compact::new()),
        problem.with_format(Google::new("shop.example")),
        problem,
    ]
});

const STATUSES: [u16; 6] = [200, 207, 400, 409, 422, 503];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(record) = serde_json::from_slice(bytes) {
        exercise(record, bytes.len());
    }
    let mut headers = HeaderMap::new();
    let last_line = bytes.rsplit(|byte| *byte == b'\n').next().unwrap_or_default();
    if let Ok(value) = HeaderValue::from_bytes(last_line) {
        headers.insert(RETRY_AFTER, value.clone());
        headers.insert(CONTENT_LANGUAGE, value);
    }
    let status = StatusCode::from_u16(STATUSES[bytes.len() % STATUSES.len()]).unwrap();
    let record = ErrorRecord::from_response(status, &headers, bytes);
    assert_eq!(record.status(), status);
    exercise(record, bytes.len() / STATUSES.len());
});

fn exercise(record: ErrorRecord, choice: usize) {
    let stored = serde_json::to_string(&record).unwrap();
    assert_eq!(serde_json::from_str::<ErrorRecord>(&stored).unwrap(), record);
    assert!(!record.to_string().contains('\n'));
    let _ = (record.is_retryable(), record.retry_after());

    let status = record.status();
    let renderer = &RENDERERS[choice % RENDERERS.len()];
    let response = record.into_report().render(renderer, &Context::new());
    // Whatever was read, the body is JSON, and not that of a panic's generic 500.
    serde_json::from_slice::<&serde_json::value::RawValue>(response.body()).unwrap();
    if status.is_client_error() || status.is_server_error() {
        assert_eq!(response.status(), status);
    }
}
