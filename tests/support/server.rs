//! Starts an application on loopback, and reads its replies and its log.

#![allow(dead_code, reason = "each suite uses a part")]

use std::net::TcpListener;

use reqwest::header::HeaderMap;
use reqwest::{Method, RequestBuilder};
use serde_json::Value;

use crate::support::{Counts, Logs};

pub type Stop = Box<dyn FnOnce()>;

pub struct Server {
    pub port: u16,
    pub logs: Logs,
    pub counts: Option<&'static Counts>,
    pub client: reqwest::Client,
    stop: Option<Stop>,
}

pub fn client() -> reqwest::ClientBuilder {
    reqwest::Client::builder().no_proxy().timeout(std::time::Duration::from_secs(60))
}

/// Sends what this thread logs to `logs`, for as long as the thread lives.
pub fn log_thread_to(logs: &Logs) {
    std::mem::forget(tracing::dispatcher::set_default(&logs.subscriber()));
}

impl Server {
    pub fn listen(logs: Logs, serve: impl FnOnce(TcpListener) -> Stop) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        Self::at(listener.local_addr().unwrap().port(), logs, serve(listener))
    }

    /// A server that is already listening.
    pub fn at(port: u16, logs: Logs, stop: Stop) -> Self {
        let client = client().redirect(reqwest::redirect::Policy::none()).build().unwrap();
        Self { port, logs, counts: None, client, stop: Some(stop) }
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://127.0.0.1:{}{path}", self.port)
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, self.url(path))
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
        events.retain(|event| event["request_id"] == reply.id);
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
    /// The id of its request.
    pub id: String,
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
    /// Whether the body came to its end, rather than being broken off.
    pub is_whole: bool,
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
    let mut response = request.send().await.unwrap();
    let mut bytes = Vec::new();
    let is_whole = loop {
        match response.chunk().await {
            Ok(Some(chunk)) => bytes.extend_from_slice(&chunk),
            ended => break ended.is_ok(),
        }
    };
    let (status, headers) = (response.status().as_u16(), response.headers().clone());
    let text = String::from_utf8_lossy(&bytes).into_owned();
    let reply = Reply { id: String::new(), status, headers, text, is_whole };
    Reply { id: reply.header("x-request-id"), ..reply }
}

pub async fn send_in(language: &str, request: RequestBuilder) -> Reply {
    send(request.header("accept-language", language)).await
}
