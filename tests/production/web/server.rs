//! Starts an application on loopback, and pairs each reply with its events.

use std::net::TcpListener;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use error_runtime::Renderer;
use reqwest::Method;
use reqwest::header::HeaderMap;
use serde_json::Value;

use super::{actix_app, axum_app};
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
        if let Some(logs) = &self.logs {
            std::mem::forget(tracing::dispatcher::set_default(&logs.subscriber()));
        }
        std::mem::forget(metrics::set_default_local_recorder(self.counts));
    }
}

pub struct Server {
    pub url: String,
    telemetry: Telemetry,
    client: reqwest::Client,
    /// The server runs until this is dropped.
    _running: tokio::sync::oneshot::Sender<()>,
}

pub struct Reply {
    pub id: String,
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
    /// Whether the body came to its end, rather than being broken off.
    pub is_whole: bool,
}

impl Reply {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap_or_else(|error| panic!("{error}: {}", self.text))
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
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let telemetry = Telemetry { logs, counts: Box::leak(Box::default()) };
        let (running, stopped) = tokio::sync::oneshot::channel();
        let serve = match framework {
            Framework::Axum => axum_app::serve,
            Framework::Actix => actix_app::serve,
        };
        let for_server = telemetry.clone();
        std::thread::spawn(move || serve(listener, renderer, for_server, stopped));
        let client = reqwest::Client::builder().no_proxy().no_gzip();
        let client = client.timeout(Duration::from_secs(60)).build().unwrap();
        Self { url, telemetry, client, _running: running }
    }

    pub async fn get(&self, path: &str, headers: &[(&str, &str)]) -> Reply {
        self.send(Method::GET, path, headers).await
    }

    /// Gives the request an id that no other in this process has. A `POST` has bad JSON.
    pub async fn send(&self, method: Method, path: &str, headers: &[(&str, &str)]) -> Reply {
        static NEXT_ID: AtomicUsize = AtomicUsize::new(0);
        let id = format!("request-{}", NEXT_ID.fetch_add(1, Ordering::Relaxed));
        let mut request = self.client.request(method.clone(), format!("{}{path}", self.url));
        if method == Method::POST {
            request = request.header("content-type", "application/json").body("{");
        }
        for (name, value) in headers {
            request = request.header(*name, *value);
        }
        let mut response = request.header("x-request-id", &id).send().await.unwrap();
        let mut bytes = Vec::new();
        let is_whole = loop {
            match response.chunk().await {
                Ok(Some(chunk)) => bytes.extend_from_slice(&chunk),
                Ok(None) => break true,
                Err(_) => break false,
            }
        };
        Reply {
            id,
            status: response.status().as_u16(),
            headers: response.headers().clone(),
            text: String::from_utf8_lossy(&bytes).into_owned(),
            is_whole,
        }
    }

    pub fn counts(&self) -> Vec<String> {
        self.telemetry.counts.lines()
    }

    pub fn events(&self) -> Vec<Value> {
        self.telemetry.logs.as_ref().unwrap().events()
    }

    /// The only event of a reply's request, which has the status that the client got.
    #[track_caller]
    pub fn event_of(&self, reply: &Reply) -> Value {
        let mut events = self.events();
        events.retain(|event| event["request_id"] == *reply.id);
        assert_eq!(events.len(), 1, "{events:?}");
        assert_eq!(events[0]["status"], reply.status, "{events:?}");
        events.remove(0)
    }
}
