//! The ways in which a call can fail.

/// The way in which a call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// No answer came in time.
    Timeout,
    /// The connection could not be made, or broke.
    Connection,
    /// The TLS handshake failed.
    Tls,
    /// The body of a successful response could not be read.
    Decode,
    /// The service is known to be down, and was not called.
    Outage,
    /// The service answered with an error.
    Response,
    /// The request could not be built, as with a relative URL. The fault is the caller's.
    Request,
    /// The service's redirects could not be followed, as when they form a loop.
    Redirect,
}

impl Kind {
    /// Its name in the log and in metrics.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::Connection => "connection",
            Self::Tls => "tls",
            Self::Decode => "decode",
            Self::Outage => "outage",
            Self::Response => "response",
            Self::Request => "request",
            Self::Redirect => "redirect",
        }
    }

    /// What follows the service's name in a sentence.
    pub(super) fn phrase(self) -> &'static str {
        match self {
            Self::Timeout => "timed out",
            Self::Connection => "could not be reached",
            Self::Tls => "failed the TLS handshake",
            Self::Decode => "sent a body that could not be read",
            Self::Outage => "is known to be down",
            Self::Response => "answered",
            Self::Request => "was not called, since the request is not valid",
            Self::Redirect => "sent a redirect that could not be followed",
        }
    }
}
