//! Holds the request while its future is polled, so that a failure is rendered once, where it is made.
//!
//! Neither framework passes the request to the code that turns an error into a response.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::{Arc, LazyLock};
use std::task::{self, Poll};

use error_locale::language::Tag;
use http::Response;
use smallvec::SmallVec;

use crate::subject::Subject;
use crate::{Context, Renderer, Report};

const MAX_ID_BYTES: usize = 128;
/// A byte more than is read, so that the reader knows that the header was cut.
const MAX_LANGUAGE_BYTES: usize = 1025;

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
    pub(crate) fn with_reference(&self, catalog: &crate::Catalog) -> Arc<Self> {
        let page = catalog.clone().rendered_by(&self.renderer).to_html();
        Arc::new(Self { renderer: self.renderer.clone(), reference: Some(page) })
    }
}

/// What a failure needs of a request. It is only copied here; most requests never read it.
pub(crate) struct Request {
    pub(crate) setup: Arc<Setup>,
    /// The path, the id and `Accept-Language`, end to end.
    bytes: SmallVec<[u8; 192]>,
    path_end: usize,
    id_end: usize,
    pub(super) learned: Learned,
}

/// What is settled while a request is served. Layers inside one another share it.
#[derive(Clone, Copy, Default)]
pub(super) struct Learned {
    made_id: Option<u128>,
    pub(super) locale: Option<Tag>,
}

impl Request {
    pub(crate) fn new<'a>(
        setup: &Arc<Setup>,
        path: &str,
        id: Option<&[u8]>,
        languages: impl Iterator<Item = &'a [u8]>,
    ) -> Self {
        let id = id
            .filter(|id| id.len() <= MAX_ID_BYTES && id.iter().all(u8::is_ascii_graphic))
            .unwrap_or_default();
        let (id_end, mut languages) = (path.len() + id.len(), languages.peekable());
        let first_line = languages.peek().map_or(0, |line| MAX_LANGUAGE_BYTES.min(line.len() + 1));
        let mut bytes = SmallVec::with_capacity(id_end + first_line);
        bytes.extend_from_slice(path.as_bytes());
        bytes.extend_from_slice(id);
        for line in languages {
            let room = (id_end + MAX_LANGUAGE_BYTES).saturating_sub(bytes.len());
            bytes.extend_from_slice(&line[..line.len().min(room)]);
            if line.len() < room {
                bytes.push(b',');
            }
        }
        Self {
            setup: Arc::clone(setup),
            bytes,
            path_end: path.len(),
            id_end,
            learned: Learned::default(),
        }
    }

    pub(crate) fn path(&self) -> &str {
        str::from_utf8(&self.bytes[..self.path_end]).unwrap_or_default()
    }

    pub(super) fn id(&mut self) -> String {
        match str::from_utf8(&self.bytes[self.path_end..self.id_end]) {
            Ok(id) if !id.is_empty() => id.to_owned(),
            _ => format!("{:032x}", self.learned.made_id.get_or_insert_with(|| fastrand::u128(..))),
        }
    }

    pub(super) fn context(&mut self) -> Context {
        let mut context = Context::new()
            .accept_language(&self.bytes[self.id_end..])
            .path(self.path())
            .request_id(self.id());
        context.wishes.saved = self.learned.locale;
        context
    }

    /// For the layer, once it has left the request's scope. An id made here must reach an outer layer.
    pub(crate) fn render(&mut self, report: &Report) -> Response<Vec<u8>> {
        let context = self.context();
        with(|outer| outer.learned = self.learned);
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
fn exchange(slot: &mut Option<Request>) {
    CURRENT.with_borrow_mut(|current| {
        if let (Some(leaving), Some(entering)) = (&*current, &mut *slot) {
            entering.learned = leaving.learned;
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
}

impl<F: Future> Scoped<F> {
    /// A service may fail, or panic, before it returns its future.
    pub(crate) fn start(request: Request, call: impl FnOnce() -> F) -> Self {
        let mut request = Some(request);
        match enter(&mut request, call) {
            Ok(inner) => Self { inner: Some(inner), panic: None, request },
            Err(report) => Self { inner: None, panic: Some(report), request },
        }
    }

    /// The inner future's output, or the report of its panic, with the request.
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
pub(crate) fn render(subject: Subject<'_>) -> Response<Vec<u8>> {
    static DEFAULT: LazyLock<Renderer> = LazyLock::new(Renderer::default);
    // The borrow ends before a hook or a `Display` can ask for the request again.
    match with(|request| (Arc::clone(&request.setup), request.context())) {
        Some((setup, context)) => setup.renderer.render(subject, &context),
        None => DEFAULT.render(subject, &Context::new()),
    }
}
