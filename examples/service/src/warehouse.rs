//! The client of the warehouse: its mapped failures and its circuit breaker.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use error_runtime::upstream::{Kind, Service};
use error_runtime::{ApiError, Upstream, reqwest_0_13};
use recloser::{AsyncRecloser, Recloser};
use reqwest::Method;
use serde::de::DeserializeOwned;

use crate::books::Book;

const TIMEOUT: Duration = Duration::from_secs(2);
const OPEN_FOR: Duration = Duration::from_secs(5);

#[derive(Debug, ApiError)]
pub enum WarehouseError {
    /// No more copies will be printed.
    #[api_error(status = 410, upstream_code = "W17")]
    OutOfPrint,
    /// The warehouse does not know the book.
    #[api_error(status = 404, upstream_status = 404)]
    NotStocked,
    /// The warehouse answered with another error.
    #[api_error(status = 502, upstream_fallback)]
    WarehouseFailed,
}

pub struct Warehouse {
    service: Service,
    client: reqwest::Client,
    port: u16,
    breaker: AsyncRecloser,
    /// When the present run of failures began.
    down_since: Mutex<Option<SystemTime>>,
}

impl Warehouse {
    pub fn new(port: u16) -> reqwest::Result<Self> {
        let breaker = Recloser::custom().closed_len(5).half_open_len(2).open_wait(OPEN_FOR);
        Ok(Self {
            service: Service::new("warehouse").errors::<WarehouseError>(),
            client: reqwest::Client::builder().no_proxy().timeout(TIMEOUT).build()?,
            port,
            breaker: breaker.error_rate_closed(0.9).build().into(),
            down_since: Mutex::default(),
        })
    }

    pub async fn copies(&self, book: &Book) -> Result<u32, Upstream> {
        self.call(Method::GET, book).await
    }

    pub async fn dispatch(&self, book: &Book) -> Result<(), Upstream> {
        self.call(Method::POST, book).await
    }

    async fn call<T: DeserializeOwned>(&self, method: Method, book: &Book) -> Result<T, Upstream> {
        let url = format!("http://127.0.0.1:{}/books/{}", self.port, book.id);
        let request = self.client.request(method, url);
        let call = async { reqwest_0_13::decode(&self.service, request.send().await).await };
        let outcome = self.breaker.call_with(is_unwell, call).await;
        let mut down_since = self.down_since.lock().unwrap_or_else(PoisonError::into_inner);
        let since = down_since.unwrap_or_else(SystemTime::now);
        let outcome = outcome.map_err(|error| match error {
            recloser::Error::Inner(failure) => failure,
            recloser::Error::Rejected => self.service.outage(since, OPEN_FOR),
        });
        *down_since = outcome.as_ref().is_err_and(is_unwell).then_some(since);
        outcome
    }
}

/// A 4xx comes from a warehouse that works, and must not open the breaker.
fn is_unwell(failure: &Upstream) -> bool {
    failure.kind() != Kind::Response
        || failure.original_status().is_some_and(|status| status.is_server_error())
}
