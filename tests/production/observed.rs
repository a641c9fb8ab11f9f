//! Renders a failure, and keeps what the client, the log and the metrics got.

use error_runtime::http::Response;
use error_runtime::{Context, Renderer, Report};
use serde_json::Value;

use crate::support::{Counts, Logs, json};

pub const MAX_LOG_BYTES: usize = 16 << 10;

pub struct Observed {
    pub response: Response<Vec<u8>>,
    pub events: Vec<Value>,
    pub counts: Counts,
}

impl Observed {
    pub fn of(report: &Report, renderer: &Renderer) -> Self {
        let context = Context::new().path("/books").request_id("7f3a");
        let counts = Counts::default();
        let mut response = Response::default();
        let logs = Logs::of(|| {
            response = metrics::with_local_recorder(&counts, || report.render(renderer, &context));
        });
        Self { response, events: logs.events(), counts }
    }

    pub fn status(&self) -> u16 {
        self.response.status().as_u16()
    }

    #[track_caller]
    pub fn body(&self) -> Value {
        json(&self.response)
    }

    /// The only event, which has the response's status.
    #[track_caller]
    pub fn event(&self) -> &Value {
        assert_eq!(self.events.len(), 1);
        assert_eq!(self.events[0]["status"], self.status());
        &self.events[0]
    }
}

/// A member of a body, which JSON:API keeps in `meta`, of the document or of its first error.
pub fn member<'a>(body: &'a Value, name: &str) -> &'a Value {
    let places = [&body[name], &body["meta"][name], &body["errors"][0]["meta"][name]];
    places.into_iter().find(|value| !value.is_null()).unwrap_or(&Value::Null)
}

/// The text of an event's field, which is empty if the event lacks it.
pub fn field<'a>(event: &'a Value, name: &str) -> &'a str {
    event[name].as_str().unwrap_or_default()
}

pub fn is_truncated(event: &Value, name: &str) -> bool {
    field(event, "truncated").split(',').any(|cut| cut == name)
}

/// No field passes the limit by more than its ellipsis and brackets, and those in JSON still parse.
#[track_caller]
pub fn assert_bounded(event: &Value, limit: usize) {
    for name in ["error", "causes", "fields", "body"] {
        let text = field(event, name);
        assert!(text.len() <= limit + 24, "`{name}` has {} bytes", text.len());
        if text.len() > limit + 2 {
            assert!(is_truncated(event, name), "`{name}` is not in {}", event["truncated"]);
        }
    }
    for name in ["causes", "fields"] {
        if let Some(text) = event[name].as_str() {
            serde_json::from_str::<Value>(text).unwrap();
        }
    }
}

/// Runs `test` on a quarter of a thread's usual stack, which a build without optimizations fills fast.
pub fn on_small_stack(test: impl FnOnce() + Send) {
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    std::thread::scope(|scope| thread.spawn_scoped(scope, test).unwrap().join().unwrap());
}
