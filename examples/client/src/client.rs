//! The client. It does not know which format the server writes.

use std::time::Duration;

use error_runtime::ErrorRecord;

const MAX_ATTEMPTS: u32 = 3;
const DEFAULT_WAIT: Duration = Duration::from_millis(200);
/// The server chooses the wait, so the client needs a limit of its own.
const MAX_WAIT: Duration = Duration::from_secs(5);

/// The outer error is the connection's, and the inner one the server's.
type Answer = reqwest::Result<Result<String, ErrorRecord>>;

pub struct Shop {
    http: reqwest::Client,
    address: String,
}

impl Shop {
    pub fn new(address: String) -> reqwest::Result<Self> {
        Ok(Self { http: reqwest::Client::builder().no_proxy().build()?, address })
    }

    /// Puts an item in the cart, and tries again while the server says that this may help.
    pub async fn add(&self, item: &str) -> Answer {
        for _ in 1..MAX_ATTEMPTS {
            let answer = self.add_once(item).await?;
            match &answer {
                Err(record) if record.is_retryable() && wait(record) <= MAX_WAIT => {
                    tokio::time::sleep(wait(record)).await;
                }
                _ => return Ok(answer),
            }
        }
        self.add_once(item).await
    }

    async fn add_once(&self, item: &str) -> Answer {
        let response = self.http.post(format!("{}/cart/{item}", self.address)).send().await?;
        let status = response.status();
        if status.is_success() {
            return Ok(Ok(response.text().await?));
        }
        let headers = response.headers().clone();
        Ok(Err(ErrorRecord::from_response(status, &headers, response.bytes().await?)))
    }
}

fn wait(record: &ErrorRecord) -> Duration {
    record.retry_after().unwrap_or(DEFAULT_WAIT)
}
