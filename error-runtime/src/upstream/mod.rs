//! Failures of the services that this one depends on.
//!
//! A [`Service`] names one such service and makes an [`Upstream`] of each way that a call to it
//! fails. Nothing here is tied to an HTTP client; the reqwest features do it in one call.

mod body;
pub(crate) mod call;
mod render;
mod service;

pub use self::call::{FromUpstream, Kind, Upstream};
pub use self::service::Service;
