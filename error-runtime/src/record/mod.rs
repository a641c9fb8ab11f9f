//! One rendered failure as owned data.

mod builtin;
pub(crate) mod decode;
pub(crate) mod decode_param;
mod error_record;
mod from_failure;
mod into_report;
mod readable;
mod steps;
mod stored;
mod values;
mod violation_record;

pub(crate) use self::builtin::is_validation_title;
pub use self::decode::Decode;
pub use self::error_record::ErrorRecord;
#[cfg(feature = "reference")]
pub(crate) use self::error_record::is_retryable_status;
pub use self::values::Values;
pub use self::violation_record::ViolationRecord;
