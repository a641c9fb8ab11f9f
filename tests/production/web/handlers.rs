//! The handlers and streams that both applications use.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::io;
use std::sync::Mutex;
use std::time::Duration;

use axum::BoxError;
use axum::body::Bytes;
use error_runtime::web::{self, Path};
use error_runtime::{ApiError, CommonError, Renderer, Report};
use futures_util::stream::{self, BoxStream, StreamExt};
use serde::Deserialize;
use tokio::time::sleep;

use crate::errors::{Fault, Hazard, ShopError};
use crate::generate::{Generator, steps_for};

pub const ORIGIN: &str = "https://app.example";
pub const POOL_IS_EMPTY: &str = "the pool has no connection left for this request";
/// How long middleware that gives a request up waits for it.
pub const PATIENCE: Duration = Duration::from_millis(30);

pub async fn book(Path(number): Path<usize>) -> Result<&'static str, ShopError> {
    if number == 1 { Ok("Emma") } else { Err(ShopError::NoSuchBook(number)) }
}

pub async fn disk() -> Result<String, Report> {
    Err(Report::internal("disk is full"))
}

pub async fn panics() -> String {
    panic!("the handler broke")
}

pub async fn filter(Path(length): Path<usize>) -> ShopError {
    ShopError::NoFilter("x".repeat(length))
}

pub async fn moved(Path((text, times)): Path<(String, usize)>) -> ShopError {
    ShopError::Moved(text.repeat(times))
}

pub async fn many_headers() -> Report {
    let add = |report: Report, index| report.with_header(format!("x-h{index}"), "v");
    (0..30_000).fold(CommonError::Conflict.into(), add)
}

pub async fn hazard(Path((fault, place)): Path<(Fault, usize)>) -> Report {
    fault.in_place(place)
}

/// The application's own type, which no report holds when it is dropped.
pub async fn bare_hazard(Path(fault): Path<Fault>) -> ShopError {
    ShopError::Shows(Hazard(fault))
}

pub async fn generated(Path((seed, has_faults)): Path<(u64, bool)>) -> Result<String, Report> {
    let faults: &[Fault] = if has_faults { &Fault::ALL } else { &[] };
    Err(Generator::new(seed).with_faults(faults).generate(steps_for(seed)).0)
}

/// Fails so many times for each request, and then succeeds.
pub async fn flaky(Path(failures): Path<usize>) -> Result<&'static str, Report> {
    static ATTEMPTS: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());
    let mut attempts = ATTEMPTS.lock().unwrap();
    let attempt = attempts.entry(web::request_id().unwrap()).or_default();
    *attempt += 1;
    if *attempt > failures {
        return Ok("at last");
    }
    Err(CommonError::ServiceUnavailable.with_cause(format!("attempt {attempt} failed")))
}

/// When the text of another's plain 500 comes.
#[derive(Deserialize)]
pub enum Timing {
    AtOnce,
    Late,
    /// It comes over and over.
    Endless,
    /// It comes, but the body never ends.
    Stalled,
}

pub fn plain_text(timing: Timing) -> BoxStream<'static, Result<Bytes, Infallible>> {
    let text = stream::iter([Ok(Bytes::from(POOL_IS_EMPTY))]);
    match timing {
        Timing::AtOnce => text.boxed(),
        Timing::Late => after_a_pause(text),
        Timing::Endless => text.cycle().boxed(),
        Timing::Stalled => text.chain(stream::pending()).boxed(),
    }
}

/// How a stream ends, after its first row has left.
#[derive(Deserialize)]
pub enum Ending {
    Well,
    Report,
    Other,
    Panic,
    Hazard(Fault),
}

pub fn rows(ending: Ending) -> BoxStream<'static, Result<Bytes, BoxError>> {
    let last = stream::once(async move {
        match ending {
            Ending::Well => Ok(Bytes::from("row 2\n")),
            Ending::Report => Err(crate::errors::book(2).with_cause("the cursor is gone").into()),
            Ending::Other => Err(io::Error::other("the cursor is gone").into()),
            Ending::Panic => panic!("the cursor is gone"),
            Ending::Hazard(fault) => Err(Hazard(fault).into()),
        }
    });
    after_first_row(last)
}

pub fn after_first_row<E: 'static>(
    rest: impl futures_util::Stream<Item = Result<Bytes, E>> + Send + 'static,
) -> BoxStream<'static, Result<Bytes, E>> {
    let first = stream::iter(["row 1\n"]).map(|row| Ok(Bytes::from(row)));
    first.chain(after_a_pause(rest)).boxed()
}

fn after_a_pause<S: futures_util::Stream + Send + 'static>(rest: S) -> BoxStream<'static, S::Item> {
    let paused = async move {
        sleep(Duration::from_millis(5)).await;
        rest
    };
    stream::once(paused).flatten().boxed()
}

/// The data of Server-Sent Events that tell of a failure, as the manual makes it.
pub fn failure_events(renderer: Renderer) -> BoxStream<'static, String> {
    after_a_pause(stream::once(async move {
        let response = CommonError::Conflict.render(&renderer, &web::context());
        crate::support::text(&response)
    }))
}
