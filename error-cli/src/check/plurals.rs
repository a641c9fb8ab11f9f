//! Holds plural selectors against the forms that their language has.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use error_locale::compile::{Compiled, PluralSelect};
use error_locale::diagnostic::{Diagnostic, listed};
use error_locale::language::{Category, Plurals};
use error_locale::number_options::NumberOptions;
use error_locale::parsed::{Definition, Locale};
use error_locale::syntax::ast::{Element, Expression, Pattern, Variant};

use crate::finding::{Finding, Severity};

/// A form is needed if a whole number up to this takes it. French `many`, for millions, is not.
const LARGEST_EVERYDAY: u128 = 200;

pub(super) struct Forms<'a> {
    locale: &'a Locale,
    /// Whether a catalog has told the `ApiValue`s from the numbers.
    knows_types: bool,
    /// Cardinal, then ordinal.
    rules: [OnceCell<Rules>; 2],
}

struct Rules {
    plurals: Plurals,
    /// The everyday numbers that take each form.
    numbers: BTreeMap<Category, Vec<u128>>,
}

impl<'a> Forms<'a> {
    pub(super) fn of(locale: &'a Locale, knows_types: bool) -> Self {
        Self { locale, knows_types, rules: Default::default() }
    }

    fn rules(&self, is_ordinal: bool) -> &Rules {
        self.rules[usize::from(is_ordinal)].get_or_init(|| {
            let load = if is_ordinal { Plurals::ordinal } else { Plurals::cardinal };
            let plurals = load(self.locale.tag);
            let mut numbers: BTreeMap<Category, Vec<u128>> = BTreeMap::new();
            for number in 0..=LARGEST_EVERYDAY {
                numbers.entry(plurals.of_integer(number)).or_default().push(number);
            }
            Rules { plurals, numbers }
        })
    }

    pub(super) fn check(
        &self,
        definition: Definition<'_>,
        own: &[Compiled<'_>],
        original: &[Compiled<'_>],
    ) -> Vec<Finding> {
        let key = definition.id();
        let source_counts = selectors(original).any(counts);
        let mut findings = Vec::new();
        let written_here = own.iter().flat_map(|member| {
            // A message that this one refers to answers for its own selectors; a term cannot.
            let only_terms = member.reached.iter().all(|id| id.starts_with('-'));
            member.plurals.iter().filter(move |selector| only_terms || holds(definition, selector))
        });
        for selector in written_here.filter(|selector| source_counts || counts(selector)) {
            let first = findings.len();
            if self.rules(selector.ordinal).plurals.is_assumed() {
                findings.extend(self.assumed(key, selector));
            } else {
                findings.extend(self.missing(key, selector));
                findings.extend(self.uncounted(definition, selector));
            }
            findings.extend(self.unreachable(key, selector));
            findings.extend(self.unused(key, selector));
            if !self.knows_types && selector.options.is_none() && selector.numbers.is_empty() {
                let name = selector.written.used.name;
                for finding in &mut findings[first..] {
                    let help = format!(
                        "if `${name}` is an `ApiValue`, pass `--catalog`, which has its names"
                    );
                    finding.diagnostic.help.push(help);
                }
            }
        }
        if source_counts && selectors(own).next().is_none() {
            findings.extend(self.unselected(definition));
        }
        findings
    }

    fn missing(&self, key: &str, selector: &PluralSelect<'_>) -> Option<Finding> {
        let exact: Vec<f64> = selector.numbers.iter().filter_map(|key| key.parse().ok()).collect();
        let has = |form: Category| {
            selector.categories.iter().any(|(own, _)| *own == form)
                || (form == Category::OTHER && selector.default.is_none())
        };
        let missing: Vec<(&str, u128)> = (self.rules(selector.ordinal).numbers.iter())
            .filter(|(form, _)| !has(**form))
            .filter_map(|(form, numbers)| {
                let unserved = numbers.iter().find(|number| !exact.contains(&(**number as f64)))?;
                Some((form.name(), *unserved))
            })
            .collect();
        let names = missing.iter().map(|(name, _)| *name);
        (!missing.is_empty()).then(|| {
            let examples: Vec<String> =
                missing.iter().map(|(name, number)| format!("{number} takes `{name}`")).collect();
            let message = format!(
                "`{}` has no variant for {} in `{key}`",
                self.locale.name,
                listed(names.clone())
            );
            let diagnostic = Diagnostic::new(message).at(selector.site.place());
            let diagnostic =
                diagnostic.help(format!("in this language, {}", examples.join(" and ")));
            // A selector that only picks out exact numbers may word the rest so that it needs no forms.
            let names_a_form = selector.categories.iter().any(|(form, _)| *form != Category::OTHER);
            let severity = if names_a_form { Severity::Warning } else { Severity::Note };
            Finding::new(severity, "missing_plural_form", diagnostic).naming(names)
        })
    }

    fn unused(&self, key: &str, selector: &PluralSelect<'_>) -> Option<Finding> {
        let forms: Vec<Category> = self.rules(selector.ordinal).plurals.categories().collect();
        let unused: Vec<_> =
            selector.categories.iter().filter(|(form, _)| !forms.contains(form)).collect();
        let (_, site) = unused.first()?;
        let names = unused.iter().map(|(form, _)| form.name());
        let message = format!(
            "no number takes {} in `{}`, but `{key}` has a variant for it",
            listed(names.clone()),
            self.locale.name
        );
        let help = format!(
            "the language has {}; for one exact number, write it as in `[1]`",
            listed(forms.iter().map(|form| form.name()))
        );
        let diagnostic = Diagnostic::new(message).at(site.place()).help(help);
        Some(Finding::new(Severity::Warning, "unused_plural_form", diagnostic).naming(names))
    }

    /// The first variant that matches is taken, however exact a later one is.
    fn unreachable(&self, key: &str, selector: &PluralSelect<'_>) -> Vec<Finding> {
        // Shown digits change the form: in English `1.0` is not `one`.
        let options = selector.options.unwrap_or_default();
        let digits =
            |options: NumberOptions| (options.fraction_digits(), options.significant_digits());
        if digits(options) != digits(NumberOptions::default()) {
            return Vec::new();
        }
        let (plurals, written) = (&self.rules(selector.ordinal).plurals, selector.written);
        let findings = written.variants.iter().filter_map(|variant| {
            let (number, site) = written.key(variant);
            let form = match number.trim_start_matches('-').parse() {
                Ok(magnitude) => plurals.of_integer(magnitude),
                Err(_) if number.ends_with('0') => return None,
                Err(_) => plurals.of_decimal(&number.parse().ok()?),
            };
            // A default is still reached by the numbers that nothing matches.
            let mut earlier =
                selector.categories.iter().filter(|(_, own)| own.offset < site.offset);
            earlier.find(|(own, _)| *own == form && !variant.is_default)?;
            let (locale, form) = (&self.locale.name, form.name());
            let message = format!(
                "`{locale}` never reaches `[{number}]` in `{key}`: `[{form}]` matches it first"
            );
            let help = format!("move `[{number}]` above `[{form}]`");
            let diagnostic = Diagnostic::new(message).at(site.place()).help(help);
            Some(
                Finding::new(Severity::Warning, "unreachable_variant", diagnostic).naming([number]),
            )
        });
        findings.collect()
    }

    /// "One file" is wrong for 21 in Russian. A text may do without the number, so this is a note.
    fn uncounted(
        &self,
        definition: Definition<'_>,
        selector: &PluralSelect<'_>,
    ) -> Option<Finding> {
        let written = selector.written;
        let one = written.variants.iter().find(|variant| written.key(variant).0 == "one")?;
        let is_exact = |number: u128| selector.numbers.iter().any(|key| key.parse() == Ok(number));
        let numbers = self.rules(selector.ordinal).numbers.get(&Category::named("one")?)?;
        let example = numbers
            .iter()
            .filter(|number| **number > 0)
            .skip(1)
            .find(|number| !is_exact(**number))?;
        let members = definition.members().filter(|member| member.name.start < one.key.start);
        let member = members.last().filter(|_| holds(definition, selector))?;
        (!prints(member.pattern, selector, one)).then(|| {
            let (locale, key, name) = (&self.locale.name, definition.id(), written.used.name);
            let message = format!(
                "`{locale}` leaves `${name}` out of `[one]` in `{key}`, which {example} takes too"
            );
            let help =
                format!("write `{{ ${name} }}` in it; a text for 1 alone goes in `[1]`, above it");
            let diagnostic = Diagnostic::new(message).at(written.key(one).1.place()).help(help);
            Finding::new(Severity::Note, "one_without_count", diagnostic).naming([name])
        })
    }

    fn assumed(&self, key: &str, selector: &PluralSelect<'_>) -> Option<Finding> {
        let one = Category::named("one");
        let (form, site) = selector.categories.iter().find(|(form, _)| Some(*form) == one)?;
        let message = format!(
            "no plural rules are known for `{}`, so `{key}` counts as English does",
            self.locale.name
        );
        let diagnostic = Diagnostic::new(message)
            .at(site.place())
            .help("`one` is taken for 1, and `other` for the rest");
        Some(Finding::new(Severity::Note, "assumed_plural_rules", diagnostic).naming([form.name()]))
    }

    /// A translator can word a count so that it needs no forms, so this is only a note.
    fn unselected(&self, definition: Definition<'_>) -> Option<Finding> {
        let rules = self.rules(false);
        (rules.numbers.len() > 1 && !rules.plurals.is_assumed()).then(|| {
            let message = format!(
                "`{}` has one text for `{}`, where the source has plural forms",
                self.locale.name,
                definition.id()
            );
            let help = format!(
                "the language has {}",
                listed(rules.numbers.keys().map(|form| form.name()))
            );
            let diagnostic = Diagnostic::new(message).at(definition.site().place()).help(help);
            Finding::new(Severity::Note, "no_plural_selector", diagnostic)
        })
    }
}

fn selectors<'a>(members: &'a [Compiled<'a>]) -> impl Iterator<Item = &'a PluralSelect<'a>> {
    members.iter().flat_map(|member| &member.plurals)
}

/// Whether a text may print the selector's variable when the selector takes this variant.
fn prints(pattern: &Pattern, selector: &PluralSelect<'_>, taken: &Variant) -> bool {
    fn within(expression: &Expression, selector: &PluralSelect<'_>, taken: &Variant) -> bool {
        let written = selector.written;
        match expression {
            Expression::String(_) | Expression::Number(_) => false,
            Expression::Variable(name) => written.file.text(*name) == written.used.name,
            // Another message may print it; a term cannot see it.
            Expression::Reference(reference) => !written.file.text(reference.id).starts_with('-'),
            Expression::Call(_, arguments) => {
                arguments.iter().any(|argument| within(&argument.value, selector, taken))
            }
            Expression::Select(_, variants) if std::ptr::eq(&variants[..], written.variants) => {
                prints(&taken.value, selector, taken)
            }
            Expression::Select(_, variants) => {
                variants.iter().any(|variant| prints(&variant.value, selector, taken))
            }
            Expression::Nested(inner) => within(inner, selector, taken),
        }
    }
    pattern.iter().any(
        |element| matches!(element, Element::Placeable(inner) if within(inner, selector, taken)),
    )
}

fn holds(definition: Definition<'_>, selector: &PluralSelect<'_>) -> bool {
    let (span, site) = (definition.entry.span, selector.site);
    std::ptr::eq(site.source, &definition.file.source)
        && (span.start..span.end).contains(&site.offset)
}

/// A selector with `other` alone may as well choose by text.
fn counts(selector: &PluralSelect<'_>) -> bool {
    !selector.numbers.is_empty()
        || selector.categories.iter().any(|(form, _)| *form != Category::OTHER)
}
