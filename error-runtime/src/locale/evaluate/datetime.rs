//! `DATETIME()`: a point in time on the Gregorian calendar, at the caller's offset from UTC.

use std::ops::Range;

use error_locale::builtins::{DateTimeOptions, DateTimeStyle};
use error_locale::language::Tag;
use error_locale::packed::program::{Arguments, Expr};
use icu_calendar::Gregorian;
use icu_datetime::FixedCalendarDateTimeFormatter as Formatter;
use icu_datetime::fieldsets::Combo;
use icu_datetime::fieldsets::builder::{DateFields, FieldSetBuilder};
use icu_datetime::fieldsets::enums::{
    CompositeDateTimeFieldSet, DateAndTimeFieldSet, TimeFieldSet,
};
use icu_datetime::fieldsets::zone::{LocalizedOffsetLong, LocalizedOffsetShort};
use icu_datetime::input::{UtcOffset, ZonedDateTime};
use icu_datetime::options::{Length, TimePrecision, YearStyle};

use super::once_map::OnceMap;
use super::{Evaluator, Value};
use crate::error::Param;
use crate::value::time;

/// The years 1 to 9999, in milliseconds since 1970.
const YEARS: Range<i128> = -62_135_596_800_000..253_402_300_800_000;

/// The formatters that messages have asked for so far.
#[derive(Default)]
pub(super) struct DateTimeCache(OnceMap<(Tag, DateTimeOptions), Option<AnyFormatter>>);

/// ICU4X has one type for all of these, but it would link the name of every time zone.
enum AnyFormatter {
    NoOffset(Formatter<Gregorian, CompositeDateTimeFieldSet>),
    LongTime(Formatter<Gregorian, Combo<TimeFieldSet, LocalizedOffsetShort>>),
    FullTime(Formatter<Gregorian, Combo<TimeFieldSet, LocalizedOffsetLong>>),
    DateAndLongTime(Formatter<Gregorian, Combo<DateAndTimeFieldSet, LocalizedOffsetShort>>),
    DateAndFullTime(Formatter<Gregorian, Combo<DateAndTimeFieldSet, LocalizedOffsetLong>>),
}

impl AnyFormatter {
    fn load(locale: Tag, options: DateTimeOptions) -> Option<Self> {
        let locale = (&locale.to_icu()).into();
        let fields = fields(options);
        let formatter = match (options.date, options.time) {
            (None, Some(DateTimeStyle::Long)) => {
                let fields = fields.build_time().ok()?.with_zone(LocalizedOffsetShort);
                Self::LongTime(Formatter::try_new(locale, fields).ok()?)
            }
            (None, Some(DateTimeStyle::Full)) => {
                let fields = fields.build_time().ok()?.with_zone(LocalizedOffsetLong);
                Self::FullTime(Formatter::try_new(locale, fields).ok()?)
            }
            (Some(_), Some(DateTimeStyle::Long)) => {
                let fields = fields.build_date_and_time().ok()?.with_zone(LocalizedOffsetShort);
                Self::DateAndLongTime(Formatter::try_new(locale, fields).ok()?)
            }
            (Some(_), Some(DateTimeStyle::Full)) => {
                let fields = fields.build_date_and_time().ok()?.with_zone(LocalizedOffsetLong);
                Self::DateAndFullTime(Formatter::try_new(locale, fields).ok()?)
            }
            _ => {
                let fields = fields.build_composite_datetime().ok()?;
                Self::NoOffset(Formatter::try_new(locale, fields).ok()?)
            }
        };
        Some(formatter)
    }

    fn format(&self, time: &ZonedDateTime<Gregorian, UtcOffset>) -> String {
        let formatted = match self {
            Self::NoOffset(formatter) => formatter.format(time),
            Self::LongTime(formatter) => formatter.format(time),
            Self::FullTime(formatter) => formatter.format(time),
            Self::DateAndLongTime(formatter) => formatter.format(time),
            Self::DateAndFullTime(formatter) => formatter.format(time),
        };
        Param::Display(&formatted).to_text(usize::MAX)
    }
}

/// ICU4X's nearest to each of `Intl`'s styles.
fn fields(options: DateTimeOptions) -> FieldSetBuilder {
    let mut fields = FieldSetBuilder::new();
    if let Some(style) = options.date {
        let (date_fields, length) = match style {
            DateTimeStyle::Full => (DateFields::YMDE, Length::Long),
            DateTimeStyle::Long => (DateFields::YMD, Length::Long),
            DateTimeStyle::Medium => (DateFields::YMD, Length::Medium),
            DateTimeStyle::Short => (DateFields::YMD, Length::Short),
        };
        fields.date_fields = Some(date_fields);
        fields.length = Some(length);
    }
    match options.time {
        Some(DateTimeStyle::Short) => fields.time_precision = Some(TimePrecision::Minute),
        Some(_) => fields.time_precision = Some(TimePrecision::Second),
        None if options.date.is_none() => {
            fields.date_fields = Some(DateFields::YMD);
            fields.length = Some(Length::Short);
            fields.year_style = Some(YearStyle::Full);
        }
        None => {}
    }
    fields
}

impl<'a> Evaluator<'a> {
    /// A value that cannot be written as a date prints as it would without the call.
    pub(super) fn datetime<'e>(&self, arguments: Arguments<'e>) -> Value<'e>
    where
        'a: 'e,
    {
        let mut options = DateTimeOptions::default();
        let mut value = Value::Param(Param::None);
        for argument in arguments.iter() {
            match argument {
                ("", expression) => value = self.value(expression),
                // The message was checked, unless it was meant for a function that is not registered.
                (name, Expr::String(text)) => drop(options.set(name, text)),
                _ => {}
            }
        }
        if let Value::Param(param) = value
            && let Some(text) = self.format_time(param, options)
        {
            return Value::Text(text.into());
        }
        value
    }

    fn format_time(&self, param: Param<'_>, options: DateTimeOptions) -> Option<String> {
        let time = match param {
            Param::Time(time) => time,
            Param::Instant(instant) => instant.to_system_time()?,
            // A violation's parameters are JSON.
            Param::Text(text) => time::parse_instant(text)?,
            _ => return None,
        };
        let millis = time::unix_nanos(time).div_euclid(1_000_000);
        if !YEARS.contains(&(millis + i128::from(self.utc_offset) * 1000)) {
            return None;
        }
        let offset = UtcOffset::try_from_seconds(self.utc_offset).ok()?;
        let ZonedDateTime { date, time, zone } =
            ZonedDateTime::from_epoch_milliseconds_and_utc_offset(millis as i64, offset);

        let locale = self.locale;
        let load = || AnyFormatter::load(locale, options);
        let hash = hash(locale, options);
        let formatter = self.options.datetimes.0.get_or_insert((locale, options), hash, load);
        let local = ZonedDateTime { date: date.to_calendar(Gregorian), time, zone };
        Some(formatter.as_ref()?.format(&local))
    }
}

fn hash(locale: Tag, options: DateTimeOptions) -> u64 {
    let code = |style: Option<DateTimeStyle>| style.map_or(0, |style| style as u64 + 1);
    (locale.hash_code() as u64) << 6 | code(options.date) << 3 | code(options.time)
}
