//! What is known of the request that failed.

use error_locale::language::Tag;

use crate::locale::LanguagePreferences;

/// No place is further from UTC, and ICU4X takes no more.
const MAX_UTC_OFFSET: u32 = 18 * 3600;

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
    pub(crate) trace_id: Option<u128>,
    /// In seconds east of UTC.
    pub(crate) utc_offset: i32,
}

impl Context {
    /// A context that says nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the `Accept-Language` header's value. Entries that cannot be read are passed over, as
    /// is everything after 1 KiB or 32 entries.
    pub fn accept_language(mut self, header: impl AsRef<[u8]>) -> Self {
        self.languages.read_header(header.as_ref());
        self
    }

    /// Sets a user's saved language, which wins over the header. Text that is no tag is passed over.
    pub fn locale(mut self, tag: impl AsRef<str>) -> Self {
        self.languages.saved = Tag::parse(tag.as_ref().trim());
        self
    }

    /// Sets the offset at which `DATETIME()` shows a time, in seconds east of UTC. The default is
    /// UTC, and so is an offset of more than 18 hours.
    ///
    /// ```
    /// let in_india = error_runtime::Context::new().utc_offset(5 * 3600 + 30 * 60);
    /// ```
    pub fn utc_offset(mut self, seconds: i32) -> Self {
        self.set_utc_offset(seconds);
        self
    }

    /// Takes all that `given` says, in place of its own.
    #[cfg(feature = "async-graphql-7")]
    pub(crate) fn prefer(&mut self, given: &Self) {
        self.languages.prefer(&given.languages);
        if given.utc_offset != 0 {
            self.utc_offset = given.utc_offset;
        }
        self.path = given.path.clone().or(self.path.take());
        self.request_id = given.request_id.clone().or(self.request_id.take());
        self.trace_id = given.trace_id.or(self.trace_id);
    }

    pub(crate) fn set_utc_offset(&mut self, seconds: i32) {
        self.utc_offset = if seconds.unsigned_abs() <= MAX_UTC_OFFSET { seconds } else { 0 };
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

    /// Sets the W3C `traceparent` header's value, whose trace id then goes to the log. One that is
    /// not valid is passed over.
    pub fn traceparent(mut self, header: impl AsRef<[u8]>) -> Self {
        self.trace_id = read_trace_id(header.as_ref());
        self
    }
}

/// The header is `version-trace-parent-flags`, in lower-case hexadecimal.
pub(crate) fn read_trace_id(header: &[u8]) -> Option<u128> {
    let mut fields = header.trim_ascii().split(|byte| *byte == b'-');
    let version = read_hex(fields.next()?, 2)?;
    let trace_id = read_hex(fields.next()?, 32)?;
    let parent_id = read_hex(fields.next()?, 16)?;
    read_hex(fields.next()?, 2)?;
    // Only a later version may have more fields.
    let has_surplus = version == 0 && fields.next().is_some();
    if version == 0xff || has_surplus || trace_id == 0 || parent_id == 0 {
        return None;
    }
    Some(trace_id)
}

fn read_hex(digits: &[u8], length: usize) -> Option<u128> {
    if digits.len() != length {
        return None;
    }
    let mut number = 0;
    for digit in digits {
        let value = match digit {
            b'0'..=b'9' => digit - b'0',
            b'a'..=b'f' => digit - b'a' + 10,
            _ => return None,
        };
        number = number << 4 | u128::from(value);
    }
    Some(number)
}
