//! A Rails-style catalog, from its bytes to Rust that parses and Fluent that has no fault.
#![no_main]

use cargo_api_error::import::{Input, Options, import};
use error_locale::compile::{CompileContext, compile};
use error_locale::discover::LocaleFiles;
use error_locale::parsed::ParsedLocales;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options =
        Options { status: bytes.len().is_multiple_of(2).then_some(400), ..Options::default() };
    let Ok(imported) = import(&[Input { name: "errors.yml", bytes }], &options) else { return };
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
});
