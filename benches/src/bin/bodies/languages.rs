//! From a browser's `Accept-Language` to a chosen language, among `en` and `de`.

use std::hint::black_box;

use error_benches::{Group, Subject};
use error_runtime::format::{Failure, Format};
use error_runtime::{ApiError, Context, Renderer};
use fluent_langneg::{NegotiationStrategy, accepted_languages, negotiate_languages};
use unic_langid::LanguageIdentifier;

#[derive(Debug, ApiError)]
#[api_error(status = 403, shared_key)]
struct Plain;

/// The public API chooses a language only on the way to a body, so this is the least that one can be.
struct LanguageAlone;

impl Format for LanguageAlone {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        body.extend_from_slice(failure.language().unwrap_or_default().as_bytes());
    }
}

fn subjects(header: &'static str, expected: &str) -> Vec<Subject> {
    let available: Vec<LanguageIdentifier> =
        ["en", "de"].iter().map(|tag| tag.parse().expect("a tag")).collect();
    let peer = move || {
        let wanted = accepted_languages::parse(black_box(header));
        negotiate_languages(&wanted, &available, Some(&available[0]), NegotiationStrategy::Lookup)
            [0]
        .language
    };
    let (renderer, mut chosen) =
        (Renderer::default().with_format(LanguageAlone), Vec::with_capacity(8));
    let mut product = move || {
        chosen.clear();
        Plain.write(&renderer, &Context::new().accept_language(black_box(header)), &mut chosen);
        [chosen[0], chosen[1]]
    };
    assert!(peer() == expected && product() == expected.as_bytes(), "both must choose {expected}");
    vec![Subject::new("fluent-langneg", peer), Subject::new("enum", product)]
}

pub fn groups() -> [Group; 2] {
    [
        Group::new("language-found", || subjects("de-DE,de;q=0.9,en-US;q=0.8,en;q=0.7", "de")),
        Group::new("language-fallback", || subjects("pl-PL,pl;q=0.9,en-US;q=0.8,en;q=0.7", "en")),
    ]
}
