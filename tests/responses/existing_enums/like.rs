//! What a variant takes from its target and from its enum, and in which order.

use error_runtime::{ApiError, CommonError, Context, Override, Renderer, catalog};
use error_tests_depot::stock::{StockError, YardError};
use serde_json::json;

use super::{body, log};
use crate::fixtures::{body_in, plain_formats};
use crate::overlays::folder;

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Targets {
    #[api_error(status = 429, code = 7, title = "Slow down", link = "/target", log = "warn")]
    #[api_error(meta(a = "target", b = "target"), header("x-a" = "target", "x-b" = "target"))]
    #[api_error(retryable, pointer = "/target", detail = "The target's")]
    Full,
    #[api_error(status = 410)]
    Bare,
    #[expect(dead_code, reason = "it gives the type a destructor")]
    #[api_error(status = 400)]
    Owning(std::sync::Mutex<String>),
}

#[derive(Debug, ApiError)]
#[api_error(untranslated, status = 400, code_prefix = "e.", link = "/enum", log = "debug")]
#[api_error(meta(a = "enum", b = "enum", c = "enum"), retryable = false)]
#[api_error(header("X-A" = "enum", "x-b" = "enum", "x-c" = "enum"))]
enum Layered {
    #[api_error(like = Targets::Full)]
    Inherits,
    #[api_error(like = Targets::Full, status = 409, code = "own", title = "Own", link = "/own")]
    #[api_error(log = "error", meta(a = "own"), header("x-a" = "own"), retryable = false)]
    Replaces,
    #[api_error(like = Targets::Bare)]
    FallsBack,
    #[api_error(like = Self::Inherits, detail = "Wait { $seconds } s")]
    Chained {
        #[api_error(header = "retry-after")]
        seconds: u8,
    },
    #[api_error(header("x-a" = "own"))]
    Plain,
    #[api_error(like = CommonError::NotFound)]
    Common,
    #[api_error(internal)]
    Hidden,
}

/// The status, code, title, link, level, `meta` and headers.
fn summary(make: fn() -> Layered) -> String {
    let response = make().render(&Renderer::default(), &Context::new());
    let body = body(make());
    let event: serde_json::Value = serde_json::from_str(&log(make())).unwrap();
    let mut parts = Vec::new();
    for member in ["status", "code", "title", "type"] {
        parts.push(body[member].to_string());
    }
    parts.push(event["level"].to_string());
    for name in ["a", "b", "c", "retryable"] {
        parts.push(body["meta"][name].to_string());
    }
    for name in ["x-a", "x-b", "x-c"] {
        parts.extend(response.headers().get_all(name).iter().map(|value| format!("{value:?}")));
    }
    parts.join(" ").replace('"', "")
}

#[test]
fn its_own_attributes_win_then_the_targets_then_the_enums() {
    assert_eq!(
        summary(|| Layered::Inherits),
        "429 7 Slow down /target WARN target target enum true target target enum"
    );
    assert_eq!(
        summary(|| Layered::Replaces),
        "409 own Own /own ERROR own target enum false own target enum"
    );
    assert_eq!(
        summary(|| Layered::FallsBack),
        "410 bare Gone /enum DEBUG enum enum enum false enum enum enum"
    );
    assert_eq!(summary(|| Layered::Chained { seconds: 1 }), summary(|| Layered::Inherits));
    assert_eq!(super::entries(&catalog![Layered])[0]["integer_code"], true);
}

#[test]
fn an_enums_defaults_reach_a_plain_variant_and_no_hidden_one() {
    assert_eq!(
        summary(|| Layered::Plain),
        "400 e.plain Bad Request /enum DEBUG enum enum enum false own enum enum"
    );
    assert!(summary(|| Layered::Hidden).ends_with("ERROR null null null null"));
}

#[test]
fn an_enum_can_let_its_variants_share_a_code() {
    #[derive(Debug, ApiError)]
    #[api_error(untranslated, status = 400, shared_code)]
    enum Shared {
        #[api_error(code = "same")]
        First,
        #[api_error(code = "same")]
        Second,
    }
    assert_eq!(Shared::First.code(), Shared::Second.code());
    assert_eq!(catalog![Shared].codes(), ["same"]);
}

#[test]
fn the_fields_are_the_variants_own_and_so_is_a_detail_that_it_has() {
    let inherits = body(Layered::Inherits);
    assert_eq!(inherits["detail"], "The target's");
    assert!(!inherits.to_string().contains("pointer"));
    let chained = Layered::Chained { seconds: 9 };
    assert_eq!(chained.render(&Renderer::default(), &Context::new()).headers()["retry-after"], "9");
    let chained = body(chained);
    assert_eq!(chained["detail"], "Wait 9 s");
    assert_eq!(chained["params"], json!({ "seconds": 9 }));
    let gone = body_in("de", StockError::ShelfGone { id: 4 }, &Renderer::default());
    assert_eq!([&gone["code"], &gone["detail"]], ["no_shelf", "Regal 4 gibt es nicht mehr"]);
}

#[test]
fn a_translated_target_gives_its_title_in_the_callers_language() {
    let renderer = Renderer::builder().languages(["en", "de"]).build().unwrap();
    let title = |language, error: YardError| body_in(language, error, &renderer)["title"].clone();
    for (language, expected) in [("de", "Geschlossen"), ("en", "Closed"), ("de", "Geschlossen")] {
        assert_eq!(title(language, YardError::DockClosed { dock: 1 }), expected);
        assert_eq!(title(language, YardError::Refused { text: "x".into() }), expected);
        assert_eq!(
            body_in(language, Layered::Common, &renderer)["title"],
            body_in(language, CommonError::NotFound, &renderer)["title"]
        );
    }
    assert_eq!(title("de", YardError::GateClosed), "Tor geschlossen");
}

#[test]
fn overrides_and_overlays_reach_it() {
    let texts = "closed = Shut\n    .title = Shut\ndock-closed = No dock { $dock }\nbound-refused = Not { $text }\n";
    let folder = folder(&[("en", texts)]);
    let renderer = Renderer::builder()
        .override_code("closed", Override::new().status(423))
        .catalog(catalog![YardError])
        .overlay_dir(folder.path())
        .build()
        .unwrap();
    let dock = body_in("en", YardError::DockClosed { dock: 2 }, &renderer);
    assert_eq!(dock["status"], 423);
    assert_eq!([&dock["title"], &dock["detail"]], ["Shut", "No dock 2"]);
    let refused = body_in("en", YardError::Refused { text: "x".into() }, &renderer);
    assert_eq!([&refused["title"], &refused["detail"]], ["Shut", "Not x"]);
}

#[test]
fn a_generic_type_can_be_like_its_own_variant() {
    #[derive(Debug, ApiError)]
    #[api_error(untranslated)]
    enum Generic<'a, T> {
        #[api_error(status = 402)]
        Unpaid,
        #[api_error(like = Self::Unpaid, detail = "{ $arg0 } owes { $arg1 }")]
        Owing(&'a str, T),
    }
    assert_eq!(Generic::<u8>::Unpaid.code(), "unpaid");
    let owing = body(Generic::Owing("Ada", 3));
    assert_eq!([&owing["code"], &owing["detail"]], ["unpaid", "Ada owes 3"]);
}

#[test]
fn writing_it_allocates_nothing() {
    let context = Context::new().accept_language("de");
    let mut buffer = Vec::new();
    for renderer in plain_formats(Renderer::builder()) {
        let mut write = || {
            buffer.clear();
            Layered::Chained { seconds: 1 }.write(&renderer, &context, &mut buffer);
            YardError::DockClosed { dock: 1 }.write(&renderer, &context, &mut buffer);
        };
        write();
        assert_eq!(allocation_counter::measure(write).count_total, 0);
    }
}

#[test]
fn a_record_decodes_by_the_targets_code_and_through_context() {
    #[derive(Debug, PartialEq, ApiError)]
    #[api_error(untranslated, decode)]
    enum Inner {
        #[api_error(like = Targets::Full, detail = "Wait { $seconds } s")]
        Wait { seconds: u8 },
    }
    #[derive(Debug, PartialEq, ApiError)]
    #[api_error(decode)]
    enum Outer {
        #[api_error(transparent)]
        InShelf {
            #[api_error(default)]
            shelf: String,
            source: Inner,
        },
    }
    let in_shelf =
        |shelf: &str| Outer::InShelf { shelf: shelf.into(), source: Inner::Wait { seconds: 3 } };
    let record = Renderer::default().record(&in_shelf("north"), &Context::new());
    assert!(record.is_retryable());
    assert_eq!(record.decode(), Some(in_shelf("")));
}
