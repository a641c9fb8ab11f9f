use error_runtime::{Event, Level, Renderer, SetupError, axum_0_8::ErrorLayer};
use sentry::ClientOptions;
use sentry::protocol::{self, Exception};

pub fn error_layer() -> Result<ErrorLayer, SetupError> {
    Ok(ErrorLayer::new(Renderer::builder().on_failure(send_to_sentry).build()?))
}

fn send_to_sentry(failure: &Event<'_>) {
    if failure.level() != Level::Error {
        return;
    }
    let code = failure.code().to_string();
    let value = Some(failure.error().to_owned());
    let mut event = protocol::Event {
        fingerprint: vec![code.clone().into()].into(),
        exception: vec![Exception { ty: code.clone(), value, ..Default::default() }].into(),
        ..Default::default()
    };
    event.tags.insert("code".into(), code);
    event.tags.insert("status".into(), failure.status().as_str().into());
    if let Some(id) = failure.request_id() {
        event.tags.insert("request_id".into(), id.into());
    }
    if let Some(id) = failure.trace_id() {
        event.tags.insert("trace_id".into(), id.into());
    }
    if let Some(location) = failure.location() {
        event.extra.insert("location".into(), location.to_string().into());
    }
    event.extra.insert("causes".into(), failure.causes().into());
    sentry::capture_event(event);
}

/// Add your DSN to these, and pass them to `sentry::init`.
pub fn sentry_options() -> ClientOptions {
    // Sentry would report a failure again by itself: from its log event, and from its panic.
    ClientOptions::default().before_send(|event| {
        let is_failure_log = event.logger.as_deref() == Some("error_runtime");
        let is_panic = event.exception.iter().any(|exception| exception.ty == "panic");
        let is_in_request = error_runtime::web::request_id().is_some();
        if is_failure_log || (is_panic && is_in_request) {
            return None;
        }
        Some(event)
    })
}
