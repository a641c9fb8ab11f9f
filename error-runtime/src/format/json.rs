//! Writes JSON straight into a body.

use error_locale::json_text::escape;
use serde_json::Value;
use serde_json::value::RawValue;

use self::sealed::Write;
use super::{Members, Text};

/// What an [`Object`] takes as a member: text, integers, `bool`, [`Text`], [`Members`], a
/// `Value` or a `RawValue` of serde_json, a `StatusCode` (as text), a slice of those, or an
/// `Option`, which is left out when it is `None`.
pub trait ToJson: Write {}

impl<T: Write + ?Sized> ToJson for T {}

mod sealed {
    pub trait Write {
        /// Whether the value is a string, whose quotes are the caller's to write.
        const IS_STRING: bool = false;

        fn is_absent(&self) -> bool {
            false
        }

        fn write(&self, out: &mut Vec<u8>);
    }
}

/// A JSON object that is being written.
///
/// ```
/// use error_runtime::format::Object;
///
/// let mut body = Vec::new();
/// Object::write(&mut body, |object| {
///     object.member("name", "a \"quoted\" word");
///     object.member("absent", None::<u16>);
///     object.array("items", [1_u16, 2], |item, number| item.member("number", number));
/// });
/// assert_eq!(body, br#"{"name":"a \"quoted\" word","items":[{"number":1},{"number":2}]}"#);
/// ```
#[derive(Debug)]
pub struct Object<'a> {
    out: &'a mut Vec<u8>,
    /// What goes before the next name: the opening brace, then commas.
    separator: u8,
    /// Whether the last value is a string, whose closing quote is written with what follows it.
    in_string: bool,
}

impl Object<'_> {
    /// Appends an object with the members that `members` adds.
    #[inline(always)]
    pub fn write(body: &mut Vec<u8>, members: impl FnOnce(&mut Object<'_>)) {
        let mut object = Object { out: body, separator: b'{', in_string: false };
        members(&mut object);
        if object.in_string {
            body.extend_from_slice(b"\"}");
        } else if object.separator == b'{' {
            body.extend_from_slice(b"{}");
        } else {
            body.push(b'}');
        }
    }

    /// Adds a member.
    #[inline(always)]
    pub fn member<T: ToJson>(&mut self, name: &str, value: T) {
        if !value.is_absent() {
            self.name(name, T::IS_STRING);
            value.write(self.out);
        }
    }

    /// Adds each of `members` as a member of this object.
    pub fn extend(&mut self, members: Members<'_>) {
        members.each(&mut |name, value| {
            self.name(name, false);
            value.write(self.out);
        });
    }

    /// Adds an object.
    #[inline]
    pub fn object(&mut self, name: &str, members: impl FnOnce(&mut Object<'_>)) {
        self.name(name, false);
        Object::write(self.out, members);
    }

    /// Adds an array with an object for each item.
    #[inline]
    pub fn array<T>(
        &mut self,
        name: &str,
        items: impl IntoIterator<Item = T>,
        mut members: impl FnMut(&mut Object<'_>, T),
    ) {
        self.raw(name, |out| {
            list(items, out, |item, out| Object::write(out, |object| members(object, item)))
        });
    }

    /// Adds an array of strings, unless there are none.
    #[inline]
    pub(super) fn strings<'t>(&mut self, name: &str, texts: impl Iterator<Item = &'t str>) {
        let mut texts = texts.peekable();
        if texts.peek().is_some() {
            self.raw(name, |out| list(texts, out, |text, out| write_item(&text, out)));
        }
    }

    /// Adds a member whose value `write` appends to the body, as JSON.
    #[inline(always)]
    pub fn raw(&mut self, name: &str, write: impl FnOnce(&mut Vec<u8>)) {
        self.name(name, false);
        write(self.out);
    }

    /// For a literal name, all of this folds into one copy of a constant.
    #[inline(always)]
    fn name(&mut self, name: &str, opens_string: bool) {
        const ROOM: usize = 16;
        let separator = std::mem::replace(&mut self.separator, b',');
        let closes_string = std::mem::replace(&mut self.in_string, opens_string);
        // The longest form is `","name":"`, which ends one string and starts the next.
        let length = name.len();
        let end = 5 + length + usize::from(opens_string);
        if end > ROOM || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            return long_name(closes_string, separator, name, opens_string, self.out);
        }
        let mut bytes = [b'"'; ROOM];
        bytes[3..3 + length].copy_from_slice(name.as_bytes());
        bytes[4 + length] = b':';
        if closes_string {
            bytes[1] = b',';
            self.out.extend_from_slice(&bytes[..end]);
        } else {
            bytes[1] = separator;
            self.out.extend_from_slice(&bytes[1..end]);
        }
    }
}

fn long_name(
    closes_string: bool,
    separator: u8,
    name: &str,
    opens_string: bool,
    out: &mut Vec<u8>,
) {
    if closes_string {
        out.push(b'"');
    }
    out.extend_from_slice(&[separator, b'"']);
    escape(name, out);
    out.extend_from_slice(if opens_string { b"\":\"" } else { b"\":" });
}

#[inline]
fn list<T>(
    items: impl IntoIterator<Item = T>,
    out: &mut Vec<u8>,
    mut write: impl FnMut(T, &mut Vec<u8>),
) {
    out.push(b'[');
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        write(item, out);
    }
    out.push(b']');
}

macro_rules! write {
    ($is_string:literal, |$value:ident, $out:ident| $write:expr, $($type:ty),*) => {$(
        impl Write for $type {
            const IS_STRING: bool = $is_string;

            #[inline(always)]
            fn write(&self, $out: &mut Vec<u8>) {
                let $value = self;
                $write;
            }
        }
    )*};
}

write!(true, |text, out| escape(text, out), str, String);
write!(true, |text, out| text.write_escaped(out), Text<'_>);
write!(true, |status, out| out.extend_from_slice(status.as_str().as_bytes()), http::StatusCode);
write!(
    false,
    |number, out| out.extend_from_slice(itoa::Buffer::new().format(*number).as_bytes()),
    u16, u32, u64, usize, i32, i64
);
write!(false, |flag, out| out.extend_from_slice(if *flag { b"true" } else { b"false" }), bool);
write!(false, |json, out| out.extend_from_slice(json.get().as_bytes()), RawValue);
// Writing a `Value` into a `Vec` cannot fail.
write!(false, |value, out| drop(serde_json::to_writer(out, value)), Value);
write!(false, |members, out| Object::write(out, |object| object.extend(*members)), Members<'_>);

impl<T: Write> Write for [T] {
    fn write(&self, out: &mut Vec<u8>) {
        list(self, out, write_item);
    }
}

fn write_item<T: Write>(item: &T, out: &mut Vec<u8>) {
    if item.is_absent() {
        return out.extend_from_slice(b"null");
    }
    let quote: &[u8] = if T::IS_STRING { b"\"" } else { b"" };
    out.extend_from_slice(quote);
    item.write(out);
    out.extend_from_slice(quote);
}

impl<T: Write + ?Sized> Write for &T {
    const IS_STRING: bool = T::IS_STRING;

    #[inline]
    fn is_absent(&self) -> bool {
        (**self).is_absent()
    }

    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        (**self).write(out);
    }
}

impl<T: Write> Write for Option<T> {
    const IS_STRING: bool = T::IS_STRING;

    #[inline]
    fn is_absent(&self) -> bool {
        match self {
            Some(value) => value.is_absent(),
            None => true,
        }
    }

    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        if let Some(value) = self {
            value.write(out);
        }
    }
}
