//! Where text is written: into a JSON string of a body, or into a plain `String`.

use std::fmt::{self, Display, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use error_locale::json_text::{escape, unescape};
use error_locale::source::floor_char_boundary;

/// A `Vec<u8>` takes text as the inside of a JSON string, and a `String` takes it as it reads.
pub(crate) trait Output {
    /// Appends any text.
    fn push_text(&mut self, text: &str);

    /// Appends text that is already fit for a JSON string, as compiled messages, digits and URIs are.
    fn push_escaped(&mut self, escaped: &[u8]);

    /// How many bytes have been written.
    fn position(&self) -> usize;

    /// Takes back what was written after a position.
    fn rewind(&mut self, position: usize);
}

impl Output for Vec<u8> {
    fn push_text(&mut self, text: &str) {
        escape(text, self);
    }

    fn push_escaped(&mut self, escaped: &[u8]) {
        self.extend_from_slice(escaped);
    }

    fn position(&self) -> usize {
        self.len()
    }

    fn rewind(&mut self, position: usize) {
        self.truncate(position);
    }
}

impl Output for String {
    fn push_text(&mut self, text: &str) {
        self.push_str(text);
    }

    fn push_escaped(&mut self, escaped: &[u8]) {
        match str::from_utf8(escaped) {
            Ok(text) if !escaped.contains(&b'\\') => self.push_str(text),
            _ => self.push_str(&unescape(escaped)),
        }
    }

    fn position(&self) -> usize {
        self.len()
    }

    fn rewind(&mut self, position: usize) {
        self.truncate(position);
    }
}

/// Counts the bytes that a `Vec<u8>` would take.
#[derive(Default)]
pub(crate) struct JsonLength(pub(crate) usize);

impl Output for JsonLength {
    fn push_text(&mut self, text: &str) {
        for byte in text.bytes() {
            self.0 += match byte {
                b'"' | b'\\' | b'\t' | b'\n' | b'\r' => 2,
                0..0x20 => r"\u0000".len(),
                _ => 1,
            };
        }
    }

    fn push_escaped(&mut self, escaped: &[u8]) {
        self.0 += escaped.len();
    }

    fn position(&self) -> usize {
        self.0
    }

    fn rewind(&mut self, position: usize) {
        self.0 = position;
    }
}

/// What ends a text that was cut.
pub(crate) const ELLIPSIS: &str = "…";

/// The longest start of the text that has at most `limit` bytes and ends with a whole character.
pub(crate) fn prefix(text: &str, limit: usize) -> &str {
    if text.len() <= limit {
        return text;
    }
    &text[..floor_char_boundary(text, limit)]
}

/// The text, or its start and an ellipsis, in at most `limit` bytes.
#[cfg(feature = "tonic-0_14")]
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    if text.len() <= limit {
        return text.to_owned();
    }
    [prefix(text, limit.saturating_sub(ELLIPSIS.len())), ELLIPSIS].concat()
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
pub(crate) struct Shortened<'a> {
    out: &'a mut dyn Output,
    room: usize,
    is_cut: bool,
}

impl<'a> Shortened<'a> {
    pub(crate) fn new(out: &'a mut dyn Output, limit: usize) -> Self {
        Self { out, room: limit, is_cut: false }
    }

    pub(crate) fn is_cut(&self) -> bool {
        self.is_cut
    }
}

impl Write for Shortened<'_> {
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
