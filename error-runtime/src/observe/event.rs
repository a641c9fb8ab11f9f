//! What is logged of a failure.

use std::error::Error;
use std::fmt;
use std::marker::PhantomData;
use std::panic::Location;

use http::StatusCode;

use crate::error::Foreign;
use crate::upstream::Upstream;
use crate::value::{Code, Level};

/// A failure as the log has it, for a [hook](crate::RendererBuilder::on_failure).
///
/// In production its body and texts are redacted, and everywhere they are cut at the renderer's
/// [limit](crate::RendererBuilder::max_log_bytes), as the log's are.
///
/// ```
/// use error_runtime::Renderer;
///
/// let renderer = Renderer::builder()
///     .on_failure(|event| {
///         if event.status().is_server_error() {
///             eprintln!("{}: {}", event.code(), event.error());
///         }
///     })
///     .build()?;
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
pub struct Event<'a> {
    pub(super) status: StatusCode,
    /// The error's own status, where the response left with another.
    pub(super) error_status: Option<StatusCode>,
    pub(super) code: Code,
    pub(super) level: Level,
    pub(super) trace_id: Option<String>,
    pub(super) location: Option<&'static Location<'static>>,
    /// A `location` field of another type than the standard library's, as it prints.
    pub(super) location_text: Option<String>,
    pub(super) body: String,
    pub(super) error: String,
    pub(super) request_id: Option<String>,
    pub(super) causes: Vec<String>,
    pub(super) source: Option<Foreign>,
    pub(super) fields: Vec<(String, String)>,
    pub(super) upstreams: Vec<Upstream>,
    /// How many items of a batch or of a partial result it tells of.
    pub(super) item_count: Option<usize>,
    /// The names of what a limit has cut.
    pub(super) truncated: Vec<&'static str>,
    /// It owns its data, so that it can wait for its response. A hook may not count on that.
    pub(super) lifetime: PhantomData<&'a ()>,
}

impl<'a> Event<'a> {
    /// The status that the client gets.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The error's own status, if the response left with another. That happens where a handler or
    /// middleware changes the status, and where a stream fails after its head has left.
    pub fn error_status(&self) -> Option<StatusCode> {
        self.error_status
    }

    /// The code that the client gets, on one line and within the limit.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The level of the log event.
    pub fn level(&self) -> Level {
        self.level
    }

    /// The body, in the renderer's format. It is empty for a failure that was made from a record.
    pub fn body(&self) -> &str {
        &self.body
    }

    /// The error's own text.
    pub fn error(&self) -> &str {
        &self.error
    }

    /// The text of each of its causes.
    pub fn causes(&self) -> &[String] {
        &self.causes
    }

    /// The foreign error behind the failure, to downcast or to hand to an error tracker. It is not
    /// redacted.
    pub fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.source.as_ref().map(Foreign::error)
    }

    /// The error's `location` field, else where the application made the [`Report`](crate::Report), if it
    /// made one. A field of another type, such as snafu 0.8's, is in the log alone.
    pub fn location(&self) -> Option<&'static Location<'static>> {
        self.location
    }

    /// The request's id.
    pub fn request_id(&self) -> Option<&str> {
        self.request_id.as_deref()
    }

    /// The trace id of the request's `traceparent`, as 32 hexadecimal digits.
    pub fn trace_id(&self) -> Option<&str> {
        self.trace_id.as_deref()
    }

    /// The names and values of the fields marked `log`, and of [`with_log_field`](crate::Report::with_log_field).
    pub fn fields(&self) -> impl Iterator<Item = (&str, &str)> {
        self.fields.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The upstream failures behind it: one at most, but for a batch or a partial result.
    pub fn upstreams(&self) -> impl Iterator<Item = &Upstream> {
        self.upstreams.iter()
    }

    /// Whether it tells of one error and no more.
    pub(super) fn is_simple(&self) -> bool {
        self.error_status.is_none()
            && self.item_count.is_none()
            && self.causes.is_empty()
            && self.fields.is_empty()
            && self.upstreams.is_empty()
            && self.truncated.is_empty()
    }
}

impl fmt::Debug for Event<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Event")
            .field("status", &self.status)
            .field("code", &self.code)
            .field("error", &self.error())
            .finish_non_exhaustive()
    }
}
