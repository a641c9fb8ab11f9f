//! How the cost grows with errors, locales and violations.

use std::hint::black_box;

use error_runtime::{ApiError, Context, Renderer, Report, Violation, format};

use crate::Subject;

include!(concat!(env!("OUT_DIR"), "/large.rs"));

fn cycling<E: ApiError>(job: &'static str, name: &'static str, errors: &'static [E]) -> Subject {
    let (renderer, context) =
        (Renderer::default().with_format(format::JsonApi::new()), Context::new().locale("de"));
    let mut errors = errors.iter().cycle();
    Subject::new(job, name, move || {
        let mut body = Vec::with_capacity(256);
        black_box(errors.next()).inspect(|error| error.write(&renderer, &context, &mut body));
        body
    })
}

fn violations(name: &'static str, count: usize) -> Subject {
    let renderer = Renderer::default();
    Subject::new("A validation report, made and written", name, move || {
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
pub fn first_body(has_many_locales: bool) -> Vec<u8> {
    let (renderer, mut body) = (Renderer::default(), Vec::new());
    let error: &dyn ApiError = if has_many_locales { &MANYLOCALES[25] } else { &SMALL[25] };
    error.write(&renderer, &Context::new().locale("de"), &mut body);
    body
}

pub(crate) fn subjects() -> Vec<Subject> {
    vec![
        cycling("One error", "50 errors, 2 locales", &SMALL[25..26]),
        cycling("One error", "5,000 errors, 2 locales", &MANYERRORS[2500..2501]),
        cycling("One error", "50 errors, 86 locales", &MANYLOCALES[25..26]),
        cycling("Each error in turn", "50 errors, 2 locales", &SMALL),
        cycling("Each error in turn", "5,000 errors, 2 locales", &MANYERRORS),
        cycling("Each error in turn", "50 errors, 86 locales", &MANYLOCALES),
        violations("100 violations", 100),
        violations("1,000 violations", 1000),
        Subject::new("A new renderer's first body", "50 errors, 2 locales", || first_body(false)),
        Subject::new("A new renderer's first body", "50 errors, 86 locales", || first_body(true)),
    ]
}
