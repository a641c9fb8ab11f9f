//! Where text is written: into a JSON string of a body, or into a plain `String`.

use error_locale::json_text::{escape, unescape};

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
    #[inline(always)]
    fn push_text(&mut self, text: &str) {
        escape(text, self);
    }

    #[inline(always)]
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
    #[inline]
    fn push_text(&mut self, text: &str) {
        self.push_str(text);
    }

    fn push_escaped(&mut self, escaped: &[u8]) {
        match str::from_utf8(escaped) {
            Ok(text) if !text.contains('\\') => self.push_str(text),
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
