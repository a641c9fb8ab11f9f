//! Times as bodies show them.

use std::fmt::Display;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// The last second of the year 9999, after which RFC 3339 has no form.
const LATEST: Duration = Duration::from_secs(253_402_300_799);

/// The time in UTC, to the second. One before 1970 or after 9999 is moved to that bound.
pub(crate) fn rfc3339(time: SystemTime) -> impl Display {
    let since_epoch = time.duration_since(UNIX_EPOCH).unwrap_or_default();
    humantime::format_rfc3339_seconds(UNIX_EPOCH + since_epoch.min(LATEST))
}
