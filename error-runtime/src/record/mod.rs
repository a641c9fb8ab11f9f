//! One rendered failure as owned data.

mod builder;
pub(crate) mod decode;
pub(crate) mod decode_param;
mod error_record;
mod from_failure;
mod into_report;
mod stored;
mod values;
mod violation_record;

pub use self::builder::{RecordBuilder, ViolationBuilder};
pub use self::decode::Decode;
pub use self::decode_param::ApiValue;
pub use self::error_record::ErrorRecord;
pub(crate) use self::from_failure::is_validation_title;
pub use self::values::Values;
pub use self::violation_record::ViolationRecord;
