//! Decides what becomes of an error response, and replaces one that has no body to speak of.

use std::task::{self, Poll, Waker};

use bytes::Bytes;
use http::header::{self, CONTENT_ENCODING, CONTENT_TYPE, LOCATION, VARY};
use http::{HeaderName, Response, StatusCode};

use super::rejection;
use super::serving::{Serving, status_code};
use crate::error::{Cause, ErrorRef, REDACTED, Report, leads_to_secret};
use crate::observe::Summary;
use crate::renderer::{HeaderText, Mark, Rendering, Transport, VARY_BY_LANGUAGE};

/// The headers of a replaced response that describe its body, and so must go with it.
static BODY_HEADERS: [HeaderName; 10] = [
    header::CONTENT_TYPE,
    header::CONTENT_LENGTH,
    header::CONTENT_ENCODING,
    header::CONTENT_LANGUAGE,
    header::CONTENT_DISPOSITION,
    HeaderName::from_static("content-digest"),
    HeaderName::from_static("repr-digest"),
    header::TRANSFER_ENCODING,
    header::ETAG,
    header::LAST_MODIFIED,
];

const COMPRESSED: &str = "a compressed text; to log it, put compression outside `ErrorLayer`";

const LATE: &str = "[the rest of the text had not arrived]";

/// How much of a replaced body is read for the log.
const MAX_TEXT_BYTES: usize = 64 << 10;

/// A body that gives this many chunks at once, and no end, is taken to have none.
const MAX_CHUNKS: usize = 1024;

/// Polls a framework's body for its next bytes. It gives `None` once the body has ended or failed.
pub(crate) type Chunks<'a> = &'a mut dyn FnMut(&mut task::Context<'_>) -> Poll<Option<Bytes>>;

/// All of a framework's response but its body.
pub(crate) trait Head {
    fn status(&self) -> u16;
    fn set_status(&mut self, status: u16);
    /// Whether a header of this name has a value that passes the test.
    fn has_header(&self, name: &HeaderName, test: fn(&[u8]) -> bool) -> bool;
    fn add_header(&mut self, name: &HeaderName, value: HeaderText<'_>);
    fn remove_header(&mut self, name: &HeaderName);
    fn mark(&self) -> Option<Mark>;
    fn set_mark(&mut self, mark: Mark);
}

/// A response of the layer's own.
struct Replacement(Response<Vec<u8>>, Option<Summary>);

impl Transport for Replacement {
    fn from_rendering(rendering: &Rendering<'_>) -> Self {
        Self(rendering.response(), None)
    }

    fn body(&self) -> Option<&[u8]> {
        Some(self.0.body())
    }

    fn describe(&mut self, summary: impl FnOnce() -> Summary) {
        self.1 = cfg!(feature = "actix-web-4").then(summary);
    }
}

impl Serving {
    /// Whether a response is an error with no body of the application's choosing, or a failure that
    /// was rendered outside any layer. `length` is that of its body, if it is known.
    ///
    /// An error that stays gets its `Vary` back, which an inner layer may have set in place of ours.
    pub(crate) fn must_replace(&mut self, head: &mut dyn Head, length: Option<u64>) -> bool {
        let Some(request) = &self.0 else { return false };
        match head.mark() {
            // Middleware that compresses or watches a body hides its length.
            Some(Mark::Deferred(deferred))
                if length.is_none_or(|length| length == deferred.made.1 as u64) =>
            {
                return true;
            }
            // The application has given it a body of its own, so the failure is only logged.
            Some(Mark::Deferred(deferred)) => {
                head.set_mark(self.respond::<()>(ErrorRef::Report(&deferred.report)).1)
            }
            _ if head.status() < 400 => {}
            None if head.status() < 600 && !head.has_header(&CONTENT_TYPE, is_not_plain_text) => {
                return true;
            }
            None if request.state.rendered == 0 => {}
            _ => ensure_vary(head),
        }
        false
    }

    /// Gives `head` the status and headers of the failure that it stands for, and logs that. It
    /// returns the new body, and the failure's summary unless that body is the reference page.
    ///
    /// `cause` is the error that the response was made from, if the framework has kept it.
    pub(crate) fn replace(
        &mut self,
        head: &mut dyn Head,
        cause: Option<Cause<'_>>,
        old_body: Chunks<'_>,
    ) -> (Vec<u8>, Option<Summary>) {
        let status = head.status();
        let (Replacement(new, summary), mark) = match head.mark() {
            Some(Mark::Deferred(deferred)) => {
                let (mut again, mark): (Replacement, _) =
                    self.respond(ErrorRef::Report(&deferred.report));
                // A status that the application has set stays.
                if status != deferred.made.0 {
                    *again.0.status_mut() = status_code(status);
                }
                (again, mark)
            }
            _ if status < 500 => {
                let text = self.read_text(old_body);
                self.for_bare_status(status, text, cause)
            }
            _ if head
                .has_header(&CONTENT_ENCODING, |name| !name.eq_ignore_ascii_case(b"identity")) =>
            {
                self.for_bare_status(status, Some(COMPRESSED.to_owned()), cause)
            }
            _ => {
                let text = self.read_text(old_body);
                self.for_bare_status(status, text, cause)
            }
        };

        head.set_status(new.status().as_u16());
        head.set_mark(mark);
        take_headers(head, new.headers());
        self.log_sent(head);
        (new.into_body(), summary)
    }

    /// As much of a body's text as is there without waiting.
    fn read_text(&mut self, body: Chunks<'_>) -> Option<String> {
        let mut bytes = Vec::new();
        for _ in 0..MAX_CHUNKS {
            let room = MAX_TEXT_BYTES - bytes.len();
            match self.enter(|| body(&mut task::Context::from_waker(Waker::noop()))) {
                Ok(Poll::Ready(Some(chunk))) if room > 0 => {
                    bytes.extend(&chunk[..chunk.len().min(room)])
                }
                Ok(Poll::Pending) => {
                    bytes.extend(LATE.as_bytes());
                    break;
                }
                // A body that panics has ended.
                Ok(Poll::Ready(_)) | Err(_) => break,
            }
        }
        if bytes.is_empty() { None } else { Some(String::from_utf8_lossy(&bytes).into_owned()) }
    }

    /// `text` is the bare response's body. That of a 4xx is not logged, since it tends to repeat the
    /// client's input.
    fn for_bare_status(
        &mut self,
        status: u16,
        text: Option<String>,
        cause: Option<Cause<'_>>,
    ) -> (Replacement, Mark) {
        if status == 404
            && let Some(page) = self.reference_page()
        {
            return (Replacement(page, None), Mark::Logged);
        }
        if let Some(known) = cause.and_then(|cause| self.known_error(cause)) {
            return self.respond(known);
        }
        let mut report = Report::from_status(status_code(status));
        if status < 500 {
            report = report.with_violations(text.as_deref().and_then(rejection::violation_in));
        } else if let Some(text) = text {
            let is_secret = cause.is_some_and(leads_to_secret);
            report = report.with_cause(if is_secret { REDACTED.to_owned() } else { text });
        }
        self.respond(ErrorRef::Report(&report))
    }

    /// The page of errors, or the way to one entry of it.
    fn reference_page(&self) -> Option<Response<Vec<u8>>> {
        let request = self.0.as_ref().filter(|request| request.is_get || request.is_head)?;
        let page = request.setup.reference.as_ref()?;
        let rest = request.context.path.as_ref()?.split('?').next()?.strip_prefix("/errors")?;
        if rest.is_empty() || rest == "/" {
            let response = Response::builder().header(CONTENT_TYPE, "text/html; charset=utf-8");
            return response.body(page.as_bytes().to_vec()).ok();
        }
        let code = rest.strip_prefix('/').filter(|code| !code.contains('/'))?;
        let response = Response::builder().status(StatusCode::SEE_OTHER);
        response.header(LOCATION, format!("/errors#{code}")).body(Vec::new()).ok()
    }
}

/// Puts a new response's headers among those of the one that it replaces.
fn take_headers(head: &mut dyn Head, new: &http::HeaderMap) {
    for name in BODY_HEADERS.iter().chain(new.keys().filter(|name| *name != VARY)) {
        head.remove_header(name);
    }
    for (name, value) in new.iter().filter(|(name, _)| *name != VARY) {
        head.add_header(name, HeaderText::Value(value));
    }
    ensure_vary(head);
}

fn is_not_plain_text(media_type: &[u8]) -> bool {
    !matches!(media_type.first_chunk::<10>(), Some(start) if start.eq_ignore_ascii_case(b"text/plain"))
}

fn ensure_vary(head: &mut dyn Head) {
    let names_language = |value: &[u8]| {
        let mut names = value.split(|byte| *byte == b',').map(<[u8]>::trim_ascii);
        value == VARY_BY_LANGUAGE.as_bytes()
            || names.any(|name| name.eq_ignore_ascii_case(b"accept-language"))
    };
    if !head.has_header(&VARY, names_language) {
        head.add_header(&VARY, HeaderText::Static(VARY_BY_LANGUAGE));
    }
}
