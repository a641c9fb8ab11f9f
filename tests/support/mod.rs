//! What the test binaries share. Each uses a part of it.
#![allow(dead_code)]

mod counts;

use std::io;
use std::sync::{Arc, Mutex};

use error_runtime::http::Response;
use serde_json::Value;

#[allow(unused_imports)]
pub use self::counts::Counts;

/// A response's body, which must be JSON.
pub fn json(response: &Response<Vec<u8>>) -> Value {
    serde_json::from_slice(response.body())
        .unwrap_or_else(|error| panic!("{error}: {}", text(response)))
}

pub fn text(response: &Response<Vec<u8>>) -> String {
    String::from_utf8(response.body().clone()).unwrap()
}

/// Collects what a real `tracing` subscriber writes, as JSON lines.
#[derive(Clone, Default)]
pub struct Logs(Arc<Mutex<Vec<u8>>>);

impl Logs {
    pub fn subscriber(&self) -> tracing::Dispatch {
        let logs = self.clone();
        let builder = tracing_subscriber::fmt()
            .json()
            .flatten_event(true)
            .with_max_level(tracing::Level::DEBUG);
        builder.with_writer(move || logs.clone()).finish().into()
    }

    /// What `run` logs on this thread.
    pub fn of(run: impl FnOnce()) -> Self {
        // With one subscriber alive, `tracing` takes the interest of whichever thread logs first.
        static SECOND: std::sync::LazyLock<tracing::Dispatch> =
            std::sync::LazyLock::new(|| Logs::default().subscriber());
        std::sync::LazyLock::force(&SECOND);
        let logs = Self::default();
        tracing::dispatcher::with_default(&logs.subscriber(), run);
        logs
    }

    pub fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }

    /// The library's events.
    pub fn events(&self) -> Vec<Value> {
        let events: Vec<Value> =
            self.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        events.into_iter().filter(|event| event["target"] == "error_runtime").collect()
    }
}

impl io::Write for Logs {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
