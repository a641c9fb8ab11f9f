//! Text that is made only when it is written.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::value::Output;

/// A member of a body, such as a translated detail.
///
/// As a member of an [`Object`](crate::format::Object) it is written straight into the body. It is
/// also `Display` and `Serialize`, which go through a `String`, and it compares with a `&str`, as in
/// `failure.code() == "not_found"`.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    source: &'a dyn TextSource,
    part: Part,
}

/// Which text of a failure or of a violation is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Code,
    Title,
    Detail,
    Link,
    Type,
    Instance,
    Pointer,
    Field,
}

pub(super) trait TextSource {
    /// Appends one of its texts.
    fn write_part(&self, part: Part, out: &mut dyn Output);

    /// One of its texts, if that need not be written to be read.
    fn ready_text(&self, _: Part) -> Option<&str> {
        None
    }
}

impl<'a> Text<'a> {
    pub(super) fn new(source: &'a dyn TextSource, part: Part) -> Self {
        Self { source, part }
    }

    pub(crate) fn write_escaped(&self, out: &mut Vec<u8>) {
        self.source.write_part(self.part, out);
    }

    /// As `to_string`, without the copy that `Display` makes.
    pub(crate) fn to_plain(self) -> String {
        /// Room for a usual text, so that it does not grow piece by piece.
        const USUAL_LENGTH: usize = 96;
        let mut text = String::with_capacity(USUAL_LENGTH);
        self.source.write_part(self.part, &mut text);
        text
    }
}

impl PartialEq<str> for Text<'_> {
    fn eq(&self, other: &str) -> bool {
        match self.source.ready_text(self.part) {
            Some(text) => text == other,
            None => self.to_plain() == other,
        }
    }
}

impl PartialEq<&str> for Text<'_> {
    fn eq(&self, other: &&str) -> bool {
        *self == **other
    }
}

impl PartialEq<Text<'_>> for str {
    fn eq(&self, other: &Text<'_>) -> bool {
        *other == *self
    }
}

impl PartialEq<Text<'_>> for &str {
    fn eq(&self, other: &Text<'_>) -> bool {
        *other == **self
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_plain())
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_plain(), f)
    }
}

impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_plain())
    }
}
