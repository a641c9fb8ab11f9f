//! What is logged of a failure.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt;
use std::panic::Location;

use http::StatusCode;

use super::parts;
use crate::error::Repr;
use crate::failure::{CauseChain, stack_trace};
use crate::failure::{Resolved, Scope};
use crate::upstream::Upstream;
use crate::value::{Code, Level};

/// A failure as the log has it, for a [hook](crate::RendererBuilder::on_failure).
///
/// In production its body and texts are redacted, as the log's are.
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
    resolved: &'a Resolved<'a>,
    request_id: Option<&'a str>,
    code: Code,
    level: Level,
    body: String,
    /// The error's own, then its causes'.
    texts: Vec<String>,
    upstreams: Vec<&'a Upstream>,
}

/// Calls a `tracing` macro at a level that is known only now.
macro_rules! at_level {
    ($level:expr, $otherwise:expr, $name:ident!($($rest:tt)*)) => {
        match $level {
            Level::Off => $otherwise,
            Level::Debug => tracing::$name!(target: "error_runtime", tracing::Level::DEBUG $($rest)*),
            Level::Info => tracing::$name!(target: "error_runtime", tracing::Level::INFO $($rest)*),
            Level::Warn => tracing::$name!(target: "error_runtime", tracing::Level::WARN $($rest)*),
            Level::Error => tracing::$name!(target: "error_runtime", tracing::Level::ERROR $($rest)*),
        }
    };
}

pub(super) fn is_enabled(level: Level) -> bool {
    at_level!(level, false, event_enabled!())
}

impl<'a> Event<'a> {
    pub(super) fn new(
        scope: &Scope<'a>,
        resolved: &'a Resolved<'a>,
        level: Level,
        body: String,
        upstreams: Vec<&'a Upstream>,
    ) -> Self {
        let texts = CauseChain::of(resolved, scope.is_redacted).into_texts();
        Self {
            resolved,
            request_id: scope.context.request_id.as_deref(),
            code: resolved.code(),
            level,
            body,
            texts,
            upstreams,
        }
    }

    /// The status that the client gets.
    pub fn status(&self) -> StatusCode {
        self.resolved.status
    }

    /// The code that the client gets.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The level of the log event.
    pub fn level(&self) -> Level {
        self.level
    }

    /// The body, in the renderer's format.
    pub fn body(&self) -> &str {
        &self.body
    }

    /// The error's own text.
    pub fn error(&self) -> &str {
        self.texts.first().map_or("", String::as_str)
    }

    /// The text of each of its causes.
    pub fn causes(&self) -> &[String] {
        self.texts.get(1..).unwrap_or_default()
    }

    /// The foreign error behind the failure, to downcast or to hand to an error tracker.
    pub fn source(&self) -> Option<&(dyn Error + 'static)> {
        let foreign = self.resolved.reports().find_map(|report| match &report.0.core {
            Repr::Foreign(foreign) => Some(foreign),
            _ => report.0.causes.first(),
        });
        foreign.map(|foreign| foreign.error())
    }

    /// Where the application made the [`Report`](crate::Report), if it made one.
    pub fn location(&self) -> Option<&'static Location<'static>> {
        stack_trace::location(self.resolved)
    }

    /// The request's id.
    pub fn request_id(&self) -> Option<&str> {
        self.request_id
    }

    /// The names and values of [`with_log_field`](crate::Report::with_log_field).
    pub fn fields(&self) -> impl Iterator<Item = (&str, &str)> {
        let items = self.resolved.items().iter().flat_map(Resolved::reports);
        let fields = self.resolved.reports().chain(items).flat_map(|report| &report.0.log_fields);
        fields.map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The upstream failures behind it: one at most, but for a batch or a partial result.
    pub fn upstreams(&self) -> impl Iterator<Item = &Upstream> {
        self.upstreams.iter().copied()
    }

    pub(super) fn emit(&self, with_body: bool) {
        let joined = |texts: Vec<&str>| (!texts.is_empty()).then(|| texts.join(","));
        let mut by_name: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        self.fields().for_each(|(name, value)| by_name.entry(name).or_default().push(value));
        let fields: serde_json::Map<String, serde_json::Value> = by_name
            .into_iter()
            .map(|(name, values)| (name.to_owned(), values.join(", ").into()))
            .collect();
        let count = self.resolved.is_several().then(|| parts(self.resolved).len());
        at_level!(
            self.level,
            (),
            event!(,
                status = self.status().as_u16(),
                code = self.code.as_str(),
                request_id = self.request_id,
                location = self.location().map(display),
                error = self.error(),
                causes = Some(self.causes()).filter(|rest| !rest.is_empty()).map(|rest| display(serde_json::Value::from(rest))),
                errors = count,
                service = joined(self.upstreams().map(Upstream::service).collect()),
                upstream_kind = joined(self.upstreams().map(|upstream| upstream.kind().name()).collect()),
                unmapped_code = joined(self.upstreams().filter_map(Upstream::unmapped_code).collect()),
                fields = (!fields.is_empty()).then(|| display(serde_json::Value::Object(fields.clone()))),
                body = with_body.then(|| display(&self.body)),
                "failure"
            )
        );
    }
}

impl fmt::Debug for Event<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Event")
            .field("status", &self.status())
            .field("code", &self.code)
            .field("error", &self.error())
            .finish_non_exhaustive()
    }
}
