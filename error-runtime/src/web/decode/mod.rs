//! Decodes a request's input, and names the value at fault without repeating it.

#[cfg(feature = "__validator")]
mod broken_rule;
mod complaint;
mod document;
mod json;
mod parameters;
mod trials;
mod wrong_shape;

#[cfg(feature = "__validator")]
pub(crate) use self::broken_rule::Sent;
pub(crate) use self::json::*;
pub(crate) use self::parameters::*;
