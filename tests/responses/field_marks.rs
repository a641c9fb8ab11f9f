//! What lets an existing enum stay as it is: marks on its fields, and defaults on the enum.

use std::fmt;

use error_runtime::{ApiError, CommonError, Context, Override, Renderer, Report, catalog};
use serde_json::{Value, json};
use snafu::Snafu;

use crate::fixtures::every_format;
use crate::support::{Logs, json};
use crate::tenants::ShopError;

fn event_of(error: &impl ApiError) -> Value {
    Logs::of(|| error.log(&Renderer::default(), &Context::new())).events().remove(0)
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(untranslated, decode, internal)]
enum Payment {
    #[api_error(status = 402, meta(team = "billing"), header("x-code" = "[{code}] {x}"))]
    Declined {
        #[api_error(meta)]
        order: u128,
        #[api_error(meta, rename = "bankName")]
        bank: Option<String>,
        #[api_error(meta, log, sensitive)]
        card: String,
        #[api_error(log, default)]
        attempts: Vec<u8>,
    },
    Ledger(#[api_error(log, rename = "shard")] u8),
}

fn declined(bank: Option<&str>) -> Payment {
    Payment::Declined {
        order: u128::MAX,
        bank: bank.map(Into::into),
        card: "SECRET".into(),
        attempts: vec![],
    }
}

#[test]
fn a_meta_field_is_sent_and_decoded() {
    let renderer = Renderer::default();
    for bank in [None, Some("Ada's")] {
        let response = declined(bank).render(&renderer, &Context::new());
        let record = renderer.read(response.status(), response.headers(), response.body());
        assert_eq!(record.meta().get::<String>("bankName").as_deref(), bank);
        assert_eq!(record.meta().iter().len(), 3 + usize::from(bank.is_some()));
        assert_eq!(record.decode(), Some(declined(bank)));
    }
    let replaced = declined(None).with_meta("order", 1).render(&renderer, &Context::new());
    assert_eq!(json(&replaced)["meta"], json!({ "team": "billing", "card": "SECRET", "order": 1 }));
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(status = 400, untranslated, decode)]
struct Long {
    #[api_error(meta)]
    ids: Vec<u32>,
    #[api_error(meta)]
    note: Option<String>,
}

#[test]
fn a_meta_field_that_is_cut_is_named_and_does_not_decode() {
    let many = Long { ids: (0..5000).collect(), note: None };
    let long = Long { ids: vec![], note: Some("a".repeat(6000)) };
    for (error, name) in [(many, "ids"), (long, "note")] {
        let record = Renderer::default().record(&error, &Context::new());
        assert_eq!(record.decode::<Long>(), None);
        let forwarded = record.into_report().render(&Renderer::default(), &Context::new());
        assert_eq!(json(&forwarded)["truncated"], json!([name]));
        for renderer in every_format(Renderer::builder()) {
            let response = error.render(&renderer, &Context::new());
            let record = renderer.read(response.status(), response.headers(), response.body());
            assert_eq!(record.truncated_params(), [name]);
            assert_eq!(record.decode::<Long>(), None);
        }
    }
}

#[test]
fn the_catalog_has_the_types_of_meta_fields_and_no_values() {
    let catalog: Value = serde_json::from_str(&catalog![Payment].to_json()).unwrap();
    assert_eq!(catalog["errors"][0]["meta"], json!({ "team": "billing" }));
    assert_eq!(
        catalog["errors"][0]["meta_fields"],
        json!([
            { "name": "order", "type": "integer" },
            { "name": "bankName", "type": "string", "nullable": true },
            { "name": "card", "type": "string" },
        ])
    );
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
struct Generic<T, N: error_runtime::Number> {
    #[api_error(meta, param)]
    shown: T,
    #[api_error(meta, param)]
    counted: N,
}

#[test]
fn a_generic_meta_field_is_sent_as_a_generic_parameter_is() {
    let record = Renderer::default().record(&Generic { shown: 3, counted: 3 }, &Context::new());
    assert_eq!(
        (record.meta().json("shown"), record.meta().json("counted")),
        (Some("\"3\""), Some("3"))
    );
    assert_eq!(record.meta(), record.params());
}

#[derive(Debug, ApiError)]
enum Checkout {
    #[api_error(transparent)]
    Open {
        source: Payment,
        #[api_error(log)]
        cart: u8,
    },
    #[api_error(transparent)]
    Hidden(#[api_error(sensitive)] Payment),
    #[api_error(with = to_conflict)]
    Mapped,
}

fn to_conflict() -> Report {
    CommonError::Conflict.into()
}

#[test]
fn a_log_field_is_in_the_event_alone_and_a_secret_in_neither() {
    let error =
        Payment::Declined { order: 1, bank: None, card: "SECRET".into(), attempts: vec![1, 2] };
    let event = event_of(&error);
    assert_eq!(event["fields"], r#"{"attempts":"1, 2","card":"[redacted]"}"#);
    assert!(
        !event.to_string().contains("SECRET") && !event["body"].to_string().contains("attempts"),
        "{event}"
    );
    assert_eq!(
        event_of(&Checkout::Open { source: Payment::Ledger(4), cart: 9 })["fields"],
        r#"{"cart":"9","shard":"4"}"#
    );
    assert_eq!(
        event_of(&Checkout::Hidden(Payment::Ledger(4)))["fields"],
        r#"{"shard":"[redacted]"}"#
    );
}

#[test]
fn a_variant_with_no_status_is_internal_if_the_enum_says_so() {
    assert_eq!(Payment::Ledger(1).code(), "internal_server_error");
}

#[test]
fn a_header_has_the_code_that_the_client_sees() {
    let sent = |report: Report, name: &str| {
        let renderer = Renderer::builder()
            .override_code("declined", Override::new().code("no").header("x-own", "{code}"));
        report.render(&renderer.build().unwrap(), &Context::new()).headers().get(name).cloned()
    };
    assert_eq!(sent(declined(None).into(), "x-code").unwrap(), "[no] {x}");
    assert_eq!(sent(declined(None).into(), "x-own").unwrap(), "no");
    assert_eq!(sent(declined(None).with_header("x-text", "{code}"), "x-text").unwrap(), "{code}");
    assert_eq!(sent(declined(None).with_code("a\nb"), "x-code"), None);
}

/// An application's own type of this name is no place in the source.
#[derive(Debug)]
struct Location(&'static str);

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

#[derive(Debug, Snafu, ApiError)]
#[api_error(status = 409, untranslated, decode)]
enum Placed {
    Implicit {
        #[snafu(implicit)]
        location: snafu::Location,
    },
    #[api_error(decode = false)]
    Marked {
        #[api_error(location)]
        at: Location,
    },
    #[api_error(decode = false)]
    Address { at: Location },
}

#[test]
fn the_event_has_the_errors_own_location() {
    let (error, line) = (ImplicitSnafu.build(), line!());
    let report = Report::from(error);
    let event = Logs::of(|| report.log(&Renderer::default(), &Context::new())).events().remove(0);
    assert!(
        event["location"].as_str().unwrap().contains(&format!("field_marks.rs:{line}:")),
        "{event}"
    );
    assert_eq!(event_of(&Placed::Marked { at: Location("a.rs:1\n") })["location"], "a.rs:1 ");

    let decoded: Placed = Renderer::default().record(&report, &Context::new()).decode().unwrap();
    for event in [
        event_of(&decoded),
        event_of(&Placed::Address { at: Location("Oslo") }),
        event_of(&Checkout::Mapped),
    ] {
        assert_eq!(event["location"], Value::Null, "{event}");
    }
}

/// As snafu 0.8 under another name, whose `Location` has its caller's place for a default.
mod renamed {
    #[derive(Debug)]
    pub(super) struct Location(snafu::Location);

    impl Default for Location {
        #[track_caller]
        fn default() -> Self {
            Self(std::panic::Location::caller())
        }
    }

    impl snafu::GenerateImplicitData for Location {
        #[track_caller]
        fn generate() -> Self {
            Self::default()
        }
    }

    impl std::fmt::Display for Location {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            self.0.fmt(f)
        }
    }
}

#[derive(Debug, Snafu, ApiError)]
#[api_error(status = 409, untranslated, decode)]
struct Older {
    #[snafu(implicit)]
    location: renamed::Location,
}

#[test]
fn an_implicit_location_counts_under_any_path_until_it_is_decoded() {
    let error = OlderSnafu.build();
    assert!(event_of(&error)["location"].as_str().unwrap().contains("field_marks.rs"));
    let decoded: Older = Renderer::default().record(&error, &Context::new()).decode().unwrap();
    assert_eq!(event_of(&decoded)["location"], Value::Null);
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, code = discriminant)]
#[repr(i32)]
enum Numbers {
    #[api_error(detail = "Too low")]
    Low = -0x10,
    High(u8) = 1_001,
    #[api_error(code = "named")]
    Named = 3,
    #[api_error(like = ShopError::Closed)]
    Closed = 4,
}

#[test]
fn a_code_can_be_the_discriminant() {
    let codes =
        [Numbers::Low, Numbers::High(1), Numbers::Named, Numbers::Closed].map(|error| error.code());
    assert_eq!(codes, ["-16", "1001", "named", "4"]);
    assert!(catalog![Numbers].to_json().contains("integer_code"));
}

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Liked {
    #[api_error(like = ShopError::Closed)]
    Plain(#[api_error(param)] u8),
    #[api_error(like = Numbers::Closed, title = "Own")]
    Titled,
    #[api_error(like = ShopError::Closed, detail = "Own", code = 5)]
    Worded,
    #[api_error(like = Numbers::Low)]
    Inline,
}

#[test]
fn like_gives_its_detail_to_a_variant_that_has_none() {
    let tenant = Renderer::default().with_overlay([("tr", "tenant-closed = Kapalı")]).unwrap();
    let texts = |error: Liked, language: &str| {
        let record = tenant.record(&error, &Context::new().locale(language));
        format!("{:?} {}: {}", record.language(), record.title(), record.detail())
    };
    assert_eq!(texts(Liked::Plain(1), "de"), r#"Some("de") Kein Zutritt: Geschlossen"#);
    assert!(texts(Liked::Plain(1), "tr").ends_with(": Kapalı"));
    assert_eq!(texts(Liked::Titled, "en"), r#"Some("en") Own: Closed"#);
    assert_eq!(texts(Liked::Worded, "en"), "None No entry: Own");
    assert_eq!(texts(Liked::Inline, "en"), "None Bad Request: Too low");
    assert_eq!(tenant.record(&Liked::Plain(1), &Context::new()).params().get("arg0"), Some(1));
    assert!(catalog![Liked].to_json().contains("Geschlossen"));
}
