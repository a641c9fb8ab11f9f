//! A resolved failure with its format, as a transport takes it.

use super::template::Templates;
use crate::failure::{Environment, Failure, Purpose, RenderInputs};
use crate::format::Format;
use crate::observe::PendingEvent;

/// Room for a usual body, so that the buffer does not grow.
const BODY_CAPACITY: usize = 256;

/// What a failure leaves as, such as a framework's response.
pub(crate) trait Transport {
    /// Whether it can carry a partial result's data, and so one that has no errors.
    const CARRIES_DATA: bool = true;

    fn from_rendering(rendering: &Rendering<'_>) -> Self;

    /// The body that it carries, if it has one, which spares the log from writing its own.
    fn body(&self) -> Option<&[u8]>;

    /// Lets a message that others will print keep what the log says of its failure.
    #[inline]
    fn describe(&mut self, _: &Failure<'_>, _: Option<&PendingEvent>) {}
}

/// A failure that is only logged.
impl Transport for () {
    fn from_rendering(_: &Rendering<'_>) {}

    fn body(&self) -> Option<&[u8]> {
        None
    }
}

pub(crate) struct Rendering<'a> {
    pub(crate) failure: &'a Failure<'a>,
    pub(super) format: &'a dyn Format,
    pub(super) templates: &'a Templates,
}

impl Rendering<'_> {
    /// Whether a transport can send it. A partial result that lacks nothing is its data alone.
    #[inline]
    pub(super) fn fits<T: Transport>(&self) -> bool {
        let resolved = self.failure.resolved;
        T::CARRIES_DATA || resolved.data.is_none() || !resolved.items.is_empty()
    }

    pub(crate) fn content_type(&self) -> &str {
        self.format.content_type(self.failure)
    }

    #[inline]
    pub(crate) fn write_body(&self, body: &mut Vec<u8>) {
        match self.templates.get(self.failure, self.format) {
            Some(template) => template.fill(self.failure, body),
            None => self.format.write(self.failure, body),
        }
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
        let may_show_query = !self.format.__is_repeatable()
            && matches!(&inputs.context.path, Some(path) if path.contains(['?', '#']));
        may_show_query || self.failure.may_show_secret()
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
