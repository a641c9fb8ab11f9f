//! Checks and compiles the messages of a set of errors in every locale.

use std::collections::BTreeSet;

use crate::compile::{CompileContext, MAX_DIAGNOSTICS, Selector, VariableUse, compile};
use crate::decompile;
pub use crate::diagnostic::without_repeats;
use crate::diagnostic::{Diagnostic, DiagnosticKind, closest, listed};
use crate::discover::LocaleFiles;
use crate::gaps::{self, Gap};
use crate::language::CATEGORIES;
use crate::packed::{Cell, MessagesBuilder};
use crate::parsed::{Member, ParsedLocales};
use crate::settings::Settings;

/// An error, as far as its messages are concerned.
#[derive(Clone, Debug, Default)]
pub struct ErrorSpec<'a> {
    /// What diagnostics call it.
    pub name: &'a str,
    /// Its message id, if it has one.
    pub key: Option<&'a str>,
    /// The names of its fields, by slot.
    pub variables: Vec<&'a str>,
    /// What is known of each field, by slot.
    pub fields: Vec<FieldUsage>,
    /// The application's functions that its messages call, once they are compiled.
    pub functions: BTreeSet<String>,
}

/// What messages may do with a field.
#[derive(Clone, Debug, Default)]
pub struct FieldUsage {
    /// Whether a translation may use it. The source locale's uses set this.
    pub is_param: bool,
    /// Whether it is a number, where that is known.
    pub is_number: Option<bool>,
    /// If that is not known and a message counts with it: what to report unless it is a number.
    pub if_not_a_number: Option<Diagnostic>,
    /// Whether it is a point in time, where that is known.
    pub is_instant: Option<bool>,
    /// If that is not known and `DATETIME()` takes it: what to report unless it is one.
    pub if_not_an_instant: Option<Diagnostic>,
}

impl FieldUsage {
    /// A field that no message has used yet.
    pub fn new(is_param: bool, is_number: Option<bool>) -> Self {
        Self { is_param, is_number, ..Self::default() }
    }
    /// Whether it is a number, or must be one for the build to pass.
    fn is_taken_as_number(&self) -> bool {
        self.is_number == Some(true) || self.if_not_a_number.is_some()
    }
}

impl<'a> ErrorSpec<'a> {
    /// An error with these fields, each under its variable's name.
    pub fn new(
        name: &'a str,
        key: Option<&'a str>,
        fields: impl Iterator<Item = (&'a str, FieldUsage)>,
    ) -> Self {
        let (variables, fields) = fields.unzip();
        Self { name, key, variables, fields, functions: BTreeSet::new() }
    }
    /// A built-in message or a rule's, which may use each of its variables in any way.
    pub fn of_rule(key: &'a str, variables: Vec<&'a str>) -> Self {
        Self::new(
            key,
            Some(key),
            variables.into_iter().map(|name| (name, FieldUsage::new(true, None))),
        )
    }
    /// Compiles one of its messages. Only the source locale can make a field a parameter.
    pub fn compile(
        &mut self,
        (parsed, locale, functions): (&ParsedLocales, usize, Option<&[String]>),
        member: Member<'_>,
        is_source: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<u8> {
        // The result borrows the names while the fields change, so they are put back afterwards.
        let variables = std::mem::take(&mut self.variables);
        let context = CompileContext { parsed, locale, variables: &variables, functions };
        let compiled = compile(context, member);
        diagnostics.extend(compiled.diagnostics);
        self.functions.extend(compiled.functions.into_iter().map(String::from));
        let locale = &parsed.locales[locale].name;
        for used in &compiled.uses {
            if let Some(slot) = used.slot
                && (is_source || self.fields[usize::from(slot)].is_param)
            {
                diagnostics.extend(self.note_use(used, usize::from(slot), locale));
            } else if !used.as_number {
                // A variable that is used as a number is listed twice, and reported once.
                diagnostics.push(self.not_a_parameter(used, &variables, locale, is_source));
            }
        }
        for used in &compiled.instants {
            diagnostics.extend(self.note_instant(used, locale));
        }
        if !compiled.by_name.is_empty() {
            diagnostics.extend(self.misnamed_forms(&compiled.by_name, locale));
        }
        let program = compiled.program;
        self.variables = variables;
        program
    }

    /// Makes the field a parameter, and checks that it is a number if it is used as one.
    fn note_use(
        &mut self,
        used: &VariableUse<'_>,
        slot: usize,
        locale: &str,
    ) -> Option<Diagnostic> {
        let field = &mut self.fields[slot];
        field.is_param = true;
        if !used.as_number || field.is_taken_as_number() {
            return None;
        }
        let problem = format!(
            "uses `${}` as a number, which that field of `{}` is not",
            used.name, self.name
        );
        let diagnostic = Diagnostic::in_locale(DiagnosticKind::NotANumber, locale, problem)
            .at(used.site.place());
        if field.is_number == Some(false) {
            return Some(
                diagnostic.help("plural variants and `NUMBER()` need a field of a number type"),
            );
        }
        field.if_not_a_number = Some(diagnostic);
        None
    }

    /// Checks that a parameter which `DATETIME()` takes is a point in time.
    fn note_instant(&mut self, used: &VariableUse<'_>, locale: &str) -> Option<Diagnostic> {
        let field = &mut self.fields[usize::from(used.slot?)];
        if !field.is_param || field.is_instant == Some(true) || field.if_not_an_instant.is_some() {
            return None;
        }
        let problem = format!(
            "uses `${}` as a point in time, which that field of `{}` is not",
            used.name, self.name
        );
        let help = "`DATETIME()` takes a `SystemTime`, or a type that converts into one, such as \
                    chrono's `DateTime`, jiff's `Timestamp` or time's `OffsetDateTime`";
        let diagnostic = Diagnostic::in_locale(DiagnosticKind::NotAnInstant, locale, problem);
        let diagnostic = diagnostic.at(used.site.place()).help(help);
        if field.is_instant == Some(false) || field.is_number.is_some() {
            return Some(diagnostic);
        }
        field.if_not_an_instant = Some(diagnostic);
        None
    }

    fn not_a_parameter(
        &self,
        used: &VariableUse<'_>,
        variables: &[&str],
        locale: &str,
        is_source: bool,
    ) -> Diagnostic {
        let mut known = Vec::new();
        for (name, field) in variables.iter().zip(&self.fields) {
            if is_source || field.is_param {
                known.push(*name);
            }
        }
        let help = if used.slot.is_some() {
            "the source locale does not use that field; \
             mark it `#[api_error(param)]` to let translations use it"
                .to_owned()
        } else if let Some(name) = closest(used.name, known.iter().copied()) {
            format!("did you mean `${name}`?")
        } else if known.is_empty() {
            format!("`{}` has no parameters", self.name)
        } else {
            format!("it has {}", listed(known.iter().map(|name| format!("${name}"))))
        };
        let problem = format!("uses `${}`, which is not a parameter of `{}`", used.name, self.name);
        let diagnostic = Diagnostic::in_locale(DiagnosticKind::UnknownVariable, locale, problem);
        diagnostic.at(used.site.place()).help(help)
    }

    /// A number matches no name but a plural form's, so it would always take the default.
    fn misnamed_forms(&self, selectors: &[Selector<'_>], locale: &str) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for selector in selectors {
            let Some(slot) = selector.used.slot else { continue };
            if !self.fields[usize::from(slot)].is_taken_as_number() {
                continue;
            }
            let name = selector.used.name;
            for (key, site) in selector.names().take(MAX_DIAGNOSTICS - diagnostics.len()) {
                let problem = format!(
                    "selects on the number `${name}` with `[{key}]`, which is not a plural form"
                );
                let forms = listed(CATEGORIES);
                let help = format!("the forms keep their English names in every language: {forms}");
                let diagnostic =
                    Diagnostic::in_locale(DiagnosticKind::NotAPluralForm, locale, problem);
                diagnostics.push(diagnostic.at(site.place()).help(help));
            }
        }
        diagnostics
    }

    /// Compiles a detail that is written in an attribute.
    pub fn compile_inline(
        &mut self,
        detail: &str,
        functions: &[String],
    ) -> Result<Vec<u8>, Vec<Diagnostic>> {
        let pattern = if detail.trim().is_empty() { r#"{""}"# } else { detail };
        let mut locale_files = LocaleFiles::default();
        locale_files.add("en", "", decompile::entry("detail", pattern));
        let mut parsed = ParsedLocales::new(&locale_files);
        parsed.locales[0].name = "detail".to_owned();
        let mut diagnostics = parsed.diagnostics.clone();
        if let Some(definition) = parsed.definition(0, "detail")
            && !definition.entry.attributes.is_empty()
        {
            let diagnostic = Diagnostic::new("a line of `detail` cannot start with `.`");
            diagnostics.push(diagnostic.help(r#"write `{"."}`"#));
        }
        let mut program = None;
        if let Some(member) = parsed.member(0, "detail", None) {
            program =
                Some(self.compile((&parsed, 0, Some(functions)), member, true, &mut diagnostics));
        }
        // The caller points at the attribute, which is all the place there is.
        let deferred = self
            .fields
            .iter_mut()
            .flat_map(|field| field.if_not_a_number.iter_mut().chain(&mut field.if_not_an_instant));
        for diagnostic in diagnostics.iter_mut().chain(deferred) {
            diagnostic.places.clear();
        }
        match program {
            Some(program) if diagnostics.is_empty() => Ok(program),
            _ => Err(diagnostics),
        }
    }
}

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
        let mut diagnostics = Vec::new();
        for &locale in &source_first {
            let context = (parsed, locale, Some(&settings.functions[..]));
            let is_source = locale == source;
            let [detail, title] = parsed.detail_and_title(locale, key);
            if let Some(member) = detail {
                let program = spec.compile(context, member, is_source, &mut diagnostics);
                row[locale].detail = builder.store(program);
            }
            if let Some(member) = title {
                let program = spec.compile(context, member, is_source, &mut diagnostics);
                row[locale].title = builder.store(program);
            }
            if let Some(lack) = gaps::lack(row[locale], row[source]) {
                gaps.push(Gap { spec: index, key, locale, lack });
            }
            // An empty translation is no gap to the build, but the caller's next language serves.
            if builder.is_left_empty(row[locale].detail, row[source].detail) {
                row[locale].detail = 0;
            }
            if builder.is_left_empty(row[locale].title, row[source].title) {
                row[locale].title = 0;
            }
            // With no source message there are no parameters to hold a translation against.
            if row[source] == Cell::default() {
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
