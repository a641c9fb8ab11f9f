//! How a field's value is shown.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;
use std::net::Ipv4Addr;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::sync::Arc;

use error_runtime::{ApiError, Context, Number, Renderer};

use crate::support::{Sample, body, detail, detail_by, loaded, message};

/// The detail of an error that has one field, of this type.
macro_rules! shown {
    ($type:ty, $value:expr) => {
        shown!($type, $value, "<{ $arg0 }>")
    };
    ($type:ty, $value:expr, $detail:literal) => {{
        #[derive(Debug, ApiError)]
        #[api_error(status = 400, untranslated, detail = $detail)]
        struct Holder($type);
        detail(&Holder($value))
    }};
}

const HOME: Ipv4Addr = Ipv4Addr::LOCALHOST;

#[test]
fn numbers_keep_their_digits() {
    assert_eq!(shown!(u64, 9_007_199_254_740_993), "<9007199254740993>");
    assert_eq!(shown!(u128, u128::MAX), "<340282366920938463463374607431768211455>");
    assert_eq!(shown!(i128, i128::MIN), "<-170141183460469231731687303715884105728>");
    assert_eq!(shown!(f32, 0.1, "{ $arg0 } { NUMBER($arg0) }"), "0.1 0.1");
    assert_eq!(shown!(f64, f64::NEG_INFINITY), "<-inf>");
    assert_eq!(shown!(NonZeroU32, NonZeroU32::MIN), "<1>");
}

#[test]
fn wrappers_and_lists_show_what_they_hold() {
    assert_eq!(shown!(Cow<'static, str>, "a".into()), "<a>");
    assert_eq!(shown!(Arc<str>, "a".into()), "<a>");
    assert_eq!(shown!(char, '"'), "<\">");
    assert_eq!(shown!(Option<String>, Some("a".into())), "<a>");
    assert_eq!(shown!(Option<Ipv4Addr>, None), "<>");
    assert_eq!(shown!(Vec<String>, vec!["a".into(), "b".into()]), "<a, b>");
    assert_eq!(shown!(BTreeSet<u8>, [2, 1].into()), "<1, 2>");
    assert_eq!(shown!(&'static [Ipv4Addr], &[HOME, HOME]), "<127.0.0.1, 127.0.0.1>");
    assert_eq!(shown!(Box<[Ipv4Addr]>, [HOME].into()), "<127.0.0.1>");
    assert_eq!(shown!(Arc<[Ipv4Addr]>, [HOME].into()), "<127.0.0.1>");
    assert_eq!(shown!(Option<Vec<u8>>, Some(vec![1])), "<1>");
    assert_eq!(shown!(Box<dyn std::error::Error>, "a".into()), "<a>");
    assert_eq!(shown!(serde_json::Value, serde_json::json!([1, {"a": null}])), "<1, {\"a\":null}>");
}

#[cfg(unix)]
#[test]
fn a_path_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;
    assert_eq!(shown!(PathBuf, std::ffi::OsStr::from_bytes(b"/a\xff").into()), "</a\u{fffd}>");
}

#[test]
fn other_types_select_by_their_text() {
    assert_eq!(shown!(bool, true, "{ $arg0 ->\n [true] yes\n *[false] no\n}"), "yes");
    assert_eq!(shown!(PathBuf, "a".into(), "{ $arg0 ->\n [a] yes\n *[b] no\n}"), "yes");
    assert_eq!(
        shown!(Option<u8>, None, "{ $arg0 ->\n [0] zero\n [other] some\n *[none] none\n}"),
        "none"
    );
}

#[derive(Debug)]
struct Seats(u32);

impl Number for Seats {
    type Primitive = u32;

    fn to_primitive(&self) -> u32 {
        self.0
    }
}

#[test]
fn whatever_is_a_number_counts() {
    macro_rules! form {
        ($type:ty, $value:expr) => {
            shown!($type, $value, "{ $arg0 ->\n [one] one\n *[other] other\n}")
        };
    }
    let forms = [
        form!(Seats, Seats(1)),
        form!(Option<Seats>, Some(Seats(1))),
        form!(Box<i8>, 1.into()),
        form!(f32, 1.0),
        form!(NonZeroU32, NonZeroU32::MIN),
    ];
    assert_eq!(forms, ["one"; 5]);
}

#[test]
fn a_value_comes_back_unchanged() {
    let value: String = ('\0'..='\u{a0}').chain("\u{2028}😀{ $n }".chars()).collect();
    assert_eq!(message("en", "{ $s }")(Sample::s(&value)), value);
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, display)]
struct Failing;

impl fmt::Display for Failing {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Err(fmt::Error)
    }
}

/// The same, in a type that is no error.
#[derive(Debug)]
struct Broken;

impl fmt::Display for Broken {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Failing.fmt(formatter)
    }
}

#[test]
fn a_display_that_fails_leaves_a_valid_body() {
    assert_eq!(shown!(Broken, Broken), "<>");
    assert_eq!(shown!(Failing, Failing), "<Bad Request>");
    assert_eq!(body(&Failing)["detail"], body(&Failing)["title"]);
}

#[test]
fn a_value_is_cut_at_4_kib() {
    let shown = message("en", "{ $s }");
    assert_eq!(shown(Sample::s(&"x".repeat(4096))), "x".repeat(4096));
    assert_eq!(shown(Sample::s(&"x".repeat(4097))), "x".repeat(4096) + "…");
    assert_eq!(shown(Sample::s(&"€".repeat(1 << 20))), "€".repeat(1365) + "…");
    assert_eq!(shown!(Vec<u8>, vec![7; 1 << 20]), format!("<{}7…>", "7, ".repeat(1365)));
}

#[test]
fn the_limit_is_settable_and_cuts_neither_a_number_nor_a_selector() {
    let file = "sample = { $s } { $n } { $s ->\n [abcd] chosen\n *[other] default\n}";
    let renderer = loaded(Renderer::builder().max_value_bytes(2), &["en"], file);
    assert_eq!(
        detail_by(&renderer, "en", &Sample { n: -12345, ..Sample::s("abcd") }),
        "ab… -12345 chosen"
    );
}

#[test]
fn a_line_break_in_a_header_field_makes_no_header() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 400, untranslated)]
    struct Moved(#[api_error(header = "X-Next")] Option<&'static str>);

    let headers =
        |value| Moved(value).render(&Renderer::default(), &Context::new()).into_parts().0.headers;
    assert_eq!(headers(Some("/a"))["x-next"], "/a");
    for value in ["a\r\nset-cookie: b", "a\nb", "a\rb", "\0"] {
        assert_eq!(headers(Some(value)), headers(None));
    }
    assert!(!headers(None).contains_key("x-next"));
}
