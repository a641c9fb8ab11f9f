//! Prints a value as text or as JSON, without allocating.

use std::fmt::{self, Write};

use super::Param;
use crate::error::ErrorRef;
use crate::value::{JsonLength, Output, Shortened, time};

impl Param<'_> {
    /// Appends the value as a message shows it, but for [its parts](Self::has_parts), with at most `limit` bytes of text.
    pub(crate) fn print(self, limit: usize, out: &mut dyn Output) {
        self.print_or_cut(limit, out);
    }

    /// As [`Self::print`]. It returns whether the text was cut.
    fn print_or_cut(self, limit: usize, out: &mut dyn Output) -> bool {
        // A number with its end cut off would be another number.
        let is_number =
            matches!(self, Self::Integer(..) | Self::F32(_) | Self::F64(_) | Self::Decimal(_));
        let mut shortened = Shortened::new(out, if is_number { usize::MAX } else { limit });
        // The error is a cut or a failing `Display`. Either way, what was written is valid.
        let _ = self.write_to(&mut shortened);
        shortened.is_cut()
    }

    fn write_to(self, out: &mut dyn Write) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Text(text) => out.write_str(text),
            Self::Integer(is_negative, magnitude) => {
                if is_negative {
                    out.write_str("-")?;
                }
                out.write_str(itoa::Buffer::new().format(magnitude))
            }
            Self::F32(number) => write!(out, "{number}"),
            Self::F64(number) => write!(out, "{number}"),
            Self::Bool(flag) => write!(out, "{flag}"),
            Self::Os(text) => write!(out, "{}", text.display()),
            Self::Display(value) | Self::Decimal(value) => write!(out, "{value}"),
            Self::Value(row) => out.write_str(row.variant().code()),
            Self::Error(ErrorRef::Error(error)) => out.write_str(error.code().as_str()),
            Self::Error(ErrorRef::Report(report)) => out.write_str(report.code().as_str()),
            Self::Time(time) => time::write_instant(time, out),
            Self::Instant(instant) => write!(out, "{instant}"),
            Self::List(_) | Self::DisplayList(_) | Self::ErrorList(_) => {
                let mut separator = "";
                self.each(&mut |item| {
                    let is_written = out.write_str(separator).is_ok() && item.write_to(out).is_ok();
                    separator = ", ";
                    is_written
                });
                Ok(())
            }
        }
    }

    /// The value as a message shows it.
    pub(crate) fn to_text(self, limit: usize) -> String {
        let mut text = String::new();
        self.print(limit, &mut text);
        text
    }

    /// The value as a message shows it, unless that takes more than `limit` bytes.
    pub(crate) fn to_whole_text(self, limit: usize) -> Option<String> {
        let mut text = String::new();
        if self.print_or_cut(limit, &mut text) {
            return None;
        }
        Some(text)
    }

    /// Appends the value as typed JSON, and returns whether it was cut. A list ends once it has
    /// taken `limit` bytes.
    pub(crate) fn write_json(self, limit: usize, out: &mut dyn Output) -> bool {
        match self {
            Self::F32(number) if !number.is_finite() => out.push_escaped(b"null"),
            Self::F64(number) if !number.is_finite() => out.push_escaped(b"null"),
            Self::None => out.push_escaped(b"null"),
            Self::F32(number) if self.has_exponent() => out.push_text(&format!("{number:e}")),
            Self::F64(number) if self.has_exponent() => out.push_text(&format!("{number:e}")),
            Self::Integer(..) | Self::F32(_) | Self::F64(_) | Self::Bool(_) => {
                self.print(usize::MAX, out);
            }
            _ if self.is_list() => return self.write_json_array(limit, out).1,
            _ => {
                out.push_escaped(b"\"");
                let is_cut = self.print_or_cut(limit, out);
                out.push_escaped(b"\"");
                return is_cut;
            }
        }
        false
    }

    /// Whether it is a float that JSON has in the short form. Its digits alone would pass for a
    /// 128-bit integer, or be more than a reader takes.
    pub(crate) fn has_exponent(self) -> bool {
        let size = match self {
            Self::F32(number) => f64::from(number).abs(),
            Self::F64(number) => number.abs(),
            _ => return false,
        };
        size.is_finite() && size != 0.0 && !(1e-7..1e16).contains(&size)
    }

    /// How many items of a list [`Self::write_json`] writes.
    pub(crate) fn items_within(self, limit: usize) -> usize {
        self.write_json_array(limit, &mut JsonLength::default()).0
    }

    /// It returns how many items it wrote, and whether it cut anything.
    fn write_json_array(self, limit: usize, out: &mut dyn Output) -> (usize, bool) {
        let mut count = 0;
        out.push_escaped(b"[");
        let start = out.position();
        let mut is_cut = false;
        self.each(&mut |item| {
            if out.position() - start > limit {
                is_cut = true;
                return false;
            }
            if out.position() > start {
                out.push_escaped(b",");
            }
            is_cut |= item.write_json(limit, out);
            count += 1;
            true
        });
        out.push_escaped(b"]");
        (count, is_cut)
    }
}
