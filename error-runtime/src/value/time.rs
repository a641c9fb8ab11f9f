//! Times as bodies show them.

use std::fmt::{self, Display, Write};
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

// humantime takes only the years from 1970 to 9999. The calendar repeats every 400 years, so any
// other time is moved into that range, and its year is moved back.

const CYCLE_YEARS: i128 = 400;
const NANOS_PER_SECOND: i128 = 1_000_000_000;
const CYCLE_NANOS: i128 = 146_097 * 86_400 * NANOS_PER_SECOND;

/// Nanoseconds since the start of 1970.
pub(crate) fn unix_nanos(time: SystemTime) -> i128 {
    match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    }
}

fn from_unix_nanos(nanos: i128) -> Option<SystemTime> {
    let seconds = u64::try_from(nanos.abs() / NANOS_PER_SECOND).ok()?;
    let distance = Duration::new(seconds, (nanos.abs() % NANOS_PER_SECOND) as u32);
    if nanos < 0 { UNIX_EPOCH.checked_sub(distance) } else { UNIX_EPOCH.checked_add(distance) }
}

/// A year that four digits cannot hold has a sign and at least six, as in ISO 8601.
pub(crate) fn write_instant(time: SystemTime, out: &mut dyn Write) -> fmt::Result {
    let nanos = unix_nanos(time);
    let moved = from_unix_nanos(nanos.rem_euclid(CYCLE_NANOS)).ok_or(fmt::Error)?;
    let text = humantime::format_rfc3339(moved).to_string();
    let (year, rest) = text.split_once('-').ok_or(fmt::Error)?;
    let year: i128 = year.parse().map_err(|_| fmt::Error)?;
    match year + nanos.div_euclid(CYCLE_NANOS) * CYCLE_YEARS {
        year @ 0..=9999 => write!(out, "{year:04}-{rest}"),
        year => write!(out, "{year:+07}-{rest}"),
    }
}

/// Reads what [`write_instant`] writes.
pub(crate) fn parse_instant(text: &str) -> Option<SystemTime> {
    let year_end = 1 + text.get(1..)?.find('-')?;
    let (year, rest) = text.split_at(year_end);
    if year.len() < 4 || !text.is_ascii() {
        return None;
    }
    let years_since_2000 = i128::from(year.parse::<i64>().ok()?) - 2000;
    let moved_year = 2000 + years_since_2000.rem_euclid(CYCLE_YEARS);
    let moved = humantime::parse_rfc3339(&format!("{moved_year}{rest}")).ok()?;
    from_unix_nanos(unix_nanos(moved) + years_since_2000.div_euclid(CYCLE_YEARS) * CYCLE_NANOS)
}
