//! What the targets for `import` share: any bytes give Rust that parses and Fluent that has no fault.

pub use cargo_api_error::import::Dialect;
use cargo_api_error::import::{Input, Options, import};
use error_locale::compile::{CompileContext, compile};
use error_locale::discover::LocaleFiles;
use error_locale::parsed::ParsedLocales;

/// Imports the bytes under these names. The byte 0x1E ends one file and starts the next.
pub fn check_import(bytes: &[u8], names: &[&str], from: Option<Dialect>) {
    let files = names.iter().zip(bytes.splitn(names.len(), |byte| *byte == 0x1E));
    let inputs: Vec<Input<'_>> = files.map(|(name, bytes)| Input { name, bytes }).collect();
    let status = bytes.len().is_multiple_of(2).then_some(400);
    let root = bytes.len().is_multiple_of(7).then(|| "errors".to_owned());
    let options = Options { from, status, root, ..Options::default() };
    let Ok(imported) = import(&inputs, &options) else { return };
    assert!(imported.texts.left_out == 0 || !imported.findings.is_empty());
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
            let context =
                CompileContext { parsed: &parsed, locale, variables: &[], functions: Some(&[]) };
            assert_eq!(compile(context, member).diagnostics, []);
        }
    }
}
