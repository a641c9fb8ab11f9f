//! How loudly a failure is logged.

use http::StatusCode;

/// The level of a failure's log event. By default it is `Error` for a 5xx and `Info` for a 4xx.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// No event. Hooks and metrics still see the failure.
    Off,
    /// `tracing::Level::DEBUG`.
    Debug,
    /// `tracing::Level::INFO`.
    Info,
    /// `tracing::Level::WARN`.
    Warn,
    /// `tracing::Level::ERROR`.
    Error,
}

impl Level {
    /// The level of a variant's `log` attribute.
    pub(crate) fn unpack(packed: u8) -> Option<Self> {
        match packed {
            1 => Some(Self::Off),
            2 => Some(Self::Debug),
            3 => Some(Self::Info),
            4 => Some(Self::Warn),
            5 => Some(Self::Error),
            _ => None,
        }
    }

    pub(crate) fn of_status(status: StatusCode) -> Self {
        if status.is_server_error() { Self::Error } else { Self::Info }
    }
}
