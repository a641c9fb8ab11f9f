//! Logs each failure once, counts it, and shows it to the hooks.

mod emit;
mod event;
#[cfg(feature = "metrics")]
mod metrics;
mod pending;
mod rare_fields;

pub use self::event::Event;
pub(crate) use self::pending::{Hook, Hooks, PendingEvent};
