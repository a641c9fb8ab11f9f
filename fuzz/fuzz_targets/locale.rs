//! A locale file, from its bytes to rendered text.
#![no_main]

use std::sync::LazyLock;

use error_locale::compile::{CompileContext, compile};
use error_locale::decompile::{decompile, entry};
use error_locale::diagnostic::DiagnosticKind;
use error_locale::discover::LocaleFiles;
use error_locale::packed::program::Program;
use error_locale::parsed::ParsedLocales;
use error_runtime::fluent_bundle_0_16::FluentValue;
use error_runtime::{ApiError, Catalog, Context, Renderer, Report, Violation, catalog};

#[derive(Debug, ApiError)]
#[api_error(status = 400)]
struct M {
    s: String,
    n: i128,
    f: f64,
}

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());
static CATALOG: LazyLock<Catalog> = LazyLock::new(|| catalog![M]);
const VARIABLES: [&str; 3] = ["s", "n", "f"];

fn parsed(bytes: &[u8]) -> ParsedLocales {
    let mut locale_files = LocaleFiles::default();
    locale_files.add("ar", "ar.ftl", bytes);
    ParsedLocales::new(&locale_files)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = parsed(bytes);
    assert!(read.diagnostics.iter().all(|diagnostic| diagnostic.to_string().contains("ar.ftl")));
    for member in read.locales[0].definitions().flat_map(|definition| definition.members()) {
        let compiled = compile(
            CompileContext { parsed: &read, locale: 0, variables: &VARIABLES, functions: None },
            member,
        );
        if compiled.diagnostics.is_empty() {
            // What a catalog holds must be Fluent again, unless inlining took it past a limit.
            let written = entry("m", &decompile(Program(&compiled.program), &VARIABLES));
            let diagnostics = parsed(written.as_bytes()).diagnostics;
            assert!(
                diagnostics
                    .iter()
                    .all(|diagnostic| diagnostic.kind == DiagnosticKind::EntryPastLimit),
                "{written}\n{diagnostics:?}"
            );
        }
    }
    if !read.diagnostics.is_empty() {
        return;
    }
    std::fs::write(FOLDER.path().join("ar.ftl"), bytes).unwrap();
    let builder = Renderer::builder()
        .languages(["en", "ar"])
        .overlay_dir(FOLDER.path())
        .catalog(CATALOG.clone());
    let builder = builder
        .function("F", |positional, _| positional.first().cloned().unwrap_or(FluentValue::Error));
    let Ok(renderer) = builder.isolation_marks(bytes.len().is_multiple_of(2)).build() else {
        return;
    };
    let values =
        [("a\"", 1, 0.5), ("", i128::MIN, f64::NAN), ("one", 103, 1e300), ("b", 0, -5e-324)];
    let errors = values.map(|(s, n, f)| Report::from(M { s: s.to_owned(), n, f }));
    let violation = Report::validation([Violation::new("x").field("a").param("n", 2)]);
    let mut body = Vec::new();
    Report::batch(errors.into_iter().chain([violation])).write(
        &renderer,
        &Context::new().locale("ar"),
        &mut body,
    );
    serde_json::from_slice::<serde_json::Value>(&body).unwrap();
});
