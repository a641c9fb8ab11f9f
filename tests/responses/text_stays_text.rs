//! Any text, in every place and every format, gives valid JSON that holds that text.

use error_runtime::{ApiError, Context, Renderer, Report, Violation};
use serde_json::Value;

use crate::fixtures::{SearchError, filter, plain_formats, written};

const PIECES: [&str; 16] = [
    "\"",
    "\\",
    "\0",
    "\n",
    "\r",
    "\u{1f}",
    "\u{7f}",
    "{ $filter }",
    "{code}",
    "\\u0041",
    "\u{2028}",
    "é",
    "🎉",
    "</script>",
    "%s",
    "\",\"x\":\"",
];

fn random_text(random: &mut fastrand::Rng) -> String {
    let piece = |_| {
        if random.bool() {
            PIECES[random.usize(..PIECES.len())].to_owned()
        } else {
            random.char(..).to_string()
        }
    };
    let pieces: String = (0..12).map(piece).collect();
    pieces.chars().take(random.usize(1..40)).collect()
}

fn holds(value: &Value, text: &str) -> bool {
    match value {
        Value::String(string) => string.contains(text),
        Value::Array(items) => items.iter().any(|item| holds(item, text)),
        Value::Object(members) => {
            members.iter().any(|(name, member)| name == text || holds(member, text))
        }
        _ => false,
    }
}

#[test]
fn any_text_comes_back_from_a_json_parser() {
    let places: [fn(&str) -> Report; 8] = [
        |text| filter(text).into(),
        |text| SearchError::NotAnAdmin.with_detail(text),
        |text| SearchError::NoSession.with_title(text),
        |text| SearchError::NotAnAdmin.with_code(text),
        |text| SearchError::NotAnAdmin.with_meta("name", text),
        |text| SearchError::NotAnAdmin.with_meta(text, 1),
        |text| Report::batch([filter(text), filter("")]),
        |text| Report::partial([1], [filter(text)]),
    ];
    let in_violations: [fn(&str) -> Violation; 4] = [
        |text| Violation::new(text).field("a"),
        |text| Violation::new("blank").parameter(text),
        |text| Violation::new("contains").field(text).param("needle", text),
        |text| Violation::new("blank").resource(text).rejected_value(text),
    ];
    let renderers = plain_formats(Renderer::builder().params(true).rejected_values(true));
    let mut random = fastrand::Rng::with_seed(0x5eed);
    for _ in 0..150 {
        let text = random_text(&mut random);
        let context = Context::new().path(&text).request_id(&text).accept_language(&text);
        for (index, renderer) in renderers.iter().enumerate() {
            // The simple envelope lists no violations.
            let violations = in_violations
                .iter()
                .filter(|_| index != 3)
                .map(|violation| Report::validation([violation(&text)]));
            for report in places.iter().map(|place| place(&text)).chain(violations) {
                let body = written(report, renderer, &Context::new());
                assert!(holds(&serde_json::from_str(&body).unwrap(), &text), "{text:?} in {body}");
            }
            let report = filter("")
                .with_link(&text)
                .with_pointer(&text)
                .with_parameter(&text)
                .with_header("x-text", &text);
            assert!(crate::support::json(&report.render(renderer, &context)).is_object());
        }
    }
}
