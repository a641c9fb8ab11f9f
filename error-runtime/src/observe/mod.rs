//! Logs each failure once, counts it, and shows it to the hooks.

mod emit;
mod event;
#[cfg(feature = "metrics")]
mod metrics;
mod pending;
mod rare_fields;
#[cfg(feature = "actix-web-4")]
mod summary;
#[cfg(feature = "__layer")]
mod ticket;

pub use self::event::Event;
#[cfg(feature = "async-graphql-7")]
pub(crate) use self::pending::recognize_hint;
pub(crate) use self::pending::{Hook, Hooks, PendingEvent};
#[cfg(feature = "actix-web-4")]
pub(crate) use self::summary::Summary;
#[cfg(feature = "__layer")]
pub(crate) use self::ticket::Ticket;
