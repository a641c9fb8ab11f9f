//! Upstream calls with reqwest 0.13.
//!
//! ```
//! use error_runtime::upstream::Service;
//! use error_runtime::{Upstream, reqwest_0_13::decode};
//!
//! async fn stock(client: &reqwest::Client, warehouse: &Service, url: &str) -> Result<u32, Upstream> {
//!     decode(warehouse, client.get(url).send().await).await
//! }
//! ```

#[path = "decode.rs"]
mod decode;

use ::reqwest;

pub use self::decode::decode;
