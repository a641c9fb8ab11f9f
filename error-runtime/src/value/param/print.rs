//! Prints a value inside a JSON string, or as JSON, without allocating.

use std::fmt::{self, Write};

use error_locale::json_text::{escape, unescape};

use super::Param;

/// Escapes what is written to it, and ends it with `…` once it is too long.
struct Limited<'a> {
    out: &'a mut Vec<u8>,
    /// Absent once the text has been cut.
    room: Option<usize>,
}

impl Write for Limited<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.room.ok_or(fmt::Error)?;
        self.room = room.checked_sub(text.len());
        escape(&text[..text.floor_char_boundary(room)], self.out);
        if self.room.is_none() {
            self.out.extend_from_slice("…".as_bytes());
            return Err(fmt::Error);
        }
        Ok(())
    }
}

impl Param<'_> {
    /// Appends the value, escaped for JSON, with at most `limit` bytes of text.
    #[inline(always)]
    pub(crate) fn print(self, limit: usize, out: &mut Vec<u8>) {
        match self {
            Self::Text(text) if text.len() <= limit => escape(text, out),
            // A copy of a known length needs no call, and most counts are this small.
            Self::Integer(false, small @ 0..10) => out.push(b'0' + small as u8),
            Self::Integer(false, small @ 10..100) => {
                out.extend_from_slice(&[b'0' + small as u8 / 10, b'0' + small as u8 % 10])
            }
            Self::Integer(false, magnitude) if magnitude <= u128::from(u64::MAX) => {
                out.extend_from_slice(itoa::Buffer::new().format(magnitude as u64).as_bytes());
            }
            _ => self.print_other(limit, out),
        }
    }

    #[inline(never)]
    fn print_other(self, limit: usize, out: &mut Vec<u8>) {
        // A number with its end cut off would be another number.
        let is_number = matches!(self, Self::Integer(..) | Self::F32(_) | Self::F64(_));
        // The error is a cut or a failing `Display`. Either way, what was written is valid.
        let _ = self
            .write_to(&mut Limited { out, room: Some(if is_number { usize::MAX } else { limit }) });
    }

    fn write_to(self, out: &mut Limited<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Text(text) => out.write_str(text),
            Self::Integer(is_negative, magnitude) => {
                write!(out, "{}{magnitude}", if is_negative { "-" } else { "" })
            }
            Self::F32(number) => write!(out, "{number}"),
            Self::F64(number) => write!(out, "{number}"),
            Self::Bool(flag) => write!(out, "{flag}"),
            Self::Os(text) => write!(out, "{}", text.display()),
            Self::Display(value) => write!(out, "{value}"),
            Self::List(_) | Self::DisplayList(_) => {
                let mut separator = "";
                self.each(&mut |item| {
                    out.write_str(std::mem::replace(&mut separator, ", "))
                        .and_then(|()| item.write_to(out))
                        .is_ok()
                });
                Ok(())
            }
        }
    }

    /// The value as a message shows it.
    pub(crate) fn to_text(self, limit: usize) -> String {
        let mut escaped = Vec::new();
        self.print(limit, &mut escaped);
        unescape(&escaped)
    }

    /// Appends the value as typed JSON. A list ends once it has taken `limit` bytes.
    pub(crate) fn write_json(self, limit: usize, out: &mut Vec<u8>) {
        match self {
            Self::F32(number) if !number.is_finite() => out.extend_from_slice(b"null"),
            Self::F64(number) if !number.is_finite() => out.extend_from_slice(b"null"),
            Self::None => out.extend_from_slice(b"null"),
            Self::Integer(..) | Self::F32(_) | Self::F64(_) | Self::Bool(_) => {
                self.print(usize::MAX, out)
            }
            Self::List(_) | Self::DisplayList(_) => {
                out.push(b'[');
                let start = out.len();
                self.each(&mut |item| {
                    if out.len() > start {
                        out.push(b',');
                    }
                    item.write_json(limit, out);
                    out.len() - start <= limit
                });
                out.push(b']');
            }
            Self::Text(_) | Self::Os(_) | Self::Display(_) => {
                out.push(b'"');
                self.print(limit, out);
                out.push(b'"');
            }
        }
    }
}
