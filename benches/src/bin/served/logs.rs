//! The three ways in which a failure is logged.

use std::io;
use std::sync::{Arc, Mutex};

use serde_json::Value;
use tracing::Dispatch;

#[derive(Clone, Copy, PartialEq)]
pub enum Logging {
    /// No subscriber. The servers are set up as they are by default, to log the body.
    Off,
    Json,
    JsonWithBody,
}

impl Logging {
    pub fn name(self) -> &'static str {
        match self {
            Self::Off => "no-log",
            Self::Json => "log",
            Self::JsonWithBody => "log-body",
        }
    }

    pub fn has_body(self) -> bool {
        self != Self::Json
    }

    /// Sends the process's events to a sink from now on.
    pub fn install(self) {
        if self != Self::Off {
            tracing_subscriber::fmt().json().with_writer(io::sink).init();
        }
    }

    /// The result of `run`, and the level and fields of the one event that it logs.
    pub fn capture<T>(self, run: impl FnOnce() -> T) -> (T, String) {
        // Even a subscriber that is gone leaves `tracing` slower than one that never was.
        if self == Self::Off {
            return (run(), String::new());
        }
        let buffer = Buffer::default();
        let writer = buffer.clone();
        let subscriber = tracing_subscriber::fmt().json().with_writer(move || writer.clone());
        let result = tracing::dispatcher::with_default(&Dispatch::from(subscriber), run);
        let mut event: Value =
            serde_json::from_slice(&buffer.0.lock().unwrap()).expect("one event");
        // The peer does not log where a `Report` was made, or which GraphQL field has failed.
        event["fields"]
            .as_object_mut()
            .expect("fields")
            .retain(|name, _| name != "location" && name != "fields");
        assert_eq!(event["fields"]["body"].is_string(), self.has_body(), "{event}");
        (result, format!("{} {}", event["level"], event["fields"]))
    }
}

#[derive(Clone, Default)]
struct Buffer(Arc<Mutex<Vec<u8>>>);

impl io::Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
