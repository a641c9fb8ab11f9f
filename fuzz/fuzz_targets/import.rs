//! A catalog of any dialect, from its bytes to Rust that parses and Fluent that has no fault.
#![no_main]

use cargo_api_error::import::{Dialect, Input, Options, import};
use error_locale::compile::{CompileContext, compile};
use error_locale::discover::LocaleFiles;
use error_locale::parsed::ParsedLocales;

/// Each reader, by the name of a file and the dialect that `--from` gives.
const READERS: [(&str, Option<Dialect>); 7] = [
    ("errors.yml", None),
    ("pl/errors.json", None),
    ("pl/errors.json", Some(Dialect::I18next)),
    ("pl/errors.json", Some(Dialect::Icu)),
    ("errors.yml", Some(Dialect::RustI18n)),
    ("errors.toml", Some(Dialect::RustI18n)),
    ("errors.properties", None),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (name, from) in READERS {
        check(Input { name, bytes }, from);
    }
});

fn check(input: Input<'_>, from: Option<Dialect>) {
    let status = input.bytes.len().is_multiple_of(2).then_some(400);
    let options = Options { from, status, ..Options::default() };
    let Ok(imported) = import(&[input], &options) else { return };
    let (rust, locales) = imported.files.split_first().unwrap();
    if let Err(error) = syn::parse_file(&rust.text) {
        panic!("{error}\n{}", rust.text);
    }
    let mut locale_files = LocaleFiles::default();
    for file in locales {
        locale_files.add(file.path.split('/').nth(1).unwrap(), &file.path, file.text.as_str());
    }
    let parsed = ParsedLocales::new(&locale_files);
    assert_eq!(parsed.diagnostics, []);
    for (locale, own) in parsed.locales.iter().enumerate() {
        for member in own.definitions().flat_map(|definition| definition.members()) {
            assert_eq!(
                compile(
                    CompileContext {
                        parsed: &parsed,
                        locale,
                        variables: &[],
                        functions: Some(&[])
                    },
                    member
                )
                .diagnostics,
                []
            );
        }
    }
}
