//! Logs each failure once, counts it, and shows it to the hooks.

mod emit;
mod event;
#[cfg(feature = "metrics")]
mod metrics;
mod pending;
mod summary;

pub use self::event::Event;
#[cfg(feature = "async-graphql-7")]
pub(crate) use self::pending::recognize_hint;
pub(crate) use self::pending::{Hook, Hooks, PendingEvent};
pub(crate) use self::summary::Summary;
