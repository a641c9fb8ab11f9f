//! An error's stable name.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

/// The text by which clients tell one error from another.
///
/// A code that was made from an integer equals the same digits as text.
///
/// ```
/// use error_runtime::Code;
///
/// assert_eq!(Code::from(104), Code::from("104"));
/// assert_eq!(Code::from("VA900").as_str(), "VA900");
/// ```
#[derive(Clone)]
pub struct Code {
    text: Cow<'static, str>,
    is_integer: bool,
}

impl Code {
    pub(crate) const fn compiled(text: &'static str, is_integer: bool) -> Self {
        Self { text: Cow::Borrowed(text), is_integer }
    }

    /// The integer code that is written so.
    pub(crate) fn from_digits(digits: &str) -> Option<Self> {
        let number: i128 = digits.parse().ok()?;
        if number.to_string() != digits {
            return None;
        }
        Some(Self { text: digits.to_owned().into(), is_integer: true })
    }

    /// The code as text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.is_integer
    }
}

/// Whether a code is a name, a number, or a URI with no query and no user.
pub(crate) fn is_identifier(code: &str) -> bool {
    code.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.:/#".contains(&byte))
}

impl From<String> for Code {
    fn from(text: String) -> Self {
        Self { text: text.into(), is_integer: false }
    }
}

impl From<&str> for Code {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Code {
            fn from(number: $integer) -> Self {
                Self { text: number.to_string().into(), is_integer: true }
            }
        }
    )*};
}

from_integers!(u16, u32, u64, i32, i64);

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Code {}

impl PartialEq<str> for Code {
    fn eq(&self, other: &str) -> bool {
        self.text == other
    }
}

// It must stay the only impl for a reference, or `code == name.as_ref()` would no longer compile.
impl PartialEq<&str> for Code {
    fn eq(&self, other: &&str) -> bool {
        self.text == *other
    }
}

impl PartialEq<Code> for str {
    fn eq(&self, other: &Code) -> bool {
        *other == *self
    }
}

impl PartialEq<Code> for &str {
    fn eq(&self, other: &Code) -> bool {
        *other == **self
    }
}

impl Hash for Code {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.text, f)
    }
}
