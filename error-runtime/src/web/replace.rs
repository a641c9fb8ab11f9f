//! Decides what becomes of an error response, and replaces one that has no body to speak of.

use http::header::{self, CONTENT_TYPE, LOCATION, VARY};
use http::{HeaderName, StatusCode};

use super::deferred::Deferred;
use super::serving::Serving;
use crate::error::{Cause, ErrorRef, REDACTED, Report, chain, leads_to_secret};
use crate::observe::Ticket;
use crate::renderer::{HeaderText, Headers, HttpResponse};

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

/// What the layer does with a framework's map of headers, beyond adding to it.
pub(crate) trait EditHeaders: Headers {
    fn values_of(&self, name: &HeaderName) -> impl Iterator<Item = &[u8]>;

    fn remove_all(&mut self, name: &HeaderName);

    /// Takes each of `other`'s headers, in place of its own of that name.
    fn overwrite(&mut self, other: &Self);
}

impl Serving {
    /// Whether an error response has no body of the application's choosing, and is to be replaced.
    /// One that stays gets its `Vary` back, which an inner layer may have set in place of ours.
    #[inline]
    pub(crate) fn must_replace(
        &self,
        status: u16,
        ticket: Option<Ticket>,
        headers: &mut impl EditHeaders,
    ) -> bool {
        let Some(request) = &self.0 else { return false };
        if ticket.is_none() && status < 600 && is_plain_or_untyped(headers) {
            return true;
        }
        if ticket.is_some() || request.state.rendered > 0 {
            ensure_vary(headers);
        }
        false
    }

    /// The response that replaces a bare one. `headers` are the bare one's, and become the new one's.
    ///
    /// `text` is the bare one's body, for the log, and `cause` the error that it was made from.
    pub(crate) fn replacement<R: HttpResponse<Headers: EditHeaders>>(
        &mut self,
        status: u16,
        is_get_or_head: bool,
        text: Option<String>,
        cause: Option<Cause<'_>>,
        headers: &mut R::Headers,
    ) -> (R, Option<Ticket>) {
        let text =
            text.map(
                |text| if cause.is_some_and(leads_to_secret) { REDACTED.to_owned() } else { text },
            );
        let known = cause.zip(self.setup()).and_then(|(cause, setup)| {
            chain(cause).find_map(|link| setup.renderer.settings().mappings.known_error(link))
        });
        let mut page = None;
        if status == 404 && is_get_or_head {
            page = self.reference_page();
        }
        let (mut response, ticket): (R, _) = match page {
            Some(page) => (page, None),
            None => self.respond(known.unwrap_or(ErrorRef::Report(&report(status, text)))),
        };
        take_headers(&mut response, headers);
        (response, ticket)
    }

    /// Renders a failure again, whose response was made outside any layer. `headers` are that
    /// response's, and become the new one's.
    ///
    /// If the application has given it a body of its own, the failure is only logged.
    #[cold]
    pub(crate) fn render_again<R: HttpResponse<Headers: EditHeaders>>(
        &mut self,
        deferred: &Deferred,
        length: Option<u64>,
        headers: &mut R::Headers,
    ) -> (Option<R>, Option<Ticket>) {
        let error = ErrorRef::Report(&deferred.report);
        // Middleware that compresses or watches a body hides its length.
        if length.is_some_and(|length| length != deferred.length as u64) {
            return (None, self.respond::<()>(error).1);
        }
        let (mut response, ticket) = self.respond(error);
        take_headers(&mut response, headers);
        (Some(response), ticket)
    }

    /// The page of errors, or the way to one entry of it.
    fn reference_page<R: HttpResponse>(&self) -> Option<R> {
        let request = self.0.as_ref()?;
        let page = request.setup.as_ref()?.reference.as_ref()?;
        let rest = request.path().split('?').next()?.strip_prefix("/errors")?;
        if rest.is_empty() || rest == "/" {
            let mut response = R::new(StatusCode::OK, page.as_bytes().to_vec());
            response
                .headers_mut()
                .add(CONTENT_TYPE, HeaderText::Static("text/html; charset=utf-8"));
            return Some(response);
        }
        let code = rest.strip_prefix('/')?;
        let location = format!("/errors#{code}");
        let mut response = R::new(StatusCode::SEE_OTHER, Vec::new());
        if code.contains('/')
            || !response.headers_mut().add(LOCATION, HeaderText::Bytes(location.as_bytes()))
        {
            return None;
        }
        Some(response)
    }
}

/// Puts a new response's headers among those of the one that it replaces.
fn take_headers<R: HttpResponse<Headers: EditHeaders>>(new: &mut R, headers: &mut R::Headers) {
    for name in &BODY_HEADERS {
        headers.remove_all(name);
    }
    new.headers_mut().remove_all(&VARY);
    headers.overwrite(new.headers_mut());
    ensure_vary(headers);
}

/// The report for a status, with a text for the log.
pub(crate) fn report(status: u16, text: Option<String>) -> Report {
    let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    let report = Report::from_status(status);
    match text {
        Some(text) => report.with_cause(text),
        None => report,
    }
}

#[inline]
fn is_plain_or_untyped(headers: &impl EditHeaders) -> bool {
    const PLAIN: &[u8] = b"text/plain";
    match headers.values_of(&CONTENT_TYPE).next() {
        Some(value) => {
            value.len() >= PLAIN.len() && value[..PLAIN.len()].eq_ignore_ascii_case(PLAIN)
        }
        None => true,
    }
}

#[inline]
fn ensure_vary(headers: &mut impl EditHeaders) {
    if !varies_by_language(headers) {
        headers.add(VARY, HeaderText::Static("Accept-Language"));
    }
}

fn varies_by_language(headers: &impl EditHeaders) -> bool {
    for value in headers.values_of(&VARY) {
        let mut names = value.split(|byte| *byte == b',');
        if names.any(|name| name.trim_ascii().eq_ignore_ascii_case(b"accept-language")) {
            return true;
        }
    }
    false
}
