//! Serves the application, and gives each request an id by which its events are found.

use std::sync::atomic::{AtomicUsize, Ordering};

use error_runtime::Renderer;
use reqwest::Method;

use super::{actix_app, axum_app};
pub use crate::server::{Reply, Server};
use crate::server::{log_thread_to, send};
use crate::support::{Counts, Logs};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framework {
    Axum,
    Actix,
}

/// Where a server's threads log and count.
#[derive(Clone)]
pub struct Telemetry {
    logs: Option<Logs>,
    counts: &'static Counts,
}

impl Telemetry {
    pub fn install_on_this_thread(&self) {
        self.logs.iter().for_each(log_thread_to);
        std::mem::forget(metrics::set_default_local_recorder(self.counts));
    }
}

impl Server {
    pub fn start(framework: Framework) -> Self {
        Self::with(framework, Renderer::builder().languages(["en", "de"]).build().unwrap())
    }

    pub fn with(framework: Framework, renderer: Renderer) -> Self {
        Self::logging_to(Some(Logs::of(|| ())), framework, renderer)
    }

    /// Without `logs`, it sets no `tracing` subscriber.
    pub fn logging_to(logs: Option<Logs>, framework: Framework, renderer: Renderer) -> Self {
        let counts: &Counts = Box::leak(Box::default());
        let serve = match framework {
            Framework::Axum => axum_app::serve,
            Framework::Actix => actix_app::serve,
        };
        let mut server = Self::listen(logs.clone().unwrap_or_default(), |listener| {
            let (running, stopped) = tokio::sync::oneshot::channel();
            std::thread::spawn(move || {
                serve(listener, renderer, Telemetry { logs, counts }, stopped)
            });
            Box::new(move || drop(running))
        });
        server.counts = Some(counts);
        server.client = crate::server::client().no_gzip().build().unwrap();
        server
    }

    pub async fn ask(&self, path: &str, headers: &[(&str, &str)]) -> Reply {
        self.ask_with(Method::GET, path, headers).await
    }

    /// Gives the request an id that no other in this process has. A `POST` has bad JSON.
    pub async fn ask_with(&self, method: Method, path: &str, headers: &[(&str, &str)]) -> Reply {
        static NEXT_ID: AtomicUsize = AtomicUsize::new(0);
        let id = format!("request-{}", NEXT_ID.fetch_add(1, Ordering::Relaxed));
        let mut request = match method {
            Method::POST => self.post_json(path, "{"),
            _ => self.request(method, path),
        };
        for (name, value) in headers {
            request = request.header(*name, *value);
        }
        Reply { id: id.clone(), ..send(request.header("x-request-id", id)).await }
    }

    pub fn counts(&self) -> Vec<String> {
        self.counts.unwrap().lines()
    }
}
