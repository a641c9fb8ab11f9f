//! Input that serde refuses.
#![allow(dead_code, reason = "the types are decoded and never read")]

use std::collections::BTreeMap;

use error_runtime::{ApiError, CommonError, Renderer, Report, Violation};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::extract::{json, listed, query, summary};

#[derive(Deserialize)]
struct Address {
    zip: String,
}

#[derive(Deserialize)]
struct Billing {
    billing: Address,
}

#[derive(Deserialize)]
struct Flat<A, B> {
    #[serde(flatten)]
    first: A,
    #[serde(flatten)]
    second: B,
}

#[derive(Deserialize)]
struct Nothing {}

#[test]
fn a_missing_field_is_found_under_flatten() {
    #[derive(Deserialize)]
    struct Order<Zip> {
        zip: Zip,
        #[serde(flatten)]
        rest: Billing,
    }
    assert_eq!(json::<Order<String>>(r#"{"zip":"1000","billing":{}}"#), "/billing/zip required");
    assert_eq!(json::<Order<String>>(r#"{"billing":{}}"#), "/zip required");
    assert_eq!(json::<Order<Option<String>>>(r#"{"billing":{}}"#), "/billing/zip required");
    assert_eq!(json::<Order<String>>(r#"{"zip":"1"}"#), "/billing required");
    let sent = r#"{"other":{},"billing":{"zip":"1"},"more":[{}]}"#;
    assert_eq!(json::<Flat<Billing, Address>>(sent), "/zip required");
    assert_eq!(json::<Flat<Address, Billing>>(sent), "/zip required");
    assert_eq!(
        json::<Flat<Nothing, BTreeMap<String, Address>>>(r#"{"a":{"zip":""},"b":{}}"#),
        "/b/zip required"
    );
}

#[test]
fn a_field_that_has_a_default_is_not_called_missing() {
    #[derive(Default, Deserialize)]
    enum Zone {
        #[default]
        Home,
    }
    #[derive(Deserialize)]
    struct Defaulted {
        #[serde(default)]
        zip: Zone,
    }
    assert_eq!(json::<Flat<Defaulted, Billing>>(r#"{"billing":{}}"#), "/billing/zip required");
}

#[test]
fn a_fault_is_found_inside_a_tagged_enum() {
    #[derive(Deserialize)]
    #[serde(tag = "type", deny_unknown_fields)]
    enum Payment {
        Card { number: u8, to: Option<Target>, all: Option<Vec<Address>> },
    }
    #[derive(Deserialize)]
    enum Target {
        Home(Address),
    }
    let card = |members: &str| json::<Vec<Payment>>(&format!(r#"[{{"type":"Card",{members}}}]"#));
    assert_eq!(card(r#""to":{"Home":{"zip":""}}"#), "/0/number required");
    assert_eq!(card(r#""number":1,"to":{"Home":{}}"#), "/0/to/Home/zip required");
    assert_eq!(card(r#""number":1,"all":[{"zip":""},{}]"#), "/0/all/1/zip required");
    assert_eq!(card(r#""number":1,"all":[{},{}]"#), "/0/all invalid");
    assert_eq!(card(r#""number":1,"colour":2"#), "/0/colour unknown_field");
    assert_eq!(card(r#""number":1,"zip":0,"all":[{"zip":""}]"#), "/0 invalid");
    assert_eq!(card(r#""number":1,"all":[{"zip":"","zip":""}]"#), "/0/all/0/zip invalid");
    assert_eq!(card(r#""number":"one""#), "/0 invalid_type");
    assert_eq!(json::<Vec<Target>>(r#"["Home"]"#), "/0 invalid_type");
}

#[test]
fn a_type_that_reads_through_a_value_is_seen_through() {
    #[derive(Deserialize)]
    #[serde(try_from = "Value")]
    struct Indirect(Flat<Billing, Address>);
    impl TryFrom<Value> for Indirect {
        type Error = serde_json::Error;

        fn try_from(value: Value) -> serde_json::Result<Self> {
            serde_json::from_value(value).map(Self)
        }
    }
    assert_eq!(json::<Indirect>(r#"{"billing":{"zip":""},"x":{}}"#), "/zip required");
    assert_eq!(json::<Indirect>(r#"{"billing":{},"zip":""}"#), "/billing/zip required");
}

#[test]
fn a_value_that_a_lenient_type_puts_up_with_is_not_blamed() {
    fn lenient<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
        Ok(u8::deserialize(deserializer).unwrap_or_default())
    }
    #[derive(Deserialize)]
    struct Page {
        #[serde(deserialize_with = "lenient")]
        size: u8,
        number: u8,
    }
    assert_eq!(json::<Vec<Page>>(r#"[{"size":"big"}]"#), "/0/number required");
    assert_eq!(json::<Vec<Page>>(r#"[{"size":"big","number":"big"}]"#), "/0 invalid_type");
    assert_eq!(query::<Page>("size=big"), "number required");
    assert_eq!(query::<Page>("size=big&number=x"), "? bad_request");
    assert_eq!(query::<Page>("number=x&size=big"), "number invalid");
}

#[test]
fn a_repeated_field_is_named_only_as_it_was_sent() {
    #[derive(Deserialize)]
    struct User {
        #[serde(alias = "nick", alias = "login")]
        name: String,
    }
    assert_eq!(json::<User>(r#"{"name":"","nick":""}"#), "/name invalid");
    assert_eq!(json::<User>(r#"{"login":"","nick":""}"#), " invalid");
    assert_eq!(json::<User>(r#"{"n\u0069ck":1}"#), "/nick invalid_type");
    assert_eq!(query::<User>("nick=a&name=b"), "name invalid");
    assert_eq!(query::<User>("nick=a&login=b"), "? bad_request");
}

#[test]
fn a_map_is_entered_by_any_kind_of_key() {
    assert_eq!(json::<BTreeMap<i8, Address>>(r#"{"-1":{}}"#), "/-1/zip required");
    assert_eq!(json::<BTreeMap<bool, Address>>(r#"{"true":{"zip":1}}"#), "/true/zip invalid_type");
    assert_eq!(json::<BTreeMap<String, Address>>(r#"{"a":{"zip":""},"a":{}}"#), "/a/zip required");
    assert_eq!(json::<BTreeMap<String, Address>>(r#"{"a":{},"a":{"zip":""}}"#), "/a invalid");
}

#[test]
fn a_parameter_or_a_header_has_no_parts() {
    let report = Report::validation([
        Violation::new("length").parameter("tags").index(1),
        Violation::new("blank").parameter("filter").field("name"),
        Violation::new("invalid").header("If-Match").index(0),
    ]);
    let violations = listed::<()>(Err(report), &Renderer::default());
    assert_eq!(violations[2]["header"], "If-Match");
    assert_eq!(summary(violations), "tags length, filter blank, ? invalid");
}

#[test]
fn a_pointer_may_be_written_as_a_uri_fragment() {
    for (written, pointer) in [
        ("#/a%20b", "/a b"),
        ("#", ""),
        ("#/caf%C3%A9/%7E1/%7e", "/café/~1/~0"),
        ("#/100%/%2", "/100%/%2"),
        ("#/%FF", "/%FF"),
        ("/a%20b", "/a%20b"),
        ("#tag", "/#tag"),
    ] {
        let report = CommonError::Conflict.with_pointer(written);
        assert_eq!(listed::<()>(Err(report), &Renderer::default())[0]["pointer"], pointer);
    }
}
