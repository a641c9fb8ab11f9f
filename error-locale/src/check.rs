//! Checks and compiles the messages of a set of errors in every locale.

pub use crate::diagnostic::without_repeats;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
pub use crate::fields::{FieldKind, FieldUsage, Need};
use crate::gaps::{self, Gap};
use crate::packed::{Cell, MessagesBuilder};
use crate::parsed::ParsedLocales;
use crate::settings::Settings;
pub use crate::spec::ErrorSpec;

/// The result of [`check`].
#[derive(Debug, Default)]
pub struct Checked {
    /// For each error, a cell for each locale.
    pub rows: Vec<Vec<Cell>>,
    /// Each diagnostic, with the index of the error to report it at.
    pub diagnostics: Vec<(usize, Diagnostic)>,
}

/// Checks every error that has a key in every locale, and stores the programs in `builder`.
///
/// The files' own diagnostics are the caller's to report.
pub fn check(
    parsed: &ParsedLocales,
    source: usize,
    settings: &Settings,
    specs: &mut [ErrorSpec<'_>],
    builder: &mut MessagesBuilder,
) -> Checked {
    let mut checked = Checked::default();
    let mut gaps = Vec::new();
    let translations = (0..parsed.locales.len()).filter(|locale| *locale != source);
    let source_first: Vec<usize> = std::iter::once(source).chain(translations).collect();
    for (index, spec) in specs.iter_mut().enumerate() {
        let mut row = vec![Cell::default(); parsed.locales.len()];
        let Some(key) = spec.key else {
            checked.rows.push(row);
            continue;
        };
        let mut diagnostics: Vec<Diagnostic> = Vec::new();
        let mut in_source = [false; 2];
        for &locale in &source_first {
            let context = (parsed, locale, Some(&settings.functions[..]));
            let is_source = locale == source;
            // A stand-in fills a gap, though it is never sent.
            let mut members = parsed.detail_and_title(locale, key);
            let written = members.map(|member| member.is_some());
            if is_source {
                in_source = written;
            }
            if let Some(lack) = gaps::lack(written, in_source) {
                gaps.push(Gap { spec: index, key, locale, lack });
            }
            if !is_source && members.iter().flatten().any(|member| member.is_stand_in()) {
                members = parsed.translated(locale, key);
            }
            let [detail, title] = members.map(|member| {
                Some(builder.store(spec.compile(context, member?, is_source, &mut diagnostics)?))
            });
            row[locale] = Cell { detail: detail.unwrap_or(0), title: title.unwrap_or(0) };
            // An empty translation is no gap to the build, but the caller's next language serves.
            if builder.is_left_empty(row[locale].detail, row[source].detail) {
                row[locale].detail = 0;
            }
            if builder.is_left_empty(row[locale].title, row[source].title) {
                row[locale].title = 0;
            }
            // With no source message, or one that a field's new name has broken, there are no
            // parameters to hold a translation against.
            let is_unknown = |fault: &Diagnostic| fault.kind == DiagnosticKind::UnknownVariable;
            if is_source && (row[source] == Cell::default() || diagnostics.iter().any(is_unknown)) {
                for field in &mut spec.fields {
                    field.is_param = true;
                }
            }
        }
        for diagnostic in without_repeats(diagnostics) {
            checked.diagnostics.push((index, diagnostic));
        }
        checked.rows.push(row);
    }
    let keys: Vec<&str> = specs.iter().filter_map(|spec| spec.key).collect();
    checked.diagnostics.extend(gaps::report(parsed, source, settings, gaps, &keys));
    checked
}
