//! One JSON:API body in German into a new `Vec`, with the language already chosen.

use std::borrow::Cow;
use std::hint::black_box;

use error_benches::{Group, Subject};
use error_runtime::{ApiError, Context, Override, Renderer, Report, catalog, format};
use fluent_bundle::{FluentArgs, FluentBundle, FluentResource};
use fluent_static::MessageBundle;
use i18n_embed::LanguageLoader;
use i18n_embed_fl::fl;
use serde::Serialize;

const CAPACITY: usize = 256;
const FILTER: &str = "bad_filter";
const SECONDS: u32 = 30;

#[derive(Clone, Copy, PartialEq)]
enum Case {
    Plain,
    Parameter,
    Plural,
}

impl Case {
    /// The key, which is also the code, and the status.
    fn spec(self) -> (&'static str, &'static str) {
        [("plain", "403"), ("parameter", "400"), ("plural", "429")][self as usize]
    }

    fn error(self) -> Failure {
        match self {
            Self::Plain => Failure::Plain,
            Self::Parameter => Failure::Parameter { filter: FILTER.to_owned() },
            Self::Plural => Failure::Plural { seconds: SECONDS },
        }
    }
}

#[derive(Debug, ApiError)]
enum Failure {
    #[api_error(status = 403)]
    Plain,
    #[api_error(status = 400)]
    Parameter { filter: String },
    #[api_error(status = 429)]
    Plural { seconds: u32 },
}

#[derive(Debug, ApiError)]
enum Wrapper {
    #[api_error(transparent)]
    Inner(Failure),
}

#[derive(Serialize)]
struct Document<'a> {
    errors: [Object<'a>; 1],
}

#[derive(Serialize)]
struct Object<'a> {
    title: &'a str,
    detail: &'a str,
    code: &'a str,
    status: &'a str,
}

/// The quickest ordinary way for a peer to write the body: a borrowed struct into a sized buffer.
fn serialize(case: Case, title: &str, detail: &str) -> Vec<u8> {
    let ((code, status), mut body) = (case.spec(), Vec::with_capacity(CAPACITY));
    serde_json::to_writer(
        &mut body,
        &Document { errors: [Object { title, detail, code, status }] },
    )
    .expect("a Vec takes any bytes");
    body
}

type Writer = Box<dyn Fn() -> Vec<u8>>;

fn json_api() -> error_runtime::RendererBuilder {
    Renderer::builder().format(format::JsonApi::new())
}

/// Calls `write` on an error that is made beforehand.
fn written<E: 'static>(
    error: E,
    write: impl Fn(&E, &Renderer, &Context, &mut Vec<u8>) + 'static,
) -> Writer {
    let renderer = json_api().build().expect("valid settings");
    let context = Context::new().locale("de");
    Box::new(move || {
        let mut body = Vec::with_capacity(CAPACITY);
        write(black_box(&error), &renderer, black_box(&context), &mut body);
        body
    })
}

fn bundle_texts<'a>(
    bundle: &'a FluentBundle<FluentResource>,
    case: Case,
) -> (Cow<'a, str>, Cow<'a, str>) {
    let arguments = match case {
        Case::Plain => None,
        Case::Parameter => Some(FluentArgs::from_iter([("filter", black_box(FILTER))])),
        Case::Plural => Some(FluentArgs::from_iter([("seconds", black_box(SECONDS))])),
    };
    let (message, mut errors) =
        (bundle.get_message(black_box(case.spec().0)).expect("a message"), Vec::new());
    let title = bundle.format_pattern(
        message.get_attribute("title").expect("a title").value(),
        None,
        &mut errors,
    );
    (
        title,
        bundle.format_pattern(message.value().expect("a value"), arguments.as_ref(), &mut errors),
    )
}

fn fluent_bundle(case: Case, is_tuned: bool) -> Writer {
    let mut bundle = FluentBundle::new(vec!["de".parse().expect("a tag")]);
    bundle.set_use_isolating(false);
    let resource =
        FluentResource::try_new(include_str!("../../../locales/de/error_benches.ftl").to_owned());
    bundle.add_resource(resource.expect("valid Fluent")).expect("no repeats");
    Box::new(move || {
        match (bundle_texts(&bundle, case), case.spec()) {
        ((title, detail), _) if is_tuned => serialize(case, &title, &detail),
        ((title, detail), (code, status)) => {
            serde_json::json!({ "errors": [{ "title": title, "detail": detail, "code": code, "status": status }] }).to_string().into_bytes()
        }
    }
    })
}

fn i18n_embed(case: Case) -> Writer {
    #[derive(rust_embed::RustEmbed)]
    #[folder = "locales"]
    struct Assets;
    let loader = i18n_embed::fluent::fluent_language_loader!();
    loader.load_languages(&Assets, &["de".parse().expect("a tag")]).expect("valid Fluent");
    loader.set_use_isolating(false);
    Box::new(move || match case {
        Case::Plain => serialize(case, &fl!(loader, "plain", "title"), &fl!(loader, "plain")),
        Case::Parameter => serialize(
            case,
            &fl!(loader, "parameter", "title"),
            &fl!(loader, "parameter", filter = black_box(FILTER)),
        ),
        Case::Plural => serialize(
            case,
            &fl!(loader, "plural", "title"),
            &fl!(loader, "plural", seconds = black_box(SECONDS)),
        ),
    })
}

fn rust_i18n(case: Case) -> Writer {
    use rust_i18n::t;
    Box::new(move || match (case, black_box("de")) {
        (Case::Plain, locale) => {
            serialize(case, &t!("plain-title", locale = locale), &t!("plain", locale = locale))
        }
        (_, locale) => serialize(
            case,
            &t!("parameter-title", locale = locale),
            &t!("parameter", locale = locale, filter = black_box(FILTER)),
        ),
    })
}

#[fluent_static::message_bundle(
    resources = [("locales/en/error_benches.ftl", "en"), ("locales/de/error_benches.ftl", "de")],
    default_language = "en"
)]
struct Messages;

fn fluent_static(case: Case) -> Writer {
    let mut messages = Messages::get("de").expect("a language");
    messages.set_use_isolating(false);
    Box::new(move || match (case, black_box(&messages)) {
        (Case::Plain, messages) => serialize(case, &messages.plain_title(), &messages.plain()),
        (Case::Parameter, messages) => {
            serialize(case, &messages.parameter_title(), &messages.parameter(black_box(FILTER)))
        }
        (Case::Plural, messages) => {
            serialize(case, &messages.plural_title(), &messages.plural(black_box(SECONDS)))
        }
    })
}

fn by_hand(case: Case) -> Writer {
    Box::new(move || {
        let mut body = Vec::with_capacity(CAPACITY);
        match black_box(case) {
            Case::Plain => body.extend_from_slice(
                br#"{"errors":[{"title":"Zugriff verweigert","detail":"Sie haben keinen Zugriff auf diese Ressource","code":"plain","status":"403"}]}"#,
            ),
            Case::Parameter => {
                let filter = black_box(FILTER);
                assert!(filter.bytes().all(|byte| byte >= b' ' && byte != b'"' && byte != b'\\'), "this filter needs no escape");
                body.extend_from_slice(br#"{"errors":[{"title":"Filter nicht erlaubt","detail":"Der Filter "#);
                body.extend_from_slice(filter.as_bytes());
                body.extend_from_slice(br#" ist hier nicht erlaubt","code":"parameter","status":"400"}]}"#);
            }
            Case::Plural => {
                let seconds = black_box(SECONDS);
                assert!(seconds != 1, "this count takes the other form");
                body.extend_from_slice(br#"{"errors":[{"title":"Zu viele Anfragen","detail":"Erneut in "#);
                body.extend_from_slice(itoa::Buffer::new().format(seconds).as_bytes());
                body.extend_from_slice(br#" Sekunden versuchen","code":"plural","status":"429"}]}"#);
            }
        }
        body
    })
}

fn reusing(name: &'static str, builder: error_runtime::RendererBuilder) -> Subject {
    let renderer = builder.build().expect("valid settings");
    let (error, context, mut body) =
        (Case::Parameter.error(), Context::new().locale("de"), Vec::with_capacity(CAPACITY));
    Subject::new(name, move || {
        body.clear();
        black_box(&error).write(&renderer, &context, &mut body);
    })
}

fn into_a_new_buffer(case: Case) -> Vec<Subject> {
    let mut writers: Vec<(&str, Writer)> = vec![
        ("fluent-bundle-and-json-macro", fluent_bundle(case, false)),
        ("i18n-embed-fl", i18n_embed(case)),
        ("fluent-bundle-tuned", fluent_bundle(case, true)),
        ("fluent-static", fluent_static(case)),
    ];
    if case != Case::Plural {
        writers.push(("rust-i18n", rust_i18n(case)));
    }
    writers.extend([
        ("enum", written(case.error(), Failure::write)),
        ("wrapped", written(Wrapper::Inner(case.error()), Wrapper::write)),
        ("report", written(Report::from(case.error()), Report::write)),
        ("bytes-by-hand", by_hand(case)),
    ]);
    let parsed = |body: Vec<u8>| serde_json::from_slice::<serde_json::Value>(&body).expect("JSON");
    let mut subjects = Vec::new();
    for (name, write) in writers {
        assert_eq!(parsed(write()), parsed(by_hand(case)()), "{name} must write the same JSON");
        subjects.push(Subject::new(name, write));
    }
    subjects
}

fn into_a_reused_buffer() -> Vec<Subject> {
    let overridden = json_api().override_code("parameter", Override::new().status(422));
    let loaded = json_api()
        .overlay_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/locales"))
        .catalog(catalog![Failure]);
    vec![
        reusing("as-compiled", json_api()),
        reusing("overridden", overridden),
        reusing("loaded-files", loaded),
    ]
}

pub fn groups() -> Vec<Group> {
    vec![
        Group::new("plain", || into_a_new_buffer(Case::Plain)),
        Group::new("parameter", || into_a_new_buffer(Case::Parameter)),
        Group::new("plural", || into_a_new_buffer(Case::Plural)),
        Group::new("reused-buffer", into_a_reused_buffer),
    ]
}
