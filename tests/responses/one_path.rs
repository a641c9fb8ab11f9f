//! Every way to a body gives the same bytes, whatever the renderer has served before.

use std::io;
use std::sync::{Arc, Mutex};

use error_runtime::format::{Compact, Envelope, Google, JsonApi, Problem};
use error_runtime::upstream::{Kind, Service};
use error_runtime::{
    ApiError, CommonError, Context, Override, Renderer, RendererBuilder, Report, StatusCode,
    Violation,
};
use fastrand::Rng;

use crate::fixtures::{SearchError, at_noon, filter};
use crate::overlays::{folder, over};
use crate::support::text;

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(status = 409, untranslated)]
enum Outer {
    #[error("search")]
    #[api_error(transparent)]
    Search(SearchError),
    #[error("report")]
    #[api_error(transparent)]
    Report(Report),
    #[error("mapped")]
    #[api_error(with = from_number)]
    Mapped(u16),
    #[error("internal")]
    #[api_error(internal)]
    Internal,
    #[error("{0}")]
    #[api_error(display)]
    Shown(String),
    #[error("extras")]
    #[api_error(
        detail = "{ $name } has { NUMBER($count) } of { $tags }",
        link = "/docs/{code}",
        meta(team = "a"),
        pointer = "/name"
    )]
    Extras { name: String, count: u32, tags: Vec<String> },
    #[error("two")]
    #[api_error(detail = "{ $second }, then { $first }{ $second }")]
    Two { first: Option<String>, second: i64 },
}

fn from_number(number: &u16) -> Report {
    Report::from_status(StatusCode::from_u16(*number).unwrap())
}

fn word(random: &mut Rng) -> String {
    let pieces =
        ["a", "b c", "\"", "\\", "\n", "\0", "é", "ÿ", "日本", "{ $x }", "%", "?", "\u{10FFFF}"];
    (0..random.usize(..5)).map(|_| random.choice(pieces).unwrap()).collect()
}

fn search_error(random: &mut Rng) -> SearchError {
    match random.u8(..5) {
        0 => filter(&word(random)),
        1 => SearchError::RateLimited { seconds: random.u32(..3) },
        2 => SearchError::NotAnAdmin,
        3 => SearchError::WrongPin { pin: word(random), user: word(random) },
        _ => SearchError::NoSession,
    }
}

fn outer(random: &mut Rng, depth: u8) -> Outer {
    match random.u8(..9) {
        0 if depth > 0 => Outer::Report(report(random, depth - 1)),
        1 => Outer::Mapped(random.choice([404, 410, 503]).unwrap()),
        2 => Outer::Internal,
        3 => Outer::Shown(word(random)),
        4 => {
            Outer::Extras { name: word(random), count: random.u32(..), tags: vec![word(random); 2] }
        }
        5 => Outer::Two { first: random.bool().then(|| word(random)), second: random.i64(..) },
        _ => Outer::Search(search_error(random)),
    }
}

fn report(random: &mut Rng, depth: u8) -> Report {
    let items = |random: &mut Rng| -> Vec<Report> {
        (0..random.usize(1..4)).map(|_| report(random, depth - 1)).collect()
    };
    let report = match random.u8(..10) {
        0 if depth > 0 => Report::batch(items(random)),
        1 if depth > 0 => Report::partial(word(random), items(random)),
        2 => Report::validation([Violation::new("length").field(word(random)).param("min", 2)]),
        3 => Report::internal(io::Error::other(word(random))),
        4 => Service::new("stock").failure(Kind::Timeout, "no answer").into(),
        5 => CommonError::NotFound.into(),
        _ => outer(random, depth).into(),
    };
    match random.u8(..12) {
        0 => report.with_detail(word(random)),
        1 => report.with_title(word(random)),
        2 => report.with_status(418).with_code(word(random)),
        3 => report.with_meta(word(random), word(random)),
        4 => report.with_cause(word(random)),
        _ => report,
    }
}

fn context(random: &mut Rng) -> Context {
    let languages = ["", "de", "de-CH", "fr, de;q=0.5", "pl, fr;q=0.9", "pl, de;q=0.9", "en;q=0"];
    let mut context = Context::new().accept_language(random.choice(languages).unwrap());
    if random.bool() {
        context = context.path(format!("/{}", word(random)));
    }
    if random.bool() {
        context = context.request_id(word(random));
    }
    context
}

fn in_each_format(builder: RendererBuilder) -> Vec<Renderer> {
    let renderer = builder.build().unwrap();
    vec![
        renderer.with_format(Problem::new()),
        renderer.with_format(JsonApi::new()),
        renderer.with_format(JsonApi::new().numbers(true)),
        renderer.with_format(at_noon(Envelope::simple())),
        renderer.with_format(at_noon(Envelope::detailed())),
        renderer.with_format(Compact::new()),
        renderer.with_format(Google::new("shop.example")),
    ]
}

#[test]
fn write_gives_the_body_of_render_in_every_format() {
    // Polish has a detail and no title, so its title depends on the caller's next language.
    let loaded = folder(&[("pl", "rate-limited = Za { $seconds } s")]);
    let overridden = Override::new().code("F").title("T").status(422).meta("kind", "user");
    let builders = [
        Renderer::builder(),
        Renderer::builder().languages(["en", "de", "fr"]).override_code(104, overridden),
        Renderer::builder().params(true).max_value_bytes(3),
        Renderer::builder().isolation_marks(true),
        over(&loaded),
    ];
    let mut random = Rng::with_seed(9);
    for renderer in builders.into_iter().flat_map(in_each_format) {
        for _ in 0..250 {
            let context = context(&mut random);
            let error = outer(&mut random, 2);
            let expected = text(&error.render(&renderer, &context));

            let mut written = b"kept".to_vec();
            error.write(&renderer, &context, &mut written);
            let report = Report::from(error);
            report.write(&renderer, &context, &mut written);
            assert_eq!(String::from_utf8(written).unwrap(), format!("kept{expected}{expected}"));
            assert_eq!(text(&report.render(&renderer, &context)), expected);
        }
    }
}

#[test]
fn the_logged_body_is_the_same_with_a_response_and_without() {
    let bodies = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&bodies);
    let builder = Renderer::builder()
        .on_failure(move |event| seen.lock().unwrap().push(event.body().to_owned()));
    for renderer in in_each_format(builder) {
        for seed in 0..250 {
            let context = context(&mut Rng::with_seed(seed));
            let failure = || report(&mut Rng::with_seed(seed), 2);
            // With no response, the log's body is always written anew and redacted.
            failure().log(&renderer, &context);
            failure().render(&renderer, &context);
            let bodies = std::mem::take(&mut *bodies.lock().unwrap());
            assert_eq!(bodies.len(), 2);
            assert_eq!(bodies[0], bodies[1], "seed {seed}");
        }
    }
}
