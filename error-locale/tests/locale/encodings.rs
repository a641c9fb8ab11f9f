//! A file gives the same messages however an editor saved it.

use error_locale::discover::LocaleFiles;
use error_locale::parsed::ParsedLocales;
use error_locale::settings::Settings;

use crate::support::{diagnostics, text_in};

const CLEAN: &str = "-brand = Café 😀\n# Note\noops =\n    Première\n    { -brand }\n";

fn parsed(bytes: impl Into<Vec<u8>>) -> ParsedLocales {
    let mut found = LocaleFiles::default();
    found.add("fr", "fr.ftl", bytes);
    ParsedLocales::new(&found)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marks_line_ends_and_utf16_change_nothing() {
    let marked = format!("\u{feff}{CLEAN}");
    let files: [Vec<u8>; 9] = [
        CLEAN.into(),
        marked.clone().into(),
        format!("\u{feff}{marked}").into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ];
    for bytes in files {
        assert_eq!(text_in(&parsed(bytes), "fr"), "Première\nCafé 😀");
    }
}

#[test]
fn another_encoding_is_one_error_with_its_line() {
    let half_pair = [utf16("\u{feff}a = b\nc = ", u16::to_le_bytes), vec![0x00, 0xD8]].concat();
    let cases: [(Vec<u8>, &str); 6] = [
        (b"a = b\r\noops = caf\xe9\n".into(), "2:11"),
        (utf16(CLEAN, u16::to_le_bytes), "1:2"),
        (utf16(CLEAN, u16::to_be_bytes), "1:1"),
        (b"\xff\xfe\0\0a\0\0\0".into(), "1:1"),
        (b"\xff\xfea\0b".into(), "1:2"),
        (half_pair, "2:5"),
    ];
    let cause = "the file is not UTF-8; it may be Latin-1 (Windows-1252), UTF-16 without a byte-order mark, or damaged";
    for (bytes, expected) in cases {
        let found = diagnostics(&parsed(bytes), &Settings::default(), &["oops"]);
        assert_eq!(found, [format!("fr.ftl:{expected}: {cause} | save the file as UTF-8")]);
    }
}

#[test]
fn a_mark_between_joined_files_is_named() {
    let found = diagnostics(&parsed("a = b\n\u{feff}oops = c\n"), &Settings::default(), &["oops"]);
    assert_eq!(
        found,
        ["fr.ftl:2:1: this is the invisible character U+FEFF | delete it, or write a plain space"]
    );
}
