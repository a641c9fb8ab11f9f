//! The small values that every later layer uses: codes, log levels, parameters, text and URIs.

mod code;
mod exact_json;
mod level;
mod once_map;
mod output;
pub(crate) mod param;
mod short_list;
mod shortened;
mod time;
pub(crate) mod timestamp;
pub(crate) mod uri;
#[cfg(feature = "__validator")]
mod widened;

pub use self::code::Code;
pub(crate) use self::code::is_identifier;
pub(crate) use self::exact_json::ExactJson;
pub use self::level::Level;
pub(crate) use self::once_map::OnceMap;
pub(crate) use self::output::{JsonLength, Output};
pub use self::param::{Number, Param, ParamType, Probe};
pub(crate) use self::short_list::ShortList;
pub(crate) use self::shortened::{ELLIPSIS, Shortened, prefix, print_within, text_of};
pub(crate) use self::time::{now, retry_delay, rfc3339};
#[cfg(feature = "__validator")]
pub(crate) use self::widened::as_written;
