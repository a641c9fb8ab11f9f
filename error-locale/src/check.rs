//! Checks and compiles the messages of a set of errors in every locale.

use crate::compile::{Compiled, MAX_FAULTS, Scope, Selector, Use, compile};
use crate::discover::Found;
use crate::fault::{Fault, Place, closest, listed};
use crate::gaps::{self, Gap};
use crate::language::CATEGORIES;
use crate::library::{Library, Member};
use crate::packed::{Cell, MessagesBuilder};
use crate::settings::Settings;

const NOT_A_PARAMETER: &str = "which is not a parameter of";

/// An error, as far as its messages are concerned.
#[derive(Clone, Debug, Default)]
pub struct Subject<'a> {
    /// What faults call it.
    pub name: &'a str,
    /// Its message id, if it has one.
    pub key: Option<&'a str>,
    /// The names of its fields, by slot.
    pub variables: Vec<&'a str>,
    /// What is known of each field, by slot.
    pub fields: Vec<Usage>,
}

/// What messages may do with a field.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// Whether a translation may use it. The source locale's uses set this.
    pub is_param: bool,
    /// Whether it is a number, where that is known.
    pub is_number: Option<bool>,
    /// If that is not known: the fault that its first use as a number is, unless it is one.
    pub number_demand: Option<Fault>,
}

impl Subject<'_> {
    /// Compiles one of its messages. Only the source locale can make a field a parameter.
    pub fn compile(
        &mut self,
        scope: (&Library, usize, Option<&[String]>),
        member: Member<'_>,
        is_source: bool,
        faults: &mut Vec<Fault>,
    ) -> Vec<u8> {
        let (library, locale, functions) = scope;
        let variables = std::mem::take(&mut self.variables);
        let Compiled { program, uses, by_name, faults: found, .. } =
            compile(Scope { library, locale, variables: &variables, functions }, member);
        faults.extend(found);
        for used in &uses {
            faults.extend(self.judge(used, &variables, &library.locales[locale].name, is_source));
        }
        if !by_name.is_empty() {
            faults.extend(self.misnamed_forms(&by_name, &library.locales[locale].name));
        }
        self.variables = variables;
        program
    }

    /// A number matches no name but a plural form's, so it would always take the default.
    fn misnamed_forms(&self, selectors: &[Selector<'_>], locale: &str) -> Vec<Fault> {
        let is_number = |selector: &&Selector<'_>| {
            let field = selector.used.slot.map(|slot| &self.fields[usize::from(slot)]);
            field
                .is_some_and(|field| field.is_number == Some(true) || field.number_demand.is_some())
        };
        let faults = selectors.iter().filter(is_number).flat_map(|selector| {
            selector.names().map(move |(key, site)| {
                let message = format!(
                    "`{locale}` selects on the number `${}` with `[{key}]`, which is not a plural form",
                    selector.used.name
                );
                let help = format!(
                    "the forms keep their English names in every language: {}",
                    listed(CATEGORIES)
                );
                Fault::new(message).at(site.place()).help(help)
            })
        });
        faults.take(MAX_FAULTS).collect()
    }

    fn judge(
        &mut self,
        used: &Use<'_>,
        variables: &[&str],
        locale: &str,
        is_source: bool,
    ) -> Option<Fault> {
        let field =
            used.slot.map(usize::from).filter(|slot| is_source || self.fields[*slot].is_param);
        let Some(field) = field.map(|slot| &mut self.fields[slot]) else {
            return (!used.as_number)
                .then(|| self.not_a_parameter(used, variables, locale, is_source));
        };
        field.is_param = true;
        if !used.as_number || field.is_number == Some(true) || field.number_demand.is_some() {
            return None;
        }
        let message = format!(
            "`{locale}` uses `${}` as a number, which that field of `{}` is not",
            used.name, self.name
        );
        let fault = Fault::new(message).at(used.site.place());
        if field.is_number == Some(false) {
            return Some(
                fault.help("plural variants and `NUMBER()` need a field of a number type"),
            );
        }
        field.number_demand = Some(fault);
        None
    }

    fn not_a_parameter(
        &self,
        used: &Use<'_>,
        variables: &[&str],
        locale: &str,
        is_source: bool,
    ) -> Fault {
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
        Fault::new(message).at(used.site.place()).help(help)
    }

    /// Compiles a detail that is written in an attribute.
    pub fn compile_inline(
        &mut self,
        detail: &str,
        functions: &[String],
    ) -> Result<Vec<u8>, Vec<Fault>> {
        let mut found = Found::default();
        found.add(
            "en",
            "",
            crate::decompile::entry(
                "detail",
                if detail.trim().is_empty() { r#"{""}"# } else { detail },
            ),
        );
        let mut library = Library::new(&found);
        library.locales[0].name = "detail".to_owned();
        let mut faults = library.faults.clone();
        let member = library.member(0, "detail", None);
        if library
            .definition(0, "detail")
            .is_some_and(|definition| !definition.entry.attributes.is_empty())
        {
            faults.push(
                Fault::new("a line of `detail` cannot start with `.`").help(r#"write `{"."}`"#),
            );
        }
        let program = member
            .map(|member| self.compile((&library, 0, Some(functions)), member, true, &mut faults));
        // The caller points at the attribute, which is all the place there is.
        let demands = self.fields.iter_mut().filter_map(|field| field.number_demand.as_mut());
        faults.iter_mut().chain(demands).for_each(|fault| fault.places.clear());
        program.filter(|_| faults.is_empty()).ok_or(faults)
    }
}

/// The result of [`check`].
#[derive(Debug, Default)]
pub struct Checked {
    /// For each subject, a cell for each locale.
    pub rows: Vec<Vec<Cell>>,
    /// Each fault, with the index of the subject to report it at.
    pub faults: Vec<(usize, Fault)>,
}

/// Checks every subject that has a key in every locale, and stores the programs in `builder`.
///
/// The library's own faults are the caller's to report.
pub fn check(
    library: &Library,
    source: usize,
    settings: &Settings,
    subjects: &mut [Subject<'_>],
    builder: &mut MessagesBuilder,
) -> Checked {
    let mut checked = Checked::default();
    let mut gaps = Vec::new();
    let translations = (0..library.locales.len()).filter(|locale| *locale != source);
    let source_first: Vec<usize> = std::iter::once(source).chain(translations).collect();
    for (index, subject) in subjects.iter_mut().enumerate() {
        let mut row = vec![Cell::default(); library.locales.len()];
        let mut faults = Vec::new();
        for &locale in if subject.key.is_some() { &source_first[..] } else { &[] } {
            let key = subject.key.unwrap_or_default();
            let scope = (library, locale, Some(&settings.functions[..]));
            let [detail, title] = library.detail_and_title(locale, key);
            if let Some(member) = detail {
                row[locale].detail =
                    builder.store(subject.compile(scope, member, locale == source, &mut faults));
            }
            if let Some(member) = title {
                row[locale].title =
                    builder.store(subject.compile(scope, member, locale == source, &mut faults));
            }
            if let Some(lack) = gaps::lack(row[locale], row[source]) {
                gaps.push(Gap { subject: index, key, locale, lack });
            }
            // With no source message there are no parameters to hold a translation against.
            if row[source] == Cell::default() {
                subject.fields.iter_mut().for_each(|field| field.is_param = true);
            }
        }
        checked.faults.extend(without_repeats(faults).into_iter().map(|fault| (index, fault)));
        checked.rows.push(row);
    }
    let keys: Vec<&str> = subjects.iter().filter_map(|subject| subject.key).collect();
    checked.faults.extend(gaps::report(library, source, settings, gaps, &keys));
    checked
}

/// Whether the fault is that this locale uses a variable that its subject does not have.
pub fn is_unknown_variable(fault: &Fault, locale: &str) -> bool {
    fault.message.starts_with(&format!("`{locale}` uses `$"))
        && fault.message.contains(NOT_A_PARAMETER)
}

/// Drops the faults that a regional locale has only because it inherits a faulty message.
pub fn without_repeats(faults: Vec<Fault>) -> Vec<Fault> {
    let mut seen = std::collections::HashSet::new();
    let identity = |fault: &Fault| {
        let places: Vec<String> = fault.places.iter().map(Place::to_string).collect();
        (places, fault.message.split_once("` ").map_or("", |(_, rest)| rest).to_owned())
    };
    faults
        .into_iter()
        .filter(|fault| fault.places.is_empty() || seen.insert(identity(fault)))
        .collect()
}
