//! Checks and compiles the messages of a set of errors in every locale.

use crate::compile::{CompileContext, Compiled, MAX_DIAGNOSTICS, Selector, VariableUse, compile};
use crate::diagnostic::{Diagnostic, Place, closest, listed};
use crate::discover::LocaleFiles;
use crate::gaps::{self, Gap};
use crate::language::CATEGORIES;
use crate::packed::{Cell, MessagesBuilder};
use crate::parsed::{Member, ParsedLocales};
use crate::settings::Settings;

const NOT_A_PARAMETER: &str = "which is not a parameter of";

/// An error, as far as its messages are concerned.
#[derive(Clone, Debug, Default)]
pub struct ErrorSpec<'a> {
    /// What faults call it.
    pub name: &'a str,
    /// Its message id, if it has one.
    pub key: Option<&'a str>,
    /// The names of its fields, by slot.
    pub variables: Vec<&'a str>,
    /// What is known of each field, by slot.
    pub fields: Vec<FieldUsage>,
}

/// What messages may do with a field.
#[derive(Clone, Debug, Default)]
pub struct FieldUsage {
    /// Whether a translation may use it. The source locale's uses set this.
    pub is_param: bool,
    /// Whether it is a number, where that is known.
    pub is_number: Option<bool>,
    /// If that is not known: the diagnostic that its first use as a number is, unless it is one.
    pub if_not_a_number: Option<Diagnostic>,
}

impl ErrorSpec<'_> {
    /// Compiles one of its messages. Only the source locale can make a field a parameter.
    pub fn compile(
        &mut self,
        scope: (&ParsedLocales, usize, Option<&[String]>),
        member: Member<'_>,
        is_source: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<u8> {
        let (parsed, locale, functions) = scope;
        let variables = std::mem::take(&mut self.variables);
        let Compiled { program, uses, by_name, diagnostics: found, .. } =
            compile(CompileContext { parsed, locale, variables: &variables, functions }, member);
        diagnostics.extend(found);
        for used in &uses {
            diagnostics.extend(self.judge(
                used,
                &variables,
                &parsed.locales[locale].name,
                is_source,
            ));
        }
        if !by_name.is_empty() {
            diagnostics.extend(self.misnamed_forms(&by_name, &parsed.locales[locale].name));
        }
        self.variables = variables;
        program
    }

    /// A number matches no name but a plural form's, so it would always take the default.
    fn misnamed_forms(&self, selectors: &[Selector<'_>], locale: &str) -> Vec<Diagnostic> {
        let is_number = |selector: &&Selector<'_>| {
            let field = selector.used.slot.map(|slot| &self.fields[usize::from(slot)]);
            field.is_some_and(|field| {
                field.is_number == Some(true) || field.if_not_a_number.is_some()
            })
        };
        let diagnostics = selectors.iter().filter(is_number).flat_map(|selector| {
            selector.names().map(move |(key, site)| {
                let message = format!(
                    "`{locale}` selects on the number `${}` with `[{key}]`, which is not a plural form",
                    selector.used.name
                );
                let help = format!(
                    "the forms keep their English names in every language: {}",
                    listed(CATEGORIES)
                );
                Diagnostic::new(message).at(site.place()).help(help)
            })
        });
        diagnostics.take(MAX_DIAGNOSTICS).collect()
    }

    fn judge(
        &mut self,
        used: &VariableUse<'_>,
        variables: &[&str],
        locale: &str,
        is_source: bool,
    ) -> Option<Diagnostic> {
        let field =
            used.slot.map(usize::from).filter(|slot| is_source || self.fields[*slot].is_param);
        let Some(field) = field.map(|slot| &mut self.fields[slot]) else {
            return (!used.as_number)
                .then(|| self.not_a_parameter(used, variables, locale, is_source));
        };
        field.is_param = true;
        if !used.as_number || field.is_number == Some(true) || field.if_not_a_number.is_some() {
            return None;
        }
        let message = format!(
            "`{locale}` uses `${}` as a number, which that field of `{}` is not",
            used.name, self.name
        );
        let diagnostic = Diagnostic::new(message).at(used.site.place());
        if field.is_number == Some(false) {
            return Some(
                diagnostic.help("plural variants and `NUMBER()` need a field of a number type"),
            );
        }
        field.if_not_a_number = Some(diagnostic);
        None
    }

    fn not_a_parameter(
        &self,
        used: &VariableUse<'_>,
        variables: &[&str],
        locale: &str,
        is_source: bool,
    ) -> Diagnostic {
        let known: Vec<&str> = variables
            .iter()
            .zip(&self.fields)
            .filter(|(_, field)| is_source || field.is_param)
            .map(|(name, _)| *name)
            .collect();
        let help = match closest(used.name, known.iter().copied()) {
            _ if used.slot.is_some() => "the source locale does not use that field; mark it `#[api_error(param)]` to let translations use it".to_owned(),
            Some(name) => format!("did you mean `${name}`?"),
            None if known.is_empty() => format!("`{}` has no parameters", self.name),
            None => format!("it has {}", listed(known.iter().map(|name| format!("${name}")))),
        };
        let message =
            format!("`{locale}` uses `${}`, {NOT_A_PARAMETER} `{}`", used.name, self.name);
        Diagnostic::new(message).at(used.site.place()).help(help)
    }

    /// Compiles a detail that is written in an attribute.
    pub fn compile_inline(
        &mut self,
        detail: &str,
        functions: &[String],
    ) -> Result<Vec<u8>, Vec<Diagnostic>> {
        let mut locale_files = LocaleFiles::default();
        locale_files.add(
            "en",
            "",
            crate::decompile::entry(
                "detail",
                if detail.trim().is_empty() { r#"{""}"# } else { detail },
            ),
        );
        let mut parsed = ParsedLocales::new(&locale_files);
        parsed.locales[0].name = "detail".to_owned();
        let mut diagnostics = parsed.diagnostics.clone();
        let member = parsed.member(0, "detail", None);
        if parsed
            .definition(0, "detail")
            .is_some_and(|definition| !definition.entry.attributes.is_empty())
        {
            diagnostics.push(
                Diagnostic::new("a line of `detail` cannot start with `.`")
                    .help(r#"write `{"."}`"#),
            );
        }
        let program = member.map(|member| {
            self.compile((&parsed, 0, Some(functions)), member, true, &mut diagnostics)
        });
        // The caller points at the attribute, which is all the place there is.
        let demands = self.fields.iter_mut().filter_map(|field| field.if_not_a_number.as_mut());
        diagnostics.iter_mut().chain(demands).for_each(|diagnostic| diagnostic.places.clear());
        program.filter(|_| diagnostics.is_empty()).ok_or(diagnostics)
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
        let mut diagnostics = Vec::new();
        for &locale in if spec.key.is_some() { &source_first[..] } else { &[] } {
            let key = spec.key.unwrap_or_default();
            let scope = (parsed, locale, Some(&settings.functions[..]));
            let [detail, title] = parsed.detail_and_title(locale, key);
            if let Some(member) = detail {
                row[locale].detail =
                    builder.store(spec.compile(scope, member, locale == source, &mut diagnostics));
            }
            if let Some(member) = title {
                row[locale].title =
                    builder.store(spec.compile(scope, member, locale == source, &mut diagnostics));
            }
            if let Some(lack) = gaps::lack(row[locale], row[source]) {
                gaps.push(Gap { spec: index, key, locale, lack });
            }
            // With no source message there are no parameters to hold a translation against.
            if row[source] == Cell::default() {
                spec.fields.iter_mut().for_each(|field| field.is_param = true);
            }
        }
        checked
            .diagnostics
            .extend(without_repeats(diagnostics).into_iter().map(|diagnostic| (index, diagnostic)));
        checked.rows.push(row);
    }
    let keys: Vec<&str> = specs.iter().filter_map(|spec| spec.key).collect();
    checked.diagnostics.extend(gaps::report(parsed, source, settings, gaps, &keys));
    checked
}

/// Whether the diagnostic is that this locale uses a variable that its error does not have.
pub fn is_unknown_variable(diagnostic: &Diagnostic, locale: &str) -> bool {
    diagnostic.message.starts_with(&format!("`{locale}` uses `$"))
        && diagnostic.message.contains(NOT_A_PARAMETER)
}

/// Drops the diagnostics that a regional locale has only because it inherits a faulty message.
pub fn without_repeats(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut seen = std::collections::HashSet::new();
    let identity = |diagnostic: &Diagnostic| {
        let places: Vec<String> = diagnostic.places.iter().map(Place::to_string).collect();
        (places, diagnostic.message.split_once("` ").map_or("", |(_, rest)| rest).to_owned())
    };
    diagnostics
        .into_iter()
        .filter(|diagnostic| diagnostic.places.is_empty() || seen.insert(identity(diagnostic)))
        .collect()
}
