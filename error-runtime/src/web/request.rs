//! What a failure needs of a request. It is only copied here; most requests never read it.
//!
//! It is boxed, since it moves at every poll, and the boxes are used again, so that a warm server
//! allocates nothing for it.

use std::cell::RefCell;
use std::sync::Arc;

use error_locale::language::Tag;

use super::setup::Setup;
use crate::failure::request_id::{MAX_ID_BYTES, RequestId, is_usable_id};
use crate::failure::{Context, read_trace_id};
use crate::locale::MAX_HEADER_BYTES;
use crate::observe::{PendingEvent, Ticket};

/// A longer path gets a buffer of its own, which is not kept.
const KEPT_PATH_BYTES: usize = 200;
const MAX_SPARES: usize = 256;

thread_local! {
    #[expect(clippy::vec_box, reason = "the boxes are what is kept")]
    static SPARES: RefCell<Vec<Box<RequestData>>> = const { RefCell::new(Vec::new()) };
}

#[derive(Default)]
pub(super) struct RequestData {
    /// Absent while the box is a spare.
    pub(super) setup: Option<Arc<Setup>>,
    /// It has the path from the start, and the rest once [`Self::prepare_context`] has run.
    pub(super) context: Context,
    /// Whether another of our layers, further out, serves the same request.
    pub(super) is_nested: bool,
    has_read_headers: bool,
    id: Vec<u8>,
    traceparent: Vec<u8>,
    accept_language: Vec<u8>,
    pub(super) state: RequestState,
    /// The events of the failures that were rendered for it. Only one that is sent is logged.
    pub(super) unsent: Vec<(Ticket, Box<PendingEvent>)>,
    /// The failure of the last status that was made outside the call, and dropped inside it.
    #[cfg(feature = "tonic-0_14")]
    pub(super) handed: Option<Arc<super::deferred::Deferred>>,
}

/// What is settled while a request is served. Layers inside one another share it.
#[derive(Clone, Default)]
pub(super) struct RequestState {
    made_id: Option<RequestId>,
    pub(super) locale: Option<Tag>,
    pub(super) utc_offset: i32,
    /// How many failures have been rendered for it.
    pub(super) rendered: u32,
    pub(super) has_stream_failed: bool,
}

impl RequestData {
    /// One pass over the headers costs less than looking three of them up.
    #[inline]
    pub(super) fn new<'a>(
        setup: &Arc<Setup>,
        is_nested: bool,
        path: &str,
        headers: impl Iterator<Item = (&'a str, &'a [u8])>,
    ) -> Box<Self> {
        let spare = SPARES.try_with(|spares| spares.borrow_mut().pop());
        let mut request = spare.unwrap_or_default().unwrap_or_default();
        request.setup = Some(Arc::clone(setup));
        request.is_nested = is_nested;
        request.set_path(path);
        let id_header = setup.renderer.settings().request_id_header.as_str();
        for (name, value) in headers {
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

    #[inline]
    fn set_path(&mut self, path: &str) {
        let kept = self.context.path.get_or_insert_default();
        kept.clear();
        if kept.capacity() < path.len() {
            *kept = String::with_capacity(path.len().max(KEPT_PATH_BYTES));
        }
        kept.push_str(path);
    }

    /// It keeps a byte more than is read, so that the reader knows that the header was cut.
    #[inline]
    fn add_languages(&mut self, line: &[u8]) {
        let lines = &mut self.accept_language;
        if !lines.is_empty() && lines.len() <= MAX_HEADER_BYTES {
            lines.push(b',');
        }
        let room = MAX_HEADER_BYTES + 1 - lines.len();
        lines.extend_from_slice(&line[..line.len().min(room)]);
    }

    /// Keeps the box for a later request on this thread.
    #[inline]
    pub(super) fn recycle(mut self: Box<Self>) {
        self.setup = None;
        #[cfg(feature = "tonic-0_14")]
        drop(self.handed.take());
        self.has_read_headers = false;
        self.id.clear();
        self.traceparent.clear();
        self.accept_language.clear();
        self.state = RequestState::default();
        if self.path().len() > KEPT_PATH_BYTES {
            self.context.path = None;
        }
        // It fails only while the thread ends, and the box is then freed.
        let _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.len() < MAX_SPARES {
                spares.push(self);
            }
        });
    }

    #[inline]
    pub(super) fn path(&self) -> &str {
        self.context.path.as_deref().unwrap_or_default()
    }

    /// Brings the context up to date, and gives the request an id if it has none.
    pub(super) fn prepare_context(&mut self) {
        self.context.languages.saved = self.state.locale;
        self.context.set_utc_offset(self.state.utc_offset);
        if self.has_read_headers {
            return;
        }
        self.has_read_headers = true;
        self.context.languages.read_header(&self.accept_language);
        self.context.trace_id = None;
        if !self.traceparent.is_empty() {
            self.context.trace_id = read_trace_id(&self.traceparent);
        }

        let mut id = self.context.request_id.take().unwrap_or_default();
        id.clear();
        if is_usable_id(&self.id) {
            id.push_str(str::from_utf8(&self.id).unwrap_or_default());
        } else if let Some(setup) = &self.setup {
            let made = &mut self.state.made_id;
            *made = made.take().or_else(|| RequestId::new(setup.renderer.settings()));
            made.iter().for_each(|made| made.write(&mut id));
        }
        self.context.request_id = Some(id).filter(|id| !id.is_empty());
    }
}

/// It keeps a byte past the limit, so that a value that is too long stays too long.
#[inline]
fn keep_first(kept: &mut Vec<u8>, value: &[u8]) {
    if kept.is_empty() {
        kept.extend_from_slice(&value[..value.len().min(MAX_ID_BYTES + 1)]);
    }
}
