//! Times as bodies show them.

use std::fmt::Display;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// The last second of the year 9999, after which RFC 3339 has no form.
const LATEST: Duration = Duration::from_secs(253_402_300_799);

/// The time, or the start of 1970 on a target that has no clock, where asking for it would trap.
pub(crate) fn now() -> SystemTime {
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return UNIX_EPOCH;
    }
    SystemTime::now()
}

/// The time in UTC, to the second. One before 1970 or after 9999 is moved to that bound.
pub(crate) fn rfc3339(time: SystemTime) -> impl Display {
    let since_epoch = time.duration_since(UNIX_EPOCH).unwrap_or_default();
    humantime::format_rfc3339_seconds(UNIX_EPOCH + since_epoch.min(LATEST))
}

/// How long from now the value of a `Retry-After` header says to wait, if it is seconds or a date.
pub(crate) fn retry_delay(text: &str) -> Option<Duration> {
    if let Ok(seconds) = text.parse::<u32>()
        && !text.starts_with('+')
    {
        return Some(Duration::from_secs(seconds.into()));
    }
    let date = httpdate::parse_http_date(text).ok()?;
    Some(date.duration_since(now()).unwrap_or_default())
}
