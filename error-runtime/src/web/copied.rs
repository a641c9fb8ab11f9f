//! What a failure needs of a request. It is only copied here; most requests never read it.
//!
//! It is boxed, since it moves at every poll, and the boxes are used again, so that a warm server
//! allocates nothing for it.

use std::cell::RefCell;

use error_locale::language::Tag;
use smallvec::SmallVec;

use crate::failure::Context;

const MAX_ID_BYTES: usize = 128;
/// A byte more than is read, so that the reader knows that the header was cut.
const MAX_LANGUAGE_BYTES: usize = 1025;
const MAX_SPARES: usize = 256;

thread_local! {
    #[expect(clippy::vec_box, reason = "the boxes are what is kept")]
    static SPARES: RefCell<Vec<Box<Copied>>> = const { RefCell::new(Vec::new()) };
}

#[derive(Default)]
pub(super) struct Copied {
    /// The path, the id and `Accept-Language`, end to end.
    bytes: SmallVec<[u8; 256]>,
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

impl Copied {
    #[inline]
    pub(super) fn new<'a>(
        path: &str,
        id: Option<&[u8]>,
        languages: impl Iterator<Item = &'a [u8]>,
    ) -> Box<Self> {
        let id = id
            .filter(|id| id.len() <= MAX_ID_BYTES && id.iter().all(u8::is_ascii_graphic))
            .unwrap_or_default();
        let (id_end, mut languages) = (path.len() + id.len(), languages.peekable());
        let first_line = languages.peek().map_or(0, |line| MAX_LANGUAGE_BYTES.min(line.len() + 1));

        let mut copied =
            SPARES.try_with(|spares| spares.borrow_mut().pop()).ok().flatten().unwrap_or_default();
        (copied.path_end, copied.id_end, copied.learned) = (path.len(), id_end, Learned::default());
        let bytes = &mut copied.bytes;
        bytes.clear();
        bytes.reserve_exact(id_end + first_line);
        bytes.extend_from_slice(path.as_bytes());
        bytes.extend_from_slice(id);
        for line in languages {
            let room = (id_end + MAX_LANGUAGE_BYTES).saturating_sub(bytes.len());
            bytes.extend_from_slice(&line[..line.len().min(room)]);
            if line.len() < room {
                bytes.push(b',');
            }
        }
        copied
    }

    /// Keeps the box for a later request on this thread.
    pub(super) fn recycle(mut self: Box<Self>) {
        if self.bytes.spilled() {
            self.bytes = SmallVec::new();
        }
        // It fails only while the thread ends, and the box is then freed.
        let _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.len() < MAX_SPARES {
                spares.push(self);
            }
        });
    }

    pub(super) fn path(&self) -> &str {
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
        context.languages.saved = self.learned.locale;
        context
    }
}
