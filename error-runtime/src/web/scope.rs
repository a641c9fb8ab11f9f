//! Holds the request while its future is polled, so that a failure is rendered once, where it is made.
//!
//! Neither framework passes the request to the code that turns an error into a response.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::{Arc, LazyLock};
use std::task::{self, Poll};

use http::Response;

use super::copied::Copied;
use crate::error::{ErrorRef, Report};
use crate::failure::Context;
use crate::renderer::Renderer;

thread_local! {
    static CURRENT: RefCell<Option<Request>> = const { RefCell::new(None) };
}

/// What a layer was set up with.
#[derive(Debug)]
pub(crate) struct Setup {
    pub(crate) renderer: Renderer,
    /// The page of errors.
    #[cfg(feature = "reference")]
    pub(crate) reference: Option<String>,
}

impl Setup {
    pub(crate) fn new(renderer: Renderer) -> Arc<Self> {
        Arc::new(Self {
            renderer,
            #[cfg(feature = "reference")]
            reference: None,
        })
    }

    #[cfg(feature = "reference")]
    pub(crate) fn with_reference(&self, catalog: &crate::catalog::Catalog) -> Arc<Self> {
        let page = catalog.clone().rendered_by(&self.renderer).to_html();
        Arc::new(Self { renderer: self.renderer.clone(), reference: Some(page) })
    }
}

/// A request that a layer is serving.
pub(crate) struct Request {
    pub(crate) setup: Arc<Setup>,
    pub(super) copied: Box<Copied>,
}

impl Request {
    #[inline]
    pub(crate) fn new<'a>(
        setup: &Arc<Setup>,
        path: &str,
        id: Option<&[u8]>,
        languages: impl Iterator<Item = &'a [u8]>,
    ) -> Self {
        Self { setup: Arc::clone(setup), copied: Copied::new(path, id, languages) }
    }

    /// For the layer, once it has left the request's scope. An id made here must reach an outer layer.
    pub(crate) fn render(&mut self, report: &Report) -> Response<Vec<u8>> {
        let context = self.copied.context();
        with(|outer| outer.copied.learned = self.copied.learned);
        report.render(&self.setup.renderer, &context)
    }
}

/// Reads or changes the current request, if there is one.
pub(super) fn with<T>(read: impl FnOnce(&mut Request) -> T) -> Option<T> {
    CURRENT.try_with(|current| current.try_borrow_mut().ok()?.as_mut().map(read)).ok().flatten()
}

/// Runs `step` with the request in `slot` as the current one. A panic becomes the generic 500.
fn enter<T>(slot: &mut Option<Request>, step: impl FnOnce() -> T) -> Result<T, Report> {
    exchange(slot);
    let outcome = catch_unwind(AssertUnwindSafe(step));
    exchange(slot);
    outcome.map_err(panicked)
}

/// Swaps the current request with the one in `slot`. If there are two, one layer is inside another.
#[inline]
fn exchange(slot: &mut Option<Request>) {
    CURRENT.with_borrow_mut(|current| {
        if let (Some(leaving), Some(entering)) = (&*current, &mut *slot) {
            entering.copied.learned = leaving.copied.learned;
        }
        std::mem::swap(current, slot);
    });
}

pin_project_lite::pin_project! {
    /// An inner service's future, with its request.
    pub(crate) struct Scoped<F> {
        #[pin]
        inner: Option<F>,
        panic: Option<Report>,
        request: Option<Request>,
    }

    impl<F> PinnedDrop for Scoped<F> {
        fn drop(this: Pin<&mut Self>) {
            if let Some(request) = this.project().request.take() {
                request.copied.recycle();
            }
        }
    }
}

impl<F: Future> Scoped<F> {
    /// A service may fail, or panic, before it returns its future.
    #[inline]
    pub(crate) fn start(request: Request, call: impl FnOnce() -> F) -> Self {
        let mut request = Some(request);
        match enter(&mut request, call) {
            Ok(inner) => Self { inner: Some(inner), panic: None, request },
            Err(report) => Self { inner: None, panic: Some(report), request },
        }
    }

    /// The inner future's output, or the report of its panic, with the request.
    #[inline]
    pub(crate) fn poll<'a>(
        self: Pin<&'a mut Self>,
        context: &mut task::Context<'_>,
    ) -> Poll<(Result<F::Output, Report>, &'a mut Request)> {
        let this = self.project();
        let polled = match this.inner.as_pin_mut() {
            Some(inner) => enter(this.request, || inner.poll(context)),
            None => this.panic.take().map_or(Ok(Poll::Pending), Err),
        };
        match (polled, this.request) {
            (Ok(Poll::Ready(output)), Some(request)) => Poll::Ready((Ok(output), request)),
            (Err(report), Some(request)) => Poll::Ready((Err(report), request)),
            _ => Poll::Pending,
        }
    }
}

#[cold]
fn panicked(payload: Box<dyn Any + Send>) -> Report {
    let message = payload
        .downcast_ref::<&str>()
        .copied()
        .or(payload.downcast_ref::<String>().map(String::as_str));
    Report::internal(format!("panic: {}", message.unwrap_or("(not text)")))
}

/// Renders for the current request, or with the defaults outside any layer.
pub(crate) fn render(subject: ErrorRef<'_>) -> Response<Vec<u8>> {
    static DEFAULT: LazyLock<Renderer> = LazyLock::new(Renderer::default);
    // The borrow ends before a hook or a `Display` can ask for the request again.
    match with(|request| (Arc::clone(&request.setup), request.copied.context())) {
        Some((setup, context)) => setup.renderer.render(subject, &context),
        None => DEFAULT.render(subject, &Context::new()),
    }
}
