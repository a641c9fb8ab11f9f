//! The tower layer around a `service_fn`, served by hyper with no framework.

use std::convert::Infallible;
use std::error::Error;
use std::future::{Ready, ready};
use std::io;
use std::task::{Context, Poll};
use std::time::Duration;

use error_runtime::http::{Method, Request, Response};
use error_runtime::tower_0_3::ErrorLayer;
use error_runtime::{ApiError, CommonError, Report, web};
use futures_util::{FutureExt, Stream, StreamExt, stream};
use http_body_util::combinators::UnsyncBoxBody;
use http_body_util::{BodyExt, Full, StreamBody};
use hyper::body::{Body, Bytes, Frame, Incoming};
use hyper::server::conn::http1;
use hyper_util::rt::TokioIo;
use hyper_util::service::TowerToHyperService;
use tower::{Layer, Service, ServiceExt, service_fn};

use crate::frameworks::server::{Server, renderer, send, send_in};
use crate::support::Logs;

const MARKER: &str = "marker-5d20";

type BoxError = Box<dyn Error + Send + Sync>;
type AnyBody = UnsyncBoxBody<Bytes, io::Error>;

/// It is no `std::error::Error`, and names no framework.
#[derive(Debug, ApiError)]
#[api_error(locales = "web/locales")]
enum SeatError {
    #[api_error(status = 409)]
    SeatTaken { number: u32 },
}

fn whole(text: impl Into<Bytes>) -> AnyBody {
    Full::new(text.into()).map_err(|never| match never {}).boxed_unsync()
}

fn streamed(chunks: impl Stream<Item = io::Result<String>> + Send + 'static) -> AnyBody {
    StreamBody::new(chunks.map(|chunk| Ok(Frame::data(chunk?.into())))).boxed_unsync()
}

async fn later(chunk: impl FnOnce() -> io::Result<String>) -> io::Result<String> {
    tokio::time::sleep(Duration::from_millis(5)).await;
    chunk()
}

async fn routes(request: Request<Incoming>) -> Result<Response<AnyBody>, Report> {
    let head = Response::builder();
    let response = match request.uri().path() {
        "/id" => head.body(whole(web::request_id().unwrap())),
        "/taken" => Err(SeatError::SeatTaken { number: 7 })?,
        "/saved" => {
            web::set_locale("de");
            Err(SeatError::SeatTaken { number: 7 })?
        }
        "/disk" => Err(io::Error::other(MARKER))?,
        "/panic" => panic!("{MARKER}"),
        "/bare" => head.status(503).header("retry-after", "3").body(whole(MARKER)),
        "/late" => head.status(500).body(streamed(stream::once(later(|| Ok(MARKER.into()))))),
        "/own" => head.status(400).header("content-type", "text/html").body(whole("<p>No")),
        "/stream" => head.body(streamed(stream::once(later(|| Ok(web::request_id().unwrap()))))),
        "/broken" => head.body(streamed(stream::once(later(|| Err(io::Error::other(MARKER)))))),
        "/panics" => head.body(streamed(stream::once(later(|| panic!("{MARKER}"))))),
        _ => head.status(404).body(whole("")),
    };
    Ok(response.unwrap())
}

/// Serves on the test's own thread, which has a runtime of one thread.
fn start<S, B>(service: S) -> Server
where
    S: Service<Request<Incoming>, Response = Response<B>, Error = Infallible>,
    S: Clone + Send + 'static,
    S::Future: Send,
    // What lambda_http asks of a body, and more than hyper does.
    B: Body<Data = Bytes, Error = BoxError> + Unpin + Send + 'static,
{
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let port = listener.local_addr().unwrap().port();
    let listener = tokio::net::TcpListener::from_std(listener).unwrap();
    tokio::spawn(async move {
        loop {
            let (socket, _) = listener.accept().await.unwrap();
            let service = TowerToHyperService::new(service.clone());
            tokio::spawn(http1::Builder::new().serve_connection(TokioIo::new(socket), service));
        }
    });
    let logs = Logs::of(|| ());
    let logging = tracing::dispatcher::set_default(&logs.subscriber());
    Server::at(port, logs, Box::new(move || drop(logging)))
}

fn layer() -> ErrorLayer {
    ErrorLayer::new(renderer())
}

#[tokio::test]
async fn a_returned_report_is_sent_in_the_callers_language() {
    let server = start(layer().layer(service_fn(routes)));
    let reply = send_in("de", server.get("/taken")).await;
    let body = server.problem(&reply, 409, "seat_taken", "de");
    assert_eq!(body["detail"], "Platz 7 ist besetzt");
    assert_eq!(body["instance"], "/taken");

    let reply = send_in("ja", server.get("/saved")).await;
    server.problem(&reply, 409, "seat_taken", "de");
}

#[tokio::test]
async fn a_service_may_return_an_enum_or_a_boxed_error() {
    let taken = |_| ready(Err::<Response<String>, _>(SeatError::SeatTaken { number: 7 }));
    let server = start(layer().layer(service_fn(taken)));
    let reply = send_in("de", server.get("/")).await;
    server.problem(&reply, 409, "seat_taken", "de");
    assert!(!server.logs.text().contains("tower_0_3"), "{}", server.logs.text());

    let boxed = |_| ready(Err::<Response<String>, BoxError>(CommonError::NotFound.into()));
    let server = start(layer().layer(service_fn(boxed)));
    server.problem(&send_in("de", server.get("/")).await, 404, "not_found", "de");
}

#[tokio::test]
async fn an_internal_text_reaches_the_log_alone() {
    let server = start(layer().layer(service_fn(routes)));
    for (path, status) in [("/disk", 500), ("/panic", 500), ("/bare", 503), ("/late", 500)] {
        let reply = send_in("de", server.get(path)).await;
        assert_eq!(reply.json()["status"], status);
        assert_eq!(reply.header("content-language"), "de");
        assert!(!format!("{reply:?}").contains(MARKER), "{reply:?}");
        let logged = if path == "/late" { "had not arrived" } else { MARKER };
        assert!(server.event_of(&reply).to_string().contains(logged), "{path}");
    }
}

#[tokio::test]
async fn only_a_bare_error_is_replaced() {
    let server = start(layer().layer(service_fn(routes)));
    let reply = send(server.get("/id").header("x-request-id", "r-1")).await;
    assert_eq!((reply.status, reply.text.as_str()), (200, "r-1"));
    assert_eq!(reply.header("content-length"), "3");
    assert_eq!(send(server.get("/own")).await.text, "<p>No");
    assert!(server.logs.events().is_empty());

    server.problem(&send_in("es", server.get("/nowhere")).await, 404, "not_found", "es");
    assert_eq!(send(server.get("/bare")).await.header("retry-after"), "3");
}

#[tokio::test]
async fn a_head_request_gets_the_length_without_the_body() {
    let server = start(layer().layer(service_fn(routes)));
    for path in ["/taken", "/nowhere"] {
        let length = send(server.get(path)).await.text.len();
        let reply = send(server.request(Method::HEAD, path)).await;
        assert_eq!(reply.header("content-length"), length.to_string());
        server.event_of(&reply);
    }
}

#[tokio::test]
async fn a_stream_knows_its_request_and_its_failure_is_logged() {
    let server = start(layer().layer(service_fn(routes)));
    assert_eq!(send(server.get("/stream").header("x-request-id", "r-2")).await.text, "r-2");
    for path in ["/broken", "/panics"] {
        let response = server.get(path).header("x-request-id", path).send().await.unwrap();
        assert!(response.text().await.is_err());
        let mut events = server.logs.events();
        events.retain(|event| event["request_id"] == path);
        assert_eq!(events.len(), 1, "{events:?}");
        assert!(events[0].to_string().contains(MARKER), "{events:?}");
    }
}

#[derive(Clone)]
struct NeverReady;

impl Service<Request<Incoming>> for NeverReady {
    type Response = Response<String>;
    type Error = CommonError;
    type Future = Ready<Result<Response<String>, CommonError>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), CommonError>> {
        Poll::Ready(Err(CommonError::Conflict))
    }

    fn call(&mut self, _: Request<Incoming>) -> Self::Future {
        ready(Ok(Response::default()))
    }
}

#[tokio::test]
async fn a_service_that_fails_to_get_ready_is_not_called() {
    let server = start(layer().layer(NeverReady));
    server.problem(&send_in("de", server.get("/")).await, 409, "conflict", "de");
}

#[tokio::test]
async fn two_layers_log_once() {
    let server = start(layer().layer(layer().layer(service_fn(routes))));
    server.problem(&send_in("de", server.get("/taken")).await, 409, "seat_taken", "de");
}

#[test]
fn a_success_allocates_only_the_requests_data_path_and_extensions() {
    let empty = |_| ready(Ok::<_, Infallible>(Response::new(String::new())));
    let mut service = layer().layer(service_fn(empty));
    let mut call = || {
        let response = (&mut service).oneshot(Request::new(())).now_or_never().unwrap().unwrap();
        assert_eq!(response.status(), 200);
    };
    call();
    assert_eq!(allocation_counter::measure(call).count_total, 4);
}
