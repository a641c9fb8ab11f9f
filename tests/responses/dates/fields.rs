//! The types that `DATETIME()` takes, and what they are outside a message.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use chrono::{DateTime, FixedOffset, Utc};
use error_runtime::format::Problem;
use error_runtime::{ApiError, Context, Renderer, catalog};

use super::{Booking, NOON, at, detail, expired};
use crate::support::json;

fn english(error: impl ApiError) -> String {
    detail(error, &Renderer::default(), &Context::new())
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, detail = "{ DATETIME($arg0) }")]
struct Generic<T>(T);

#[test]
fn every_instant_is_taken_in_every_shape() {
    macro_rules! check {
        ($($ty:ty: $value:expr => $expected:literal,)*) => {$({
            #[derive(Debug, ApiError)]
            #[api_error(status = 400, untranslated, detail = "on { DATETIME($arg0) }")]
            struct Due<'a>($ty, std::marker::PhantomData<&'a ()>);
            assert_eq!(english(Due($value, std::marker::PhantomData)), $expected);
        })*};
    }
    let time = at(NOON);
    let chrono = DateTime::<Utc>::from(time);
    let tomorrow_there = chrono.with_timezone(&FixedOffset::east_opt(13 * 3600).unwrap());
    let jiff = jiff::Timestamp::from_second(NOON).unwrap();
    let zoned = jiff.to_zoned(jiff::tz::TimeZone::UTC);
    check! {
        Option<&'a SystemTime>: Some(&time) => "on 7/14/2022",
        DateTime<FixedOffset>: tomorrow_there => "on 7/14/2022",
        &'a DateTime<Utc>: &chrono => "on 7/14/2022",
        Option<&'a DateTime<Utc>>: Some(&chrono) => "on 7/14/2022",
        &'a Option<jiff::Timestamp>: &Some(jiff) => "on 7/14/2022",
        Arc<jiff::Timestamp>: Arc::new(jiff) => "on 7/14/2022",
        &'a jiff::Zoned: &zoned => "on 7/14/2022",
        time::OffsetDateTime: time.into() => "on 7/14/2022",
        Option<time::UtcDateTime>: None => "on ",
    }
    assert_eq!(english(Generic(zoned)), "7/14/2022");
}

#[test]
fn a_time_out_of_range_prints_as_it_is() {
    #[derive(Clone, Debug)]
    struct Never;

    impl From<Never> for SystemTime {
        fn from(_: Never) -> Self {
            at(0) + Duration::MAX
        }
    }

    impl fmt::Display for Never {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("never")
        }
    }

    assert_eq!(english(Generic(Never)), "never");
    let latest = DateTime::<Utc>::MAX_UTC;
    assert_eq!(english(Generic(latest)), latest.to_string());
}

#[test]
fn a_sensitive_time_is_kept_from_the_log() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 400, untranslated, detail = "Born { DATETIME($arg0) }")]
    struct Born(#[api_error(sensitive)] SystemTime);

    let logs =
        crate::support::Logs::of(|| assert_eq!(english(Born(at(-99_999_999))), "Born 10/31/1966"));
    assert!(logs.text().contains("Born ") && !logs.text().contains("1966"), "{}", logs.text());
}

fn sent_param(error: &Booking) -> String {
    let renderer = Renderer::builder().format(Problem::new()).params(true).build().unwrap();
    let body = json(&error.render(&renderer, &Context::new().utc_offset(3600)));
    body["params"]["when"].as_str().unwrap().to_owned()
}

#[test]
fn another_crates_instant_is_still_sent_as_its_display() {
    let error = Booking::Closed { when: at(NOON).into() };
    assert_eq!(sent_param(&error), "2022-07-14 12:00:00 UTC");
    assert_eq!(english(error), "Closed at 2022-07-14 12:00:00 UTC");
}

#[test]
fn a_system_time_is_sent_as_chrono_writes_it_and_decodes_to_itself() {
    let renderer = Renderer::builder().params(true).build().unwrap();
    let mut random = fastrand::Rng::with_seed(14);
    for _ in 0..300 {
        let seconds = random.i64(-62_167_219_200..253_402_300_800);
        let expected = DateTime::<Utc>::from(at(seconds)).to_rfc3339().replace("+00:00", "Z");
        assert_eq!(sent_param(&expired(seconds)), expected);

        let seconds = random.i64(..) >> random.u32(1..40);
        let when = at(seconds) + Duration::from_nanos(random.u64(..1_000_000_000));
        let error = Booking::Expired { when };
        let record = renderer.record(&error, &Context::new());
        assert_eq!(record.decode::<Booking>(), Some(error));
    }
}

#[test]
fn the_catalog_marks_an_instant() {
    let document = catalog![Booking].to_json();
    assert_eq!(document.matches(r#""instant": true"#).count(), 2, "{document}");
}
