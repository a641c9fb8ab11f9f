//! How the cost grows with errors, locales and violations: `benches/run scale`.

use std::hint::black_box;
use std::process::ExitCode;

use error_benches::{Group, Subject};
use error_runtime::{ApiError, Context, Renderer, Report, Violation, format};

include!(concat!(env!("OUT_DIR"), "/large.rs"));

fn cycling<E: ApiError>(name: &'static str, errors: &'static [E]) -> Subject {
    let (renderer, context) =
        (Renderer::default().with_format(format::JsonApi::new()), Context::new().locale("de"));
    let mut errors = errors.iter().cycle();
    Subject::new(name, move || {
        let mut body = Vec::with_capacity(256);
        black_box(errors.next()).inspect(|error| error.write(&renderer, &context, &mut body));
        body
    })
}

fn violations(name: &'static str, count: usize) -> Subject {
    let renderer = Renderer::default();
    Subject::new(name, move || {
        let report = Report::validation(
            (0..count)
                .map(|index| Violation::new("range").field("items").index(index).param("min", 1)),
        );
        let mut body = Vec::new();
        report.write(&renderer, &Context::new(), &mut body);
        body
    })
}

/// A process's first body, from a new renderer.
fn first_body(has_many_locales: bool) -> Vec<u8> {
    let (renderer, mut body) = (Renderer::default(), Vec::new());
    let error: &dyn ApiError = if has_many_locales { &MANYLOCALES[25] } else { &SMALL[25] };
    error.write(&renderer, &Context::new().locale("de"), &mut body);
    body
}

fn main() -> ExitCode {
    error_benches::run(vec![
        Group::new("one-error", || {
            vec![
                cycling("50-errors-2-locales", &SMALL[25..26]),
                cycling("5000-errors", &MANYERRORS[MANYERRORS.len() / 2..][..1]),
                cycling("86-locales", &MANYLOCALES[25..26]),
            ]
        }),
        Group::new("each-error-in-turn", || {
            vec![
                cycling("50-errors-2-locales", &SMALL),
                cycling("5000-errors", &MANYERRORS),
                cycling("86-locales", &MANYLOCALES),
            ]
        }),
        Group::new("violations", || vec![violations("100", 100), violations("1000", 1000)]),
        Group::new("first-body", || {
            vec![
                Subject::new("2-locales", || first_body(false)),
                Subject::new("86-locales", || first_body(true)),
            ]
        }),
    ])
}
