//! Members that replace an error's own.

use std::collections::BTreeMap;

use http::{HeaderName, HeaderValue, StatusCode, header};
use serde::Serialize;

use crate::value::{Code, Level};

/// The format writes the body, so these are not the application's to set.
const BODY_HEADERS: [HeaderName; 4] = [
    header::CONTENT_TYPE,
    header::CONTENT_LENGTH,
    header::CONTENT_ENCODING,
    header::TRANSFER_ENCODING,
];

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
    pub(crate) code: Option<Code>,
    pub(crate) title: Option<String>,
    pub(crate) detail: Option<String>,
    pub(crate) link: Option<DocLink>,
    pub(crate) log: Option<Level>,
    pub(crate) meta: Meta,
    pub(crate) headers: Vec<(HeaderName, HeaderValue)>,
    /// Whether `{code}` in a header's value stands for the code.
    pub(crate) has_header_templates: bool,
    /// A status was given that no error can have.
    pub(crate) has_bad_status: bool,
    /// Each header or `meta` member that was given and cannot be sent, in words.
    pub(crate) refused: Vec<String>,
    // Only one occurrence has the rest.
    pub(crate) pointer: Option<String>,
    pub(crate) parameter: Option<String>,
    /// Whether the detail is another service's text, which production's log must not have.
    pub(crate) is_detail_secret: bool,
    pub(crate) recorded: Option<Box<Recorded>>,
}

#[derive(Clone, Debug)]
pub(crate) struct DocLink {
    pub(crate) text: String,
    /// Whether `{code}` in it stands for the code.
    pub(crate) is_template: bool,
}

/// Members of a body's `meta`, in the order in which they were set.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meta {
    /// Names, with values as JSON. A name that is set again leaves a gap, since closing each one
    /// would take quadratic time.
    members: Vec<Option<(String, String)>>,
    indices: BTreeMap<String, usize>,
}

impl Meta {
    pub(crate) fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    /// Each name, with its value as JSON.
    pub(crate) fn members(&self) -> impl Iterator<Item = &(String, String)> {
        self.members.iter().flatten()
    }

    fn remove(&mut self, name: &str) {
        if let Some(index) = self.indices.remove(name) {
            self.members[index] = None;
        }
    }

    pub(crate) fn insert(&mut self, name: String, json: String) {
        self.remove(&name);
        self.indices.insert(name.clone(), self.members.len());
        self.members.push(Some((name, json)));
    }
}

impl Override {
    /// An override that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the status, from 400 to 599. The renderer's builder refuses any other.
    pub fn status(mut self, status: impl TryInto<StatusCode>) -> Self {
        self.set_status(status);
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

    /// Sets the level of the log event.
    pub fn log(mut self, level: Level) -> Self {
        self.log = Some(level);
        self
    }

    /// Adds a header, in place of any of that name that the error's attributes set. In its value,
    /// `{code}` stands for the code.
    ///
    /// The renderer's builder refuses one that is not valid, or that describes the body.
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Override, Renderer};
    ///
    /// let renderer = Renderer::builder()
    ///     .override_code("unauthorized", Override::new().header("www-authenticate", "Bearer"))
    ///     .build()?;
    /// let response = CommonError::Unauthorized.render(&renderer, &Context::new());
    /// assert_eq!(response.headers()["www-authenticate"], "Bearer");
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    pub fn header(
        mut self,
        name: impl TryInto<HeaderName>,
        value: impl TryInto<HeaderValue>,
    ) -> Self {
        self.has_header_templates = true;
        if let Err(name) = self.add_header(name, value) {
            self.refused.push(format!("a header that cannot be sent: {name}"));
        }
        self
    }

    /// Sets one member of the body's `meta`. The renderer's builder refuses a value that cannot be
    /// serialized.
    pub fn meta(mut self, name: impl Into<String>, value: impl Serialize) -> Self {
        if let Err(name) = self.set_meta(name.into(), value) {
            self.refused.push(format!("a `meta` member that cannot be serialized: {name}"));
        }
        self
    }

    pub(super) fn set_status(&mut self, status: impl TryInto<StatusCode>) {
        self.has_bad_status = true;
        if let Ok(status) = status.try_into()
            && (status.is_client_error() || status.is_server_error())
        {
            self.has_bad_status = false;
            self.status = Some(status);
        }
    }

    /// The error names the header that cannot be sent.
    pub(super) fn add_header(
        &mut self,
        name: impl TryInto<HeaderName>,
        value: impl TryInto<HeaderValue>,
    ) -> Result<(), String> {
        let Ok(name) = name.try_into() else {
            return Err("a name that is not valid".to_owned());
        };
        match value.try_into() {
            Ok(value) if !BODY_HEADERS.contains(&name) => self.headers.push((name, value)),
            _ => return Err(name.to_string()),
        }
        Ok(())
    }

    /// The error names the member that cannot be serialized.
    pub(super) fn set_meta(&mut self, name: String, value: impl Serialize) -> Result<(), String> {
        let Ok(json) = serde_json::to_string(&value) else {
            self.meta.remove(&name);
            return Err(name);
        };
        self.meta.insert(name, json);
        Ok(())
    }

    /// Takes each member that a later override for the same code sets.
    pub(crate) fn update(&mut self, later: Self) {
        self.status = later.status.or(self.status);
        self.code = later.code.or(self.code.take());
        self.title = later.title.or(self.title.take());
        self.detail = later.detail.or(self.detail.take());
        self.link = later.link.or(self.link.take());
        self.log = later.log.or(self.log);
        for (name, json) in later.meta.members.into_iter().flatten() {
            self.meta.insert(name, json);
        }
        self.headers.retain(|(name, _)| later.headers.iter().all(|(other, _)| other != name));
        self.headers.extend(later.headers);
        self.has_header_templates |= later.has_header_templates;
    }
}

/// The parts of a record that no override has.
#[derive(Clone, Debug)]
pub(crate) struct Recorded {
    /// The language of its text.
    pub(crate) language: Option<String>,
    /// Names, with values as JSON.
    pub(crate) params: Vec<(String, String)>,
    /// The names of the parameters that were cut.
    pub(crate) truncated: Vec<String>,
    pub(crate) omitted_items: usize,
    pub(crate) origin: Origin,
}

/// Where a code comes from, which a body does not show.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(crate) struct Origin {
    /// The code is an override's, and not the one that the error declares.
    pub(crate) is_code_replaced: bool,
    /// The response had no code, so this one was made from its status.
    pub(crate) is_status_alone: bool,
}

/// A client cannot see it, so it must not tell a renderer's record from a response's.
impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
