//! Polls an inner service's future with its request as the current one.

use std::pin::Pin;
use std::task::{self, Poll};

use super::serving::Serving;
use crate::error::Report;

pin_project_lite::pin_project! {
    pub(crate) struct ServingFuture<F> {
        #[pin]
        inner: Option<F>,
        // A service may fail before it returns its future.
        failure: Option<Report>,
        serving: Serving,
    }
}

impl<F: Future> ServingFuture<F> {
    #[inline]
    pub(crate) fn start(mut serving: Serving, call: impl FnOnce() -> F) -> Self {
        match serving.enter(call) {
            Ok(inner) => Self { inner: Some(inner), failure: None, serving },
            Err(report) => Self::failed(serving, report),
        }
    }

    /// A future that gives `report`, for a request that the inner service cannot take.
    #[inline]
    pub(crate) fn failed(serving: Serving, report: Report) -> Self {
        Self { inner: None, failure: Some(report), serving }
    }

    /// The inner future's output, or the report of its panic, with the request.
    #[inline]
    pub(crate) fn poll<'a>(
        self: Pin<&'a mut Self>,
        context: &mut task::Context<'_>,
    ) -> Poll<(Result<F::Output, Report>, &'a mut Serving)> {
        let this = self.project();
        let Some(inner) = this.inner.as_pin_mut() else {
            return match this.failure.take() {
                Some(report) => Poll::Ready((Err(report), this.serving)),
                None => Poll::Pending,
            };
        };
        match this.serving.enter(|| inner.poll(context)) {
            Ok(Poll::Pending) => Poll::Pending,
            Ok(Poll::Ready(output)) => Poll::Ready((Ok(output), this.serving)),
            Err(report) => Poll::Ready((Err(report), this.serving)),
        }
    }
}
