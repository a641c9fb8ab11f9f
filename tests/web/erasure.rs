//! Generates the ways in which an error is erased and wrapped, and sends each over every transport
//! with the default renderer.

use std::convert::Infallible;
use std::error::Error;
use std::io;
use std::sync::{Arc, Mutex};

use async_graphql::{EmptyMutation, EmptySubscription, Object, Schema};
use axum::body::Body;
use axum::response::IntoResponse;
use error_runtime::http::{Request, Response};
use error_runtime::{
    ApiError, CommonError, Context, ErrorRecord, Renderer, Report, actix_web_4, async_graphql_7,
    axum_0_8, tonic_0_14, tower_0_3,
};
use fastrand::Rng;
use futures_util::FutureExt;
use http_body_util::BodyExt;
use tonic::Status;
use tower::{Layer, ServiceExt, service_fn};

use crate::support::Logs;

type Boxed = Box<dyn Error + Send + Sync>;

const PIN: &str = "zq9x";
/// It is in the text of every error and every cause.
const CAUSE: &str = "db-7";

#[derive(Debug, thiserror::Error, ApiError)]
#[error("{CAUSE} says that {0} is wrong")]
#[api_error(status = 401, untranslated)]
struct WrongPin(#[api_error(sensitive)] &'static str);

/// Another library's error, which repeats its cause.
#[derive(Debug, thiserror::Error)]
#[error("{CAUSE} failed: {0}")]
struct Job(#[source] Boxed);

type Attempts = std::collections::LinkedList<Boxed>;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(display, status = 503)]
enum Holder {
    #[error("{CAUSE}: {0:#}")]
    #[api_error(foreign)]
    Foreign(#[source] anyhow::Error),
    #[error("{CAUSE}: {0}")]
    #[api_error(transparent)]
    Passed(Report),
    #[error("{CAUSE}: {0:#}")]
    #[api_error(internal)]
    Internal(anyhow::Error),
    #[error("{CAUSE}: {0:?}")]
    Many(Vec<anyhow::Error>),
    #[error("{CAUSE}: {0:?}")]
    Maybe(Option<Boxed>),
    #[error("{CAUSE}: {0:?}")]
    Jobs(Vec<Job>),
    #[error("{CAUSE}: {0:?}")]
    Aliased(Attempts),
    #[error("{CAUSE}: {0:?}")]
    Map(std::collections::HashMap<u8, Job>),
    #[error("{CAUSE}: {0:?}")]
    Pairs(Vec<(u8, Boxed)>),
    #[error("{CAUSE}: {0}")]
    Io(io::Error),
    #[error("{CAUSE}: {0:?}")]
    Locked(Mutex<anyhow::Error>),
}

enum Erased {
    Boxed(Boxed),
    Anyhow(anyhow::Error),
    Io(io::Error),
    Report(Report),
}

impl Erased {
    /// Nothing can be downcast in an `anyhow::Error` that is boxed, so that becomes a report first.
    fn boxed(self) -> Boxed {
        match self {
            Self::Boxed(error) => error,
            Self::Io(error) => error.into(),
            other => other.report().into(),
        }
    }

    fn anyhow(self) -> anyhow::Error {
        match self {
            Self::Boxed(error) => anyhow::anyhow!(error),
            Self::Anyhow(error) => error,
            Self::Io(error) => error.into(),
            Self::Report(report) => report.into(),
        }
    }

    fn report(self) -> Report {
        match self {
            Self::Boxed(error) => error.into(),
            Self::Anyhow(error) => error.into(),
            Self::Io(error) => error.into(),
            Self::Report(report) => report,
        }
    }
}

fn erase<E: ApiError + Error + Send + Sync + 'static>(error: E, random: &mut Rng) -> Erased {
    match random.u8(..7) {
        6 => Erased::Anyhow(anyhow::anyhow!(CAUSE).context(Box::new(error))),
        0 => Erased::Boxed(error.into()),
        1 => Erased::Boxed(Arc::new(error).into()),
        2 => Erased::Anyhow(error.into()),
        3 => Erased::Anyhow(anyhow::anyhow!(CAUSE).context(error)),
        4 => Erased::Io(io::Error::other(error)),
        _ => Erased::Report(error.into()),
    }
}

/// An error, and the status that it must be sent with.
fn generate(seed: u64) -> (Erased, u16) {
    let random = &mut Rng::with_seed(seed);
    let (mut error, mut status) = (erase(WrongPin(PIN), random), 401);
    for _ in 0..seed % 5 {
        (error, status) = match random.u8(..22) {
            18 => (Erased::Anyhow(anyhow::anyhow!(Arc::new(error.anyhow()))), status),
            19 => (Erased::Anyhow(anyhow::anyhow!(Arc::new(error.boxed()))), status),
            20 => (erase(Holder::Map([(1, Job(error.boxed()))].into()), random), 503),
            21 => (erase(Holder::Pairs(vec![(1, error.boxed())]), random), 503),
            0 => (Erased::Boxed(Job(error.boxed()).into()), status),
            1 => {
                (Erased::Boxed(Arc::<dyn Error + Send + Sync>::from(error.boxed()).into()), status)
            }
            2 => (Erased::Io(io::Error::other(error.boxed())), status),
            3 => {
                let error = error.anyhow();
                let text = format!("{CAUSE} saw: {error:#}");
                (Erased::Anyhow(error.context(text)), status)
            }
            4 => (Erased::Boxed(Arc::new(error.report()).into()), status),
            5 => (Erased::Report(Report::batch([error.report()])), status),
            6 => (erase(Holder::Foreign(error.anyhow()), random), status),
            7 => (erase(Holder::Passed(error.report()), random), status),
            8 => (Erased::Report(Report::internal(error.anyhow())), 500),
            9 => (Erased::Report(CommonError::Conflict.with_cause(error.boxed())), 409),
            10 => (Erased::Report(CommonError::Conflict.with_cause(error.anyhow())), 409),
            11 => (erase(Holder::Internal(error.anyhow()), random), 500),
            12 => (erase(Holder::Many(vec![error.anyhow()]), random), 503),
            13 => (erase(Holder::Maybe(Some(error.boxed())), random), 503),
            14 => (erase(Holder::Jobs(vec![Job(error.boxed())]), random), 503),
            15 => (erase(Holder::Aliased([error.boxed()].into()), random), 503),
            16 => (erase(Holder::Io(io::Error::other(error.boxed())), random), 503),
            _ => (erase(Holder::Locked(Mutex::new(error.anyhow())), random), 503),
        };
    }
    (error, status)
}

/// The status that the client reads, and all that it is sent.
type Sent = (u16, String);

fn read_http(response: Response<impl axum::body::HttpBody>) -> Sent {
    let (head, body) = response.into_parts();
    let Ok(body) = body.collect().now_or_never().unwrap() else { panic!("the body failed") };
    let body = body.to_bytes();
    (head.status.as_u16(), format!("{:?} {}", head.headers, String::from_utf8_lossy(&body)))
}

/// A tower service that answers its one request with what `answer` makes.
fn once<T>(answer: impl FnOnce() -> T) -> impl FnMut(Request<Body>) -> std::future::Ready<T> {
    let mut answer = Some(answer);
    move |_| std::future::ready(answer.take().unwrap()())
}

fn through_axum(respond: impl FnOnce() -> axum::response::Response) -> Sent {
    let inner = service_fn(once(|| Ok::<_, Infallible>(respond())));
    let service = axum_0_8::ErrorLayer::new(Renderer::default()).layer(inner);
    read_http(service.oneshot(Request::default()).now_or_never().unwrap().unwrap())
}

fn through_tower<E: tower_0_3::ServiceError>(error: E) -> Sent {
    let inner = service_fn(once(|| Err::<Response<String>, _>(error)));
    let service = tower_0_3::ErrorLayer::new(Renderer::default()).layer(inner);
    read_http(service.oneshot(Request::default()).now_or_never().unwrap().unwrap())
}

fn through_tonic<E: Into<Boxed> + 'static>(answer: impl FnOnce() -> Result<Status, E>) -> Sent {
    let inner = service_fn(once(|| answer().map(Status::into_http::<Body>)));
    let service = tonic_0_14::ErrorLayer::new(Renderer::default(), "shop.example").layer(inner);
    let response = service.oneshot(Request::default()).now_or_never().unwrap().ok().unwrap();
    let status = Status::from_header_map(response.headers()).unwrap();
    let details = String::from_utf8_lossy(status.details());
    (ErrorRecord::from(&status).status().as_u16(), format!("{} {details}", status.message()))
}

fn through_actix(fail: impl FnOnce() -> actix_web::Error) -> Sent {
    use actix_web::dev::{Service, ServiceRequest, Transform, fn_service};

    let fail = std::rc::Rc::new(std::cell::Cell::new(Some(fail)));
    let inner = fn_service(move |request: ServiceRequest| {
        std::future::ready(Ok::<_, actix_web::Error>(
            request.error_response(fail.take().unwrap()()),
        ))
    });
    let layer = actix_web_4::ErrorLayer::new(Renderer::default());
    let service = layer.new_transform(inner).now_or_never().unwrap().unwrap();
    let request = actix_web::test::TestRequest::default().to_srv_request();
    let response = service.call(request).now_or_never().unwrap().unwrap();
    // Other middleware logs this.
    let attached = format!("{0} {0:?}", response.response().error().unwrap());
    assert!(!attached.contains(PIN), "{attached}");
    let status = response.status().as_u16();
    let body = actix_web::test::read_body(response).now_or_never().unwrap();
    (status, String::from_utf8_lossy(&body).into_owned())
}

struct Query(Mutex<Option<async_graphql::Error>>);

#[Object]
impl Query {
    async fn fail(&self) -> async_graphql::Result<u32> {
        Err(self.0.lock().unwrap().take().unwrap())
    }
}

fn through_graphql(error: impl Into<async_graphql::Error>) -> Sent {
    let query = Query(Mutex::new(Some(error.into())));
    let extension = async_graphql_7::ErrorExtension::new(Renderer::default());
    let schema =
        Schema::build(query, EmptyMutation, EmptySubscription).extension(extension).finish();
    let sent = serde_json::to_value(schema.execute("{ fail }").now_or_never().unwrap()).unwrap();
    (sent["errors"][0]["extensions"]["status"].as_u64().unwrap() as u16, sent.to_string())
}

type Transport = fn(Erased) -> Sent;

/// What is converted before the layer is called has become a response in another task.
const TRANSPORTS: [(&str, Transport); 14] = [
    ("render", |error| {
        read_http(error.report().render(&Renderer::default(), &Context::new()).map(Body::from))
    }),
    ("axum", |error| through_axum(|| error.report().into_response())),
    ("axum, spawned", |error| {
        let response = error.report().into_response();
        through_axum(|| response)
    }),
    ("actix-web", |error| through_actix(|| error.report().into())),
    ("actix-web, spawned", |error| {
        let error = error.report().into();
        through_actix(|| error)
    }),
    ("tower", |error| match error {
        Erased::Boxed(error) => through_tower(error),
        Erased::Anyhow(error) => through_tower(error),
        Erased::Io(error) => through_tower(error),
        Erased::Report(report) => through_tower(report),
    }),
    ("tonic", |error| through_tonic::<Boxed>(|| Ok(error.report().into()))),
    ("tonic, spawned", |error| {
        let status = error.report().into();
        through_tonic::<Boxed>(|| Ok(status))
    }),
    ("tonic, middleware", |error| through_tonic(|| Err(error.boxed()))),
    ("tonic, anyhow", |error| through_tonic(|| Err(error.anyhow()))),
    ("actix-web, boxed", |error| through_actix(|| (error.boxed() as Box<dyn Error>).into())),
    ("actix-web, io", |error| through_actix(|| io::Error::other(error.boxed()).into())),
    ("tonic, from_error", |error| through_tonic::<Boxed>(|| Ok(Status::from_error(error.boxed())))),
    ("GraphQL", |error| match error {
        Erased::Boxed(error) => through_graphql(error),
        Erased::Anyhow(error) => through_graphql(error),
        Erased::Io(error) => through_graphql(error),
        Erased::Report(report) => through_graphql(report),
    }),
];

#[test]
fn no_secret_is_logged_and_no_cause_is_sent() {
    let mut logged_names = 0;
    for seed in 0..500 {
        for (name, send) in TRANSPORTS {
            let (error, status) = generate(seed);
            let mut sent = Sent::default();
            let logs = Logs::of(|| sent = send(error));
            let (case, log) = (format!("seed {seed} over {name}"), logs.text());
            assert!(!log.contains(PIN), "{case}: {log}");
            assert!(!sent.1.contains(PIN) && !sent.1.contains(CAUSE), "{case}: {}", sent.1);
            assert_eq!((sent.0, logs.events().len()), (status, 1), "{case}: {log}");
            logged_names += usize::from(log.contains("WrongPin"));
        }
    }
    assert!(logged_names > 2000, "the log still says what failed: {logged_names}");
}
