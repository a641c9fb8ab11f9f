//! Text that is made only when it is written.

use std::fmt;

use error_locale::json_text::unescape;
use serde::{Serialize, Serializer};

/// A member of a body, such as a translated detail.
///
/// As a member of an [`Object`](super::Object) it is written straight into the body. It is also
/// `Display` and `Serialize`, which go through a `String`.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    source: &'a dyn Source,
    part: Part,
}

#[derive(Clone, Copy)]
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

pub(crate) trait Source {
    /// Appends one of its texts, escaped for JSON.
    fn write_part(&self, part: Part, out: &mut Vec<u8>);
}

impl<'a> Text<'a> {
    #[inline(always)]
    pub(crate) fn new(source: &'a dyn Source, part: Part) -> Self {
        Self { source, part }
    }

    #[inline(always)]
    pub(crate) fn write_escaped(&self, out: &mut Vec<u8>) {
        self.source.write_part(self.part, out);
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut escaped = Vec::new();
        self.write_escaped(&mut escaped);
        f.pad(&unescape(&escaped))
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_string(), f)
    }
}

impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
