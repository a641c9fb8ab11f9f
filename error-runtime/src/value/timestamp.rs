//! A `SystemTime` as a parameter: RFC 3339 in UTC, which reads back as the same time.
//!
//! humantime takes only the years from 1970 to 9999. The calendar repeats every 400 years, so any
//! other time is moved into that range, and its year is moved back.

use std::fmt::{self, Write};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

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
pub(crate) fn write(time: SystemTime, out: &mut impl Write) -> fmt::Result {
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

/// Reads what [`write`] writes.
pub(crate) fn parse(text: &str) -> Option<SystemTime> {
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
