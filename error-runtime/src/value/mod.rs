//! The small values that every later layer uses: codes, log levels, parameters and URIs.

mod code;
mod level;
pub(crate) mod param;
mod short_list;
mod time;
pub(crate) mod uri;

pub use self::code::Code;
pub use self::level::Level;
pub(crate) use self::param::ParamType;
pub use self::param::{Number, Param, Probe};
pub(crate) use self::short_list::ShortList;
pub(crate) use self::time::rfc3339;
