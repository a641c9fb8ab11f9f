//! The storage layer of an invented parcel depot, with the table of its API's codes.

mod code;
pub mod stock;
mod store;

pub use self::code::Code;
pub use self::store::StoreError;
