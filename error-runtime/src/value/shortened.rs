//! Keeps text within a limit, however much a `Display` has to say.

use std::fmt::{self, Display, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use error_locale::source::floor_char_boundary;

use super::Output;

/// What ends a text that was cut.
pub(crate) const ELLIPSIS: &str = "…";

/// The longest start of the text that has at most `limit` bytes and ends with a whole character.
#[inline]
pub(crate) fn prefix(text: &str, limit: usize) -> &str {
    if text.len() <= limit {
        return text;
    }
    &text[..floor_char_boundary(text, limit)]
}

/// What a value prints, where no renderer is at hand to give a limit.
pub(crate) fn text_of(value: &dyn Display) -> String {
    const MAX_BYTES: usize = 1 << 20;
    let mut text = String::new();
    print_within(value, MAX_BYTES, &mut text);
    text
}

/// Appends what a value prints until it fails, panics or passes the limit. It returns whether it
/// passed the limit.
#[inline]
pub(crate) fn print_within(value: &dyn Display, limit: usize, text: &mut String) -> bool {
    let mut out = Shortened::new(text, limit);
    if catch_unwind(AssertUnwindSafe(|| write!(out, "{value}"))).is_err() {
        // The panic's message may quote the value, which may be why it was not to be printed.
        let _ = out.write_str("[its Display panicked]");
    }
    out.is_cut()
}

/// Passes on a limited number of bytes and then an ellipsis. After that it fails, which stops the
/// `Display` that writes to it.
pub(crate) struct Shortened<'a, O> {
    out: &'a mut O,
    room: usize,
    is_cut: bool,
}

impl<'a, O: Output> Shortened<'a, O> {
    pub(crate) fn new(out: &'a mut O, limit: usize) -> Self {
        Self { out, room: limit, is_cut: false }
    }

    pub(crate) fn is_cut(&self) -> bool {
        self.is_cut
    }
}

impl<O: Output> Write for Shortened<'_, O> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.is_cut {
            return Err(fmt::Error);
        }
        if text.len() <= self.room {
            self.room -= text.len();
            self.out.push_text(text);
            return Ok(());
        }
        self.out.push_text(prefix(text, self.room));
        self.out.push_text(ELLIPSIS);
        self.is_cut = true;
        Err(fmt::Error)
    }
}
