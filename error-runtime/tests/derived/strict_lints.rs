//! The expansion trips no lint. Those of clippy are checked when it runs on the tests.
#![forbid(unused, rust_2018_idioms, deprecated)]
// The macro that registers a type has an `allow` for one of these.
#![deny(nonstandard_style)]
#![forbid(
    absolute_paths_not_starting_with_crate,
    let_underscore_drop,
    non_local_definitions,
    redundant_imports,
    single_use_lifetimes,
    trivial_casts,
    unreachable_pub,
    unused_lifetimes,
    unused_qualifications,
    unused_results
)]
#![deny(
    clippy::pedantic,
    clippy::nursery,
    clippy::absolute_paths,
    clippy::wildcard_enum_match_arm,
    clippy::pattern_type_mismatch,
    clippy::panic,
    clippy::indexing_slicing
)]

use std::net::Ipv6Addr;
use std::{array, fmt};

use error_runtime::{ApiError, CommonError, Report, Upstream};

fn conflict(_: &Ipv6Addr) -> Report {
    CommonError::Conflict.into()
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "tests/derived/locales/shop")]
enum Strict<'a, T> {
    SoldOut {
        kind: &'a str,
        left: T,
    },
    #[api_error(display)]
    Shown(#[api_error(param)] Option<Ipv6Addr>, u8),
    #[api_error(with = conflict, may_return(CommonError))]
    Mapped(Ipv6Addr),
}

impl<T> fmt::Display for Strict<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("shown")
    }
}

#[derive(Debug, ApiError)]
enum Wrapper {
    #[api_error(transparent)]
    Common(CommonError),
    #[api_error(status = 502, untranslated, upstream_fallback)]
    Remote(Upstream),
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
struct Unit;

#[derive(Debug, ApiError)]
#[api_error(decode, status = 400, untranslated)]
enum Decoded<T> {
    Unit,
    Fields(
        #[api_error(param)] Option<Ipv6Addr>,
        #[api_error(param)] Vec<T>,
        #[api_error(default)] u8,
        #[api_error(default)] Option<T>,
    ),
    #[api_error(transparent)]
    Common(Box<CommonError>),
    #[api_error(transparent, decode = false)]
    Wrapper(Wrapper),
    #[api_error(internal)]
    Internal,
}

#[derive(Debug, ApiError)]
#[api_error(decode, status = 400, untranslated)]
struct DecodedUnit;

#[derive(Debug, ApiError)]
#[api_error(untranslated, like = Unit)]
enum Existing {
    Like,
    #[api_error(with = conflict, may_return(CommonError), detail = "{ $arg0 }")]
    Worded(Ipv6Addr),
    #[api_error(foreign)]
    Foreign {
        line: u8,
        source: fmt::Error,
    },
}

const LENGTH: usize = 2;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
struct Listed(Option<array::IntoIter<u8, LENGTH>>);

#[test]
fn each_kind_of_variant_still_works() {
    let strict = [
        Strict::SoldOut { kind: "seat", left: 1 },
        Strict::Shown(None, 0),
        Strict::Mapped(Ipv6Addr::LOCALHOST),
    ];
    assert_eq!(strict.map(|error| error.status()), [400, 400, 409]);
    assert_eq!([Wrapper::Common(CommonError::NotFound).status(), Unit.status()], [404, 400]);
    let existing = [
        Existing::Like,
        Existing::Worded(Ipv6Addr::LOCALHOST),
        Existing::Foreign { line: 1, source: fmt::Error },
    ];
    assert_eq!(existing.map(|error| error.status()), [400, 409, 500]);
    assert_eq!(Listed(None).status(), 400);
    let decoded =
        [Decoded::<u8>::Internal, Decoded::Wrapper(Wrapper::Common(CommonError::Conflict))];
    assert_eq!(decoded.map(|error| error.status()), [500, 409]);
    assert_eq!(DecodedUnit.status(), 400);
}
