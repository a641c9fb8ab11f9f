//! What is known of the request that failed.

use error_locale::language::Tag;

use crate::locale::LanguagePreferences;

/// The caller's languages, the request's path and its id. Each is optional, so a background job
/// passes `Context::new()`.
///
/// ```
/// use error_runtime::Context;
///
/// let context = Context::new()
///     .accept_language("de-CH, en;q=0.5")
///     .path("/search?q=x")
///     .request_id("7f3a");
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Context {
    pub(crate) languages: LanguagePreferences,
    pub(crate) path: Option<String>,
    pub(crate) request_id: Option<String>,
}

impl Context {
    /// A context that says nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the `Accept-Language` header's value. Entries that cannot be read are passed over, as
    /// is everything after 1 KiB or 32 entries.
    #[inline]
    pub fn accept_language(mut self, header: impl AsRef<[u8]>) -> Self {
        self.languages.accept(header.as_ref());
        self
    }

    /// Sets a user's saved language, which wins over the header. Text that is no tag is passed over.
    pub fn locale(mut self, tag: impl AsRef<str>) -> Self {
        self.languages.saved = Tag::parse(tag.as_ref().trim());
        self
    }

    /// Sets the request's path, with its query if it has one.
    pub fn path(mut self, path: impl Into<String>) -> Self {
        self.path = Some(path.into());
        self
    }

    /// Sets the id that joins the response to its log event.
    pub fn request_id(mut self, id: impl Into<String>) -> Self {
        self.request_id = Some(id.into());
        self
    }
}
