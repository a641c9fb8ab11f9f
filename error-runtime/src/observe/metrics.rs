//! Counts failures through the `metrics` crate.

use http::StatusCode;

use super::Event;
use crate::value::Code;

/// Each of a batch's `items` counts by itself, with its own status.
pub(super) fn count(event: &Event<'_>, items: &[(Code, StatusCode)]) {
    if items.is_empty() {
        count_error(&event.code, event.status);
    }
    for (code, status) in items {
        count_error(code, *status);
    }
    for upstream in &event.upstreams {
        let service = upstream.service().to_owned();
        let kind = upstream.kind().name();
        metrics::counter!("api_upstream_errors_total", "service" => service, "kind" => kind)
            .increment(1);
    }
}

fn count_error(code: &Code, status: StatusCode) {
    let code = code.to_string();
    let status = status.as_str().to_owned();
    metrics::counter!("api_errors_total", "code" => code, "status" => status).increment(1);
}
