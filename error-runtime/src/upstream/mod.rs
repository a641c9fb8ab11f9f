//! Failures of the services that this one depends on.
//!
//! A [`Service`] names one such service and makes an [`Upstream`] of each way that a call to it
//! fails. Nothing here is tied to an HTTP client; the reqwest features do it in one call.

mod body;
mod call;
pub(crate) mod claim;
mod kind;
mod partial_json;
mod render;
mod service;

pub use self::call::Upstream;
pub use self::claim::FromUpstream;
pub use self::kind::Kind;
pub use self::service::Service;
