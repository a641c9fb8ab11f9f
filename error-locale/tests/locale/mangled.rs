//! No edit of a file makes the reader panic, or point outside the file.

use error_locale::settings::Settings;
use error_locale::source::floor_char_boundary;

use crate::support::{checked, parsed, spec};

const FILE: &str = "# Note\n-t = { $case ->\n    [a] é\n   *[b] B\n  }\n  .g = f\noops =\n    { -t(case: \"a\\u00E9\", n: -1) } x\n\n      { NUMBER($count, type: \"ordinal\") ->\n  [1] { a.b }\n *[other] {{ $name }}\n}\n  .title = T\na =\n  .b = B\n";
const PIECES: [&str; 24] = [
    "{", "}", "(", ")", "[", "]", "*", "\"", "\\", "\n", "\n ", " ", "\t", "\r", "-", "->", ":",
    ",", ".", "=", "#", "$", "é", "1",
];

#[test]
fn every_fault_of_a_mangled_file_lies_in_it() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut sound = 0;
    for _ in 0..5000 {
        let mut text = FILE.to_owned();
        for _ in 0..random.usize(1..4) {
            let start = floor_char_boundary(&text, random.usize(..text.len()));
            let end = floor_char_boundary(&text, start + random.usize(..4));
            text.replace_range(
                start..end,
                if random.bool() { "" } else { random.choice(PIECES).unwrap() },
            );
        }
        let parsed = parsed(&[("en", &text)]);
        let own = checked(&parsed, &Settings::default(), &mut [spec("oops")]);
        sound += usize::from(parsed.diagnostics.is_empty() && own.is_empty());
        for diagnostic in
            parsed.diagnostics.iter().chain(own.iter().map(|(_, diagnostic)| diagnostic))
        {
            assert!(!diagnostic.help.is_empty(), "{text:?}: {diagnostic}");
            assert!(
                diagnostic.places[0].line <= text.split(['\n', '\r']).count(),
                "{text:?}: {diagnostic}"
            );
        }
    }
    assert!((100..2500).contains(&sound), "{sound} files had no fault");
}
