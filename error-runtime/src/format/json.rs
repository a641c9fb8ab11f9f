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
}

impl Object<'_> {
    /// Appends an object with the members that `members` adds.
    #[inline(always)]
    pub fn write(body: &mut Vec<u8>, members: impl FnOnce(&mut Object<'_>)) {
        let mut object = Object { out: body, separator: b'{' };
        members(&mut object);
        if object.separator == b'{' {
            body.push(b'{');
        }
        body.push(b'}');
    }

    /// Adds a member.
    #[inline(always)]
    pub fn member<T: ToJson>(&mut self, name: &str, value: T) {
        if !value.is_absent() {
            self.raw(name, |out| value.write(out));
        }
    }

    /// Adds each of `members` as a member of this object.
    pub fn extend(&mut self, members: Members<'_>) {
        members.each(&mut |name, value| self.raw(name, |out| value.write(out)));
    }

    /// Adds an object.
    #[inline]
    pub fn object(&mut self, name: &str, members: impl FnOnce(&mut Object<'_>)) {
        self.raw(name, |out| Object::write(out, members));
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
        self.out.extend_from_slice(&[std::mem::replace(&mut self.separator, b','), b'"']);
        escape(name, self.out);
        self.out.extend_from_slice(b"\":");
        write(self.out);
    }
}

/// Appends an object to the array that is open at the end of `body`.
pub(super) fn push_item(body: &mut Vec<u8>, members: impl FnOnce(&mut Object<'_>)) {
    if body.last() != Some(&b'[') {
        body.push(b',');
    }
    Object::write(body, members);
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
    (|$value:ident, $out:ident| $write:expr, $($type:ty),*) => {$(
        impl Write for $type {
            #[inline(always)]
            fn write(&self, $out: &mut Vec<u8>) {
                let $value = self;
                $write;
            }
        }
    )*};
}

fn in_quotes(out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    out.push(b'"');
    write(out);
    out.push(b'"');
}

write!(|text, out| in_quotes(out, |out| escape(text, out)), str, String);
write!(|text, out| in_quotes(out, |out| text.write_escaped(out)), Text<'_>);
write!(|status, out| status.as_str().write(out), http::StatusCode);
write!(
    |number, out| out.extend_from_slice(itoa::Buffer::new().format(*number).as_bytes()),
    u16,
    u32,
    u64,
    usize,
    i32,
    i64
);
write!(|flag, out| out.extend_from_slice(if *flag { b"true" } else { b"false" }), bool);
write!(|json, out| out.extend_from_slice(json.get().as_bytes()), RawValue);
// Writing a `Value` into a `Vec` cannot fail.
write!(|value, out| drop(serde_json::to_writer(out, value)), Value);
write!(|members, out| Object::write(out, |object| object.extend(*members)), Members<'_>);

impl<T: Write> Write for [T] {
    fn write(&self, out: &mut Vec<u8>) {
        list(self, out, write_item);
    }
}

fn write_item<T: Write>(item: &T, out: &mut Vec<u8>) {
    if item.is_absent() { out.extend_from_slice(b"null") } else { item.write(out) }
}

impl<T: Write + ?Sized> Write for &T {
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
    #[inline]
    fn is_absent(&self) -> bool {
        self.as_ref().is_none_or(T::is_absent)
    }

    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        if let Some(value) = self {
            value.write(out);
        }
    }
}
