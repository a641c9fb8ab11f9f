//! Starts an application on loopback, and reads its replies and its log.

use std::net::TcpListener;

use error_runtime::Renderer;
use reqwest::header::HeaderMap;
use reqwest::{Method, RequestBuilder};
use serde_json::Value;

use super::{actix_app, axum_app};
use crate::fake_upstream::client;
use crate::support::Logs;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framework {
    /// With `Router::layer`.
    AxumLayer,
    /// With the layer around the whole router.
    AxumWrapped,
    Actix,
}

pub type Stop = Box<dyn FnOnce()>;

pub struct Server {
    pub port: u16,
    pub logs: Logs,
    client: reqwest::Client,
    stop: Option<Stop>,
}

pub fn renderer() -> Renderer {
    Renderer::builder().languages(["en", "de", "es", "ja"]).build().unwrap()
}

/// Sends what this thread logs to `logs`, for as long as the thread lives.
pub fn log_thread_to(logs: &Logs) {
    std::mem::forget(tracing::dispatcher::set_default(&logs.subscriber()));
}

impl Server {
    pub fn start(framework: Framework) -> Self {
        Self::with(framework, Some(renderer()))
    }

    /// Without a renderer, the application has no layer.
    pub fn with(framework: Framework, renderer: Option<Renderer>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let (port, logs) = (listener.local_addr().unwrap().port(), Logs::of(|| ()));
        let stop = match framework {
            Framework::Actix => actix_app::serve(listener, renderer, logs.clone()),
            _ => axum_app::serve(listener, renderer, logs.clone(), framework),
        };
        Self::at(port, logs, stop)
    }

    /// A server that is already listening.
    pub fn at(port: u16, logs: Logs, stop: Stop) -> Self {
        let client = client().redirect(reqwest::redirect::Policy::none()).build().unwrap();
        Self { port, logs, client, stop: Some(stop) }
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("http://127.0.0.1:{}{path}", self.port))
    }

    pub fn get(&self, path: &str) -> RequestBuilder {
        self.request(Method::GET, path)
    }

    pub fn post_json(&self, path: &str, body: impl Into<reqwest::Body>) -> RequestBuilder {
        self.request(Method::POST, path).header("content-type", "application/json").body(body)
    }

    /// The log event of a reply, which must have exactly one.
    #[track_caller]
    pub fn event_of(&self, reply: &Reply) -> Value {
        let mut events = self.logs.events();
        events.retain(|event| event["request_id"] == reply.header("x-request-id"));
        assert_eq!(events.len(), 1, "{events:?}");
        assert_eq!(events[0]["status"], reply.status);
        events.remove(0)
    }

    /// Checks that a reply is this problem in this language, logged once, and returns its body.
    #[track_caller]
    pub fn problem(&self, reply: &Reply, status: u16, code: &str, language: &str) -> Value {
        assert_eq!(reply.status, status, "{reply:?}");
        assert_eq!(reply.header("content-type"), "application/problem+json", "{reply:?}");
        assert_eq!(reply.header("content-language"), language, "{reply:?}");
        let vary = reply.header("vary").to_lowercase();
        assert_eq!(vary.matches("accept-language").count(), 1, "{reply:?}");
        let body = reply.json();
        assert_eq!((&body["status"], &body["code"]), (&status.into(), &code.into()), "{reply:?}");
        assert_eq!(body["request_id"], reply.header("x-request-id"));
        self.event_of(reply);
        body
    }

    #[track_caller]
    pub fn assert_nowhere(&self, reply: &Reply, secret: &str) {
        assert!(!format!("{reply:?}").contains(secret), "{reply:?}");
        assert!(!self.logs.text().contains(secret), "{}", self.logs.text());
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop.take().into_iter().for_each(|stop| stop());
    }
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

impl Reply {
    /// Every value of a header, joined.
    pub fn header(&self, name: &str) -> String {
        let values = self.headers.get_all(name).iter().map(|value| value.to_str().unwrap());
        values.collect::<Vec<_>>().join(", ")
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

pub async fn send(request: RequestBuilder) -> Reply {
    let response = request.send().await.unwrap();
    let (status, headers) = (response.status().as_u16(), response.headers().clone());
    Reply { status, headers, text: response.text().await.unwrap() }
}

pub async fn send_in(language: &str, request: RequestBuilder) -> Reply {
    send(request.header("accept-language", language)).await
}
