//! A resolved failure with its format, as a transport takes it.

use std::borrow::Cow;

use http::header::{CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use http::{HeaderMap, HeaderName, HeaderValue, Response};

use crate::failure::{Environment, Failure, Purpose, RenderInputs};
use crate::format::Format;
use crate::observe::Summary;
use crate::value::uri::without_query;

/// Room for a usual body, so that the buffer does not grow.
const BODY_CAPACITY: usize = 256;

/// What a failure leaves as, such as a framework's response.
pub(crate) trait Transport {
    /// Whether it can carry a partial result's data, and so one that has no errors.
    const CARRIES_DATA: bool = true;

    fn from_rendering(rendering: &Rendering<'_>) -> Self;

    /// The body that it carries, if it has one, which spares the log from writing its own.
    fn body(&self) -> Option<&[u8]> {
        None
    }

    /// Lets a message that others will print keep what the log says of its failure.
    fn describe(&mut self, _: impl FnOnce() -> Summary) {}
}

/// A failure that is only logged.
impl Transport for () {
    fn from_rendering(_: &Rendering<'_>) {}
}

pub(crate) struct Rendering<'a> {
    pub(crate) failure: &'a Failure<'a>,
    pub(super) format: &'a dyn Format,
}

impl Rendering<'_> {
    /// Whether it is a partial result that lacks nothing.
    pub(super) fn is_data_alone(&self) -> bool {
        self.failure.resolved.data.is_some() && self.failure.resolved.items.is_empty()
    }

    pub(crate) fn content_type(&self) -> &str {
        self.format.content_type(self.failure)
    }

    pub(crate) fn write_body(&self, body: &mut Vec<u8>) {
        self.format.write(self.failure, body);
    }

    pub(crate) fn body(&self) -> Vec<u8> {
        let mut body = Vec::with_capacity(BODY_CAPACITY);
        self.write_body(&mut body);
        body
    }

    /// The body that was `sent`, unless there was none or production's log may not have it.
    pub(super) fn body_for_log(&self, sent: Option<&[u8]>) -> String {
        let body = match sent {
            _ if self.needs_redaction() => {
                self.for_purpose(Purpose::RedactedLog, |redacted| redacted.body())
            }
            Some(sent) => sent.to_vec(),
            None => self.body(),
        };
        match String::from_utf8(body) {
            Ok(body) => body,
            Err(error) => String::from_utf8_lossy(error.as_bytes()).into_owned(),
        }
    }

    fn needs_redaction(&self) -> bool {
        let inputs = self.failure.inputs;
        if inputs.settings.environment != Environment::Production {
            return false;
        }
        // A format may repeat the path with its query.
        matches!(&inputs.context.path, Some(path) if without_query(path) != path)
            || self.failure.may_show_secret()
    }

    /// Reads the same failure as it is written for another purpose.
    pub(crate) fn for_purpose<T>(
        &self,
        purpose: Purpose,
        read: impl FnOnce(&Rendering<'_>) -> T,
    ) -> T {
        let inputs = RenderInputs { purpose, ..*self.failure.inputs };
        let failure = Failure::new(&inputs, self.failure.resolved);
        read(&Rendering { failure: &failure, ..*self })
    }
}

pub(crate) const PROBLEM_JSON: &str = "application/problem+json";
pub(crate) const VARY_BY_LANGUAGE: &str = "Accept-Language";

/// A header's value.
#[derive(Clone, Copy)]
pub(crate) enum HeaderText<'a> {
    /// It is known to be valid, and needs no copy.
    Static(&'static str),
    /// It is left out if it is not valid.
    Text(&'a str),
    Value(&'a HeaderValue),
}

impl HeaderText<'_> {
    pub(crate) fn append_to(self, headers: &mut HeaderMap, name: &HeaderName) {
        let value = match self {
            // The values that every failure has are checked by the compiler.
            Self::Static(PROBLEM_JSON) => Ok(const { HeaderValue::from_static(PROBLEM_JSON) }),
            Self::Static(VARY_BY_LANGUAGE) => {
                Ok(const { HeaderValue::from_static(VARY_BY_LANGUAGE) })
            }
            Self::Static(text) => Ok(HeaderValue::from_static(text)),
            Self::Text(text) => HeaderValue::from_str(text),
            Self::Value(value) => Ok(value.clone()),
        };
        if let Ok(value) = value {
            // It fails only past 24,576 names, which no client would take.
            let _ = headers.try_append(name, value);
        }
    }
}

impl Rendering<'_> {
    /// Gives each header of the failure's response to `add`.
    pub(crate) fn each_header(&self, add: &mut dyn FnMut(&HeaderName, HeaderText<'_>)) {
        let failure = self.failure;
        let id_header = failure.request_id_header();
        let mut has_language = false;
        if let Some(own) = failure.own_headers() {
            has_language = own.sent.contains_key(CONTENT_LANGUAGE);
            for (name, value) in &own.sent {
                if name != id_header || failure.request_id().is_none() {
                    add(name, HeaderText::Value(value));
                }
            }
        }

        add(&CONTENT_TYPE, content_type(self.content_type()));
        if !has_language && let Some(language) = failure.content_language() {
            match language {
                Cow::Borrowed(name) => add(&CONTENT_LANGUAGE, HeaderText::Static(name)),
                Cow::Owned(names) => add(&CONTENT_LANGUAGE, HeaderText::Text(&names)),
            }
        }
        add(&VARY, HeaderText::Static(VARY_BY_LANGUAGE));
        if let Some(id) = failure.request_id() {
            add(id_header, HeaderText::Text(id));
        }
    }

    /// The whole response, in the types of the `http` crate.
    pub(crate) fn response(&self) -> Response<Vec<u8>> {
        let mut response = Response::new(self.body());
        *response.status_mut() = self.failure.status();
        *response.headers_mut() = HeaderMap::with_capacity(6);
        self.each_header(&mut |name, value| value.append_to(response.headers_mut(), name));
        response
    }
}

/// A format's own media type may not be valid.
fn content_type(of_format: &str) -> HeaderText<'_> {
    match of_format {
        PROBLEM_JSON => HeaderText::Static(PROBLEM_JSON),
        own if own != "application/json" && HeaderValue::from_str(own).is_ok() => {
            HeaderText::Text(own)
        }
        _ => HeaderText::Static("application/json"),
    }
}

impl Transport for Response<Vec<u8>> {
    fn from_rendering(rendering: &Rendering<'_>) -> Self {
        rendering.response()
    }

    fn body(&self) -> Option<&[u8]> {
        Some(self.body())
    }
}

#[cfg(test)]
mod tests {
    use error_runtime_derive::ApiError;

    use crate::error::{ApiError, ErrorRef};
    use crate::failure::Context;
    use crate::renderer::Renderer;

    #[derive(Debug, ApiError)]
    #[api_error(crate = "crate", status = 400, untranslated)]
    enum Targets {
        #[api_error(grpc = FAILED_PRECONDITION)]
        Named,
        Unnamed,
    }

    #[derive(Debug, ApiError)]
    #[api_error(crate = "crate", status = 400, untranslated, grpc = UNAUTHENTICATED)]
    enum Errors {
        #[api_error(like = Targets::Named, grpc = CANCELLED)]
        Own,
        #[api_error(like = Targets::Named)]
        FromTarget,
        #[api_error(like = Targets::Unnamed)]
        FromEnum,
        Plain,
    }

    #[test]
    fn a_failure_has_the_nearest_grpc_code() {
        let code_of = |error: &dyn ApiError| {
            Renderer::default().resolve(ErrorRef::Error(error), &Context::new(), |rendering| {
                rendering.failure.declared_grpc_code()
            })
        };
        let errors = [Errors::Own, Errors::FromTarget, Errors::FromEnum, Errors::Plain];
        assert_eq!(errors.map(|error| code_of(&error)), [1, 9, 16, 16].map(Some));
        assert_eq!(code_of(&Targets::Unnamed), None);
    }
}
