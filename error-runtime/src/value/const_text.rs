//! Text for the checks that the compiler makes while it evaluates constants.

/// `==`, which a constant cannot use on text.
pub(crate) const fn is_same_text(a: &str, b: &str) -> bool {
    if a.len() != b.len() {
        return false;
    }
    let mut index = 0;
    while index < a.len() {
        if a.as_bytes()[index] != b.as_bytes()[index] {
            return false;
        }
        index += 1;
    }
    true
}

/// The text of a compile error.
#[derive(Debug)]
pub struct ConstText {
    bytes: [u8; 2048],
    length: usize,
}

impl ConstText {
    pub(crate) const EMPTY: Self = Self { bytes: [0; 2048], length: 0 };

    /// Leaves out a piece that does not fit.
    pub(crate) const fn push(&mut self, text: &str) {
        let (_, free) = self.bytes.split_at_mut(self.length);
        if let Some((room, _)) = free.split_at_mut_checked(text.len()) {
            room.copy_from_slice(text.as_bytes());
            self.length += text.len();
        }
    }

    /// The text.
    pub const fn as_str(&self) -> &str {
        let (written, _) = self.bytes.split_at(self.length);
        match str::from_utf8(written) {
            Ok(text) => text,
            Err(_) => "",
        }
    }
}
