//! A failure that leaves as a record, and a response that comes back as one.

use http::{HeaderMap, StatusCode};

use super::Renderer;
use crate::error::{ApiError, ErrorRef, Report};
use crate::failure::Context;
use crate::record::ErrorRecord;

/// What [`Renderer::record`] takes: any `ApiError`, or a `Report`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither an `ApiError` nor a `Report`",
    note = "derive `ApiError` for it, or turn any other error into a `Report` with `Report::internal`"
)]
pub trait Recordable {
    /// Lends the value, which may be unsized, to `take`.
    fn lend(&self, take: impl FnOnce(ErrorRef<'_>) -> ErrorRecord) -> ErrorRecord;
}

#[diagnostic::do_not_recommend]
impl<E: ApiError + ?Sized> Recordable for E {
    fn lend(&self, take: impl FnOnce(ErrorRef<'_>) -> ErrorRecord) -> ErrorRecord {
        take(ErrorRef::Error(&self))
    }
}

impl Recordable for Report {
    fn lend(&self, take: impl FnOnce(ErrorRef<'_>) -> ErrorRecord) -> ErrorRecord {
        take(ErrorRef::Report(self))
    }
}

impl Renderer {
    /// What the client would get for an [`ApiError`] or a [`Report`], with rules and overrides
    /// applied. It logs nothing.
    ///
    /// The record has the parameters even if responses do not. A `sensitive` one is there only if
    /// the renderer [sends it](crate::RendererBuilder::params).
    ///
    /// ```
    /// use error_runtime::{CommonError, Context, Override, Renderer};
    ///
    /// let renderer = Renderer::builder().override_code("forbidden", Override::new().status(404)).build()?;
    /// assert_eq!(renderer.record(&CommonError::Forbidden, &Context::new()).status(), 404);
    /// # Ok::<(), error_runtime::SetupError>(())
    /// ```
    #[must_use]
    pub fn record(&self, error: &(impl Recordable + ?Sized), context: &Context) -> ErrorRecord {
        error.lend(|error| self.record_of(error, context))
    }

    /// Reads a response in this renderer's format, with [`Format::read`](crate::format::Format::read). Any
    /// other response is read as by [`ErrorRecord::from_response`].
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Renderer};
    ///
    /// let renderer = Renderer::default();
    /// let response = CommonError::Conflict.render(&renderer, &Context::new());
    /// let record = renderer.read(response.status(), response.headers(), response.body());
    /// assert_eq!(record.decode(), Some(CommonError::Conflict));
    /// ```
    #[must_use]
    pub fn read(
        &self,
        status: StatusCode,
        headers: &HeaderMap,
        body: impl AsRef<[u8]>,
    ) -> ErrorRecord {
        ErrorRecord::read(Some(self.format()), status, headers, body.as_ref())
    }

    fn record_of(&self, error: ErrorRef<'_>, context: &Context) -> ErrorRecord {
        self.guarded(error, context, &mut |rendering| ErrorRecord::of_failure(rendering.failure))
    }
}
