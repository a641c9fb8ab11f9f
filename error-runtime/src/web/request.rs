//! What a failure needs of a request. It is only copied here, since most requests never read it.

use std::sync::Arc;

use error_locale::language::Tag;
use smallvec::SmallVec;

use crate::failure::request_id::{MAX_ID_BYTES, is_usable_id, new_request_id};
use crate::failure::{Context, read_trace_id};
use crate::locale::MAX_HEADER_BYTES;
use crate::observe::PendingEvent;
use crate::renderer::{Renderer, Ticket};

/// What a layer was set up with.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub(crate) renderer: Renderer,
    /// The page of errors.
    pub(super) reference: Option<String>,
    /// Only gRPC's layer has them.
    #[cfg(feature = "tonic-0_14")]
    pub(crate) grpc: Option<super::grpc::Options>,
}

impl Setup {
    pub(crate) fn new(renderer: Renderer) -> Self {
        Self {
            renderer,
            reference: None,
            #[cfg(feature = "tonic-0_14")]
            grpc: None,
        }
    }

    #[cfg(feature = "reference")]
    pub(crate) fn with_reference(&self, catalog: &crate::catalog::Catalog) -> Self {
        let page = catalog.clone().rendered_by(&self.renderer).to_html();
        Self { reference: Some(page), ..self.clone() }
    }
}

/// In a request's extensions, it tells a layer inside ours that it serves the same request, and not
/// one that a handler has made.
#[derive(Clone)]
pub(crate) struct InLayer;

/// A user's saved language, as a request extension. It wins over `Accept-Language`.
///
/// It is for middleware outside the layer. Inside the layer, call [`set_locale`](super::set_locale).
///
/// ```
/// use error_runtime::{http::Request, web::Locale};
///
/// fn sign_in<B>(request: &mut Request<B>, language: &str) {
///     request.extensions_mut().insert(Locale::new(language));
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Locale(Option<Tag>);

impl Locale {
    /// The language with this tag. Text that is no tag is passed over.
    pub fn new(tag: impl AsRef<str>) -> Self {
        Self(Tag::parse(tag.as_ref().trim()))
    }
}

/// A request as a layer is called with it.
pub(crate) struct Incoming<'a> {
    pub(crate) method: &'a str,
    /// With its query.
    pub(crate) path: &'a str,
    pub(crate) headers: &'a mut dyn Iterator<Item = (&'a str, &'a [u8])>,
    /// Whether it already had the extension [`InLayer`].
    pub(crate) is_nested: bool,
    pub(crate) locale: Option<Locale>,
}

pub(super) struct RequestData {
    pub(super) setup: Arc<Setup>,
    /// It has the path from the start, and the rest once [`Self::prepare_context`] has run.
    pub(super) context: Context,
    pub(super) is_get: bool,
    pub(super) is_head: bool,
    /// Whether another of our layers, further out, serves the same request.
    pub(super) is_nested: bool,
    /// What the request's [`Locale`] says.
    locale: Option<Tag>,
    has_read_headers: bool,
    id: Vec<u8>,
    traceparent: Vec<u8>,
    accept_language: SmallVec<[u8; 64]>,
    pub(super) state: RequestState,
    /// The events of the failures that were rendered for it. Only one that is sent is logged.
    pub(super) unsent: Vec<(Ticket, Box<PendingEvent>)>,
    /// The failure of the last status that was made outside the call, and dropped inside it.
    #[cfg(feature = "tonic-0_14")]
    pub(super) handed: Option<Arc<crate::renderer::Deferred>>,
}

/// What is settled while a request is served. Layers inside one another share it.
#[derive(Clone, Default)]
pub(super) struct RequestState {
    made_id: Option<String>,
    pub(super) locale: Option<Tag>,
    /// It takes the place of the layer's.
    pub(super) renderer: Option<Renderer>,
    pub(super) utc_offset: i32,
    /// How many failures have been rendered for it.
    pub(super) rendered: Ticket,
    pub(super) has_stream_failed: bool,
}

impl RequestData {
    /// It is boxed, since it moves at every poll.
    pub(super) fn new(setup: &Arc<Setup>, incoming: Incoming<'_>) -> Box<Self> {
        let mut request = Box::new(Self {
            setup: Arc::clone(setup),
            context: Context::new().path(incoming.path),
            is_get: incoming.method == "GET",
            is_head: incoming.method == "HEAD",
            is_nested: incoming.is_nested,
            locale: incoming.locale.and_then(|locale| locale.0),
            has_read_headers: false,
            id: Vec::new(),
            traceparent: Vec::new(),
            accept_language: SmallVec::new(),
            state: RequestState::default(),
            unsent: Vec::new(),
            #[cfg(feature = "tonic-0_14")]
            handed: None,
        });

        // One pass over the headers costs less than looking three of them up.
        let id_header = setup.renderer.settings().request_id_header.as_str();
        for (name, value) in incoming.headers {
            if name == "accept-language" {
                request.add_languages(value);
            } else if name == "traceparent" {
                keep_first(&mut request.traceparent, value);
            }
            if name == id_header {
                keep_first(&mut request.id, value);
            }
        }
        request
    }

    pub(super) fn renderer(&self) -> &Renderer {
        self.state.renderer.as_ref().unwrap_or(&self.setup.renderer)
    }

    /// It keeps a byte more than is read, so that the reader knows that the header was cut.
    fn add_languages(&mut self, line: &[u8]) {
        let lines = &mut self.accept_language;
        if !lines.is_empty() && lines.len() <= MAX_HEADER_BYTES {
            lines.push(b',');
        }
        let room = MAX_HEADER_BYTES + 1 - lines.len();
        lines.extend_from_slice(&line[..line.len().min(room)]);
    }

    /// Brings the context up to date, and gives the request an id if it has none.
    pub(super) fn prepare_context(&mut self) {
        self.context.languages.saved = self.state.locale.or(self.locale);
        self.context.set_utc_offset(self.state.utc_offset);
        if self.has_read_headers {
            return;
        }
        self.has_read_headers = true;
        self.context.languages.read_header(&self.accept_language);
        self.context.trace_id = read_trace_id(&self.traceparent);
        if is_usable_id(&self.id) {
            self.context.request_id = String::from_utf8(std::mem::take(&mut self.id)).ok();
            return;
        }
        if self.state.made_id.is_none() {
            self.state.made_id = new_request_id(self.setup.renderer.settings());
        }
        self.context.request_id.clone_from(&self.state.made_id);
    }
}

/// It keeps a byte past the limit, so that a value that is too long stays too long.
fn keep_first(kept: &mut Vec<u8>, value: &[u8]) {
    if kept.is_empty() {
        kept.extend_from_slice(&value[..value.len().min(MAX_ID_BYTES + 1)]);
    }
}
