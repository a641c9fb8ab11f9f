//! Members that replace an error's own.

use http::{HeaderName, HeaderValue, StatusCode};

use crate::value::{Code, Level};

/// What an application changes about every error with one code. A member that is not set stays.
///
/// ```
/// use error_runtime::{ApiError, CommonError, Context, Override, Renderer};
///
/// let renderer = Renderer::builder()
///     .override_code("validation_failed", Override::new().status(400).code("VALIDATION_FAILED"))
///     .build()?;
/// assert_eq!(CommonError::ValidationFailed.render(&renderer, &Context::new()).status(), 400);
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Override {
    pub(crate) status: Option<StatusCode>,
    /// A status was given that no error can have.
    pub(crate) has_bad_status: bool,
    pub(crate) code: Option<Code>,
    pub(crate) title: Option<String>,
    pub(crate) detail: Option<String>,
    pub(crate) link: Option<DocLink>,
    pub(crate) log: Option<Level>,
    // Only one occurrence has the rest.
    pub(crate) pointer: Option<String>,
    pub(crate) parameter: Option<String>,
    /// Names, with values as JSON.
    pub(crate) meta: Vec<(String, String)>,
    pub(crate) headers: Vec<(HeaderName, HeaderValue)>,
}

#[derive(Clone, Debug)]
pub(crate) struct DocLink {
    pub(crate) text: String,
    /// Whether `{code}` in it stands for the code.
    pub(crate) is_template: bool,
}

impl Override {
    /// An override that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the status, from 400 to 599. The renderer's builder refuses any other.
    pub fn status(mut self, status: impl TryInto<StatusCode>) -> Self {
        let status = status
            .try_into()
            .ok()
            .filter(|status| status.is_client_error() || status.is_server_error());
        self.has_bad_status = status.is_none();
        self.status = status.or(self.status);
        self
    }

    /// Sets the code that clients see.
    pub fn code(mut self, code: impl Into<Code>) -> Self {
        self.code = Some(code.into());
        self
    }

    /// Sets the title, as plain text for every language.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = Some(title.into());
        self
    }

    /// Sets the detail, as plain text for every language.
    pub fn detail(mut self, detail: impl Into<String>) -> Self {
        self.detail = Some(detail.into());
        self
    }

    /// Sets the link to the error's documentation, in which `{code}` stands for the code.
    pub fn link(mut self, link: impl Into<String>) -> Self {
        self.link = Some(DocLink { text: link.into(), is_template: true });
        self
    }

    /// This override's members, and `earlier`'s where it sets none.
    pub(crate) fn over(self, earlier: Self) -> Self {
        Self {
            status: self.status.or(earlier.status),
            code: self.code.or(earlier.code),
            title: self.title.or(earlier.title),
            detail: self.detail.or(earlier.detail),
            link: self.link.or(earlier.link),
            log: self.log.or(earlier.log),
            ..self
        }
    }

    /// Sets the level of the log event.
    pub fn log(mut self, level: Level) -> Self {
        self.log = Some(level);
        self
    }
}
