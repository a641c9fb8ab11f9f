//! Each kind of parameter.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};
use std::ffi::OsString;
use std::fmt;
use std::net::Ipv4Addr;
use std::num::{NonZero, ParseIntError};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;

use error_runtime::{ApiError, Context, Number, Renderer};
use serde_json::{Value, json};

use super::{assert_comes_back, assert_is_lost, record};

/// An error whose one parameter has this type. All such errors have one code.
macro_rules! holding {
    ($name:ident: $type:ty) => {
        #[derive(Debug, PartialEq, ApiError)]
        #[api_error(decode, status = 400, untranslated, code = "held")]
        struct $name(#[api_error(param)] $type);
    };
}

macro_rules! come_back {
    ($($type:ty: $($value:expr),+;)*) => {$({
        holding!(Held: $type);
        $(assert_comes_back(Held($value));)+
    })*};
}

/// What a client with the second type makes of a server's value of the first.
macro_rules! read_as {
    ($value:expr, $sent:ty => $read:ty) => {{
        holding!(Read: $read);
        #[derive(Debug, ApiError)]
        #[api_error(status = 400, untranslated, code = "held")]
        struct Sent(#[api_error(param)] $sent);
        record(&Sent($value)).decode::<Read>().map(|read| read.0)
    }};
}

macro_rules! number {
    ($($name:ident),*) => {$(
        #[derive(Debug, PartialEq)]
        struct $name(u32);

        impl Number for $name {
            type Primitive = u32;

            fn to_primitive(&self) -> u32 {
                self.0
            }
        }
    )*};
}

number!(Seats, Parsed, Cents);

impl From<u32> for Seats {
    fn from(count: u32) -> Self {
        Self(count)
    }
}

impl fmt::Display for Seats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} seats", self.0)
    }
}

impl FromStr for Seats {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        text.strip_suffix(" seats").expect("a unit").parse().map(Self)
    }
}

impl FromStr for Parsed {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        text.parse().map(Self)
    }
}

impl FromStr for Cents {
    type Err = ParseIntError;

    fn from_str(euros: &str) -> Result<Self, ParseIntError> {
        Ok(Self(euros.parse::<u32>()? * 100))
    }
}

const HOME: Ipv4Addr = Ipv4Addr::LOCALHOST;

#[test]
fn text_and_paths_come_back() {
    come_back! {
        String: String::new(), "null".into(), "12".into(), "a\"\\\n\0é😀…".into();
        Box<str>: "a".into();
        Arc<str>: "a".into();
        Rc<String>: Rc::new("a".into());
        Cow<'static, str>: "a".into();
        PathBuf: "/a/é".into();
        Box<Path>: Path::new("a").into();
        OsString: "a".into();
    }
}

#[test]
fn numbers_and_booleans_keep_every_digit() {
    come_back! {
        bool: true, false;
        u128: 0, u128::MAX;
        i128: i128::MIN, -1;
        usize: usize::MAX;
        NonZero<i8>: NonZero::<i8>::MIN;
        f32: 0.1, f32::MAX, f32::MIN_POSITIVE;
        f64: 2.0, 0.1 + 0.2, 5e-324, -1e300, f64::MAX;
    }
}

#[test]
fn options_and_lists_come_back() {
    type Alias = Vec<Ipv4Addr>;
    come_back! {
        Option<String>: None, Some(String::new()), Some("null".into());
        Vec<String>: vec![], vec!["a, b".into(), String::new()];
        Option<Vec<Vec<Option<u8>>>>: None, Some(vec![vec![None, Some(1)], vec![]]);
        VecDeque<i8>: [-1, 1].into();
        BTreeSet<Ipv4Addr>: [HOME].into();
        Box<[bool]>: [true].into();
        Arc<[char]>: ['é'].into();
        [u8; 2]: [1, 2];
        Alias: vec![HOME];
        Value: json!([1, "a", null, [true, 0.5]]);
    }
}

#[test]
fn what_is_sent_as_its_display_is_parsed() {
    come_back! {
        char: '"';
        Ipv4Addr: HOME;
        Option<Ipv4Addr>: None, Some(HOME);
        Box<Ipv4Addr>: Box::new(HOME);
        Vec<Arc<Ipv4Addr>>: vec![Arc::new(HOME)];
    }
}

#[test]
fn a_number_of_the_application_is_read_in_the_form_in_which_it_is_sent() {
    come_back! {
        Seats: Seats(3);
        Option<Seats>: None, Some(Seats(3));
        Box<Seats>: Box::new(Seats(3));
        Vec<Seats>: vec![Seats(3)];
        Parsed: Parsed(3);
    }
    assert_eq!(read_as!(Cents(250), Cents => Cents), None);
}

#[test]
fn a_parameter_that_does_not_parse_gives_nothing() {
    assert_eq!(read_as!(255, u16 => u8), Some(255));
    assert_eq!(read_as!(256, u16 => u8), None);
    assert_eq!(read_as!(-1, i8 => u8), None);
    assert_eq!(read_as!(1.5, f64 => u8), None);
    assert_eq!(read_as!(0, u8 => NonZero<u8>), None);
    assert_eq!(read_as!(1e300, f64 => f32), None);
    assert_eq!(read_as!("1", &'static str => u8), None);
    assert_eq!(read_as!("true", &'static str => bool), None);
    assert_eq!(read_as!(1, u8 => String), None);
    assert_eq!(read_as!(None, Option<u8> => u8), None);
    assert_eq!(read_as!("nowhere", &'static str => Option<Ipv4Addr>), None);
    assert_eq!(read_as!(vec![1, 300], Vec<u16> => Vec<u8>), None);
    assert_eq!(read_as!(vec![1], Vec<u8> => [u8; 2]), None);
    // Its `FromStr` panics.
    assert_eq!(read_as!(["3"], [&'static str; 1] => Vec<Seats>), None);
}

#[test]
fn a_value_that_json_cannot_hold_gives_nothing() {
    holding!(Float: f64);
    assert_is_lost(Float(f64::NAN));
    assert_is_lost(Float(f64::INFINITY));
    holding!(Json: Value);
    assert_is_lost(Json(json!([{ "a": 1 }])));
    #[cfg(unix)]
    {
        use std::os::unix::ffi::OsStringExt;
        holding!(File: PathBuf);
        assert_is_lost(File(OsString::from_vec(vec![0xFF]).into()));
    }
}

#[test]
fn a_parameter_that_was_cut_gives_nothing() {
    holding!(Text: String);
    assert_comes_back(Text("a".repeat(4096)));
    assert_is_lost(Text("a".repeat(4097)));
    holding!(List: Option<Vec<u8>>);
    assert_is_lost(List(Some(vec![7; 4096])));
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode, status = 400, untranslated, code = "held")]
struct Pin(#[api_error(param, sensitive)] Option<u16>);

#[test]
fn an_absent_parameter_gives_nothing_even_for_an_option() {
    assert_is_lost(Pin(Some(1234)));
    let renderer = Renderer::builder().params(true).build().unwrap();
    assert_eq!(renderer.record(&Pin(Some(1234)), &Context::new()).decode(), Some(Pin(Some(1234))));
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode, status = 400, untranslated)]
enum Generic<'a, Shown, Counted, Kept, const N: usize> {
    #[api_error(detail = "{ $one } { $some } { $boxed }")]
    Text {
        one: Shown,
        some: BTreeSet<Shown>,
        boxed: Option<Box<Shown>>,
    },
    #[api_error(detail = "{ NUMBER($arg0) } { $arg1 } { $arg2 }")]
    Count(Counted, [u8; N], Cow<'a, str>),
    Context(#[api_error(default)] Kept, #[api_error(default)] &'a str),
}

#[test]
fn a_generic_type_comes_back() {
    type Of = Generic<'static, u8, NonZero<u32>, Vec<()>, 1>;
    assert_comes_back(Of::Text { one: 1, some: [2, 3].into(), boxed: Some(Box::new(4)) });
    assert_comes_back(Of::Count(NonZero::<u32>::MAX, [1], "a".into()));
    assert_eq!(record(&Of::Context(vec![()], "a")).decode(), Some(Of::Context(vec![], "")));
}
