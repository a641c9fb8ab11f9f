//! Upstream calls with reqwest 0.12.
//!
//! ```
//! # use reqwest_0_12 as reqwest;
//! use error_runtime::upstream::Service;
//! use error_runtime::{Upstream, reqwest_0_12::decode};
//!
//! async fn stock(client: &reqwest::Client, warehouse: &Service, url: &str) -> Result<u32, Upstream> {
//!     decode(warehouse, client.get(url).send().await).await
//! }
//! ```

#[path = "decode.rs"]
mod decode;

use reqwest_0_12 as reqwest;

pub use self::decode::decode;
