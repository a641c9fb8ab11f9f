//! Decides which library a set of files was written for.
//!
//! Each file allows the dialects that it shows, or all if it shows none. The set has the one that
//! every file allows.

use std::collections::{BTreeMap, HashSet};

use error_locale::diagnostic::Diagnostic;
use error_locale::language::{Plurals, Tag};
use error_locale::source::Site;

use super::signs::{Sign, Signs};
use super::{Part, paths};
use crate::import::Dialect::{self, *};
use crate::import::counts::is_among;
use crate::import::syntax::Syntax;

/// The languages that write a percent sign before its number.
const PERCENT_FIRST: &str = "eu ku tr";

/// Each dialect with the first place that shows it.
type Shown<'a> = BTreeMap<Dialect, Site<'a>>;

pub(super) fn decide(
    parts: &mut [Part<'_>],
    source: Tag,
    from: Option<Dialect>,
) -> Result<(), Diagnostic> {
    // Where every file's name has a dialect, `--from` can only be meant for them.
    let is_overruled = from.is_some() && parts.iter().all(|part| by_name(part).is_some());
    let (mut properties, mut others) = (Vec::new(), Vec::new());
    for part in parts {
        match (by_name(part).filter(|_| !is_overruled).or(from), part.syntax) {
            (Some(dialect), _) => part.dialect = dialect,
            (None, Syntax::Properties) => properties.push(part),
            (None, _) => others.push(part),
        }
    }
    for mut family in [properties, others] {
        let dialect = of_family(&family, source)?;
        family.iter_mut().for_each(|part| part.dialect = dialect);
    }
    Ok(())
}

fn by_name(part: &Part<'_>) -> Option<Dialect> {
    let name = paths::file_name(part.path());
    let is_extension = part.path().rsplit(['/', '\\']).nth(2) == Some("_locales");
    match part.syntax {
        Syntax::Properties => name.contains("ValidationMessages").then_some(BeanValidation),
        _ if name.ends_with(".arb") => Some(Arb),
        _ => (is_extension && name == "messages.json").then_some(Chrome),
    }
}

fn of_family(parts: &[&mut Part<'_>], source: Tag) -> Result<Dialect, Diagnostic> {
    let mut files = Vec::new();
    for part in parts {
        let mut signs = Signs::default();
        signs.gather(&part.tree);
        files.push((&**part, signs));
    }
    let percentages: HashSet<&String> =
        files.iter().flat_map(|(_, signs)| &signs.percentages).collect();
    let (mut shown, mut hinted) = (Shown::new(), Shown::new());
    let mut allowed: Option<Vec<Dialect>> = None;
    for (part, signs) in &files {
        let (own, hints) = read(part, signs, &percentages);
        if !own.is_empty() {
            allowed
                .get_or_insert_with(|| own.keys().copied().collect())
                .retain(|one| own.contains_key(one));
        }
        own.into_iter().for_each(|(dialect, site)| _ = shown.entry(dialect).or_insert(site));
        hints.into_iter().for_each(|(dialect, site)| _ = hinted.entry(dialect).or_insert(site));
    }
    let has = |test: &dyn Fn(&Part<'_>) -> bool| parts.iter().any(|part| test(part));
    let sources = || files.iter().filter(|(part, _)| part.tag == source).map(|(_, signs)| signs);
    let in_source = |sign| sources().find_map(|signs| signs.first.get(&sign).copied());
    let has_one_form = Plurals::cardinal(source).categories().count() == 1;
    let usual = match () {
        () if has(&|part| part.syntax == Syntax::Properties) => Properties,
        () if has(&|part| part.syntax == Syntax::Yaml) => Rails,
        () if has_one_form && in_source(Sign::OtherSuffix).is_some() => I18next,
        () => Plain,
    };
    let first = |sign| files.iter().find_map(|(_, signs)| signs.first.get(&sign).copied());
    let dialect = match allowed.as_deref() {
        Some([dialect]) => *dialect,
        Some(_) => return Err(two_readings(&shown, None)),
        None if hinted.keys().all(|dialect| *dialect == usual) => usual,
        None => return Err(two_readings(&hinted, Some(usual))),
    };
    match dialect {
        Rails if has(&|part| part.declared == Some(RustI18n)) => Ok(RustI18n),
        // The source's only placeholders would be text.
        Rails if sources().all(|signs| signs.after_percent.is_empty()) => {
            match in_source(Sign::Named) {
                Some(site) => Err(two_readings(&Shown::from([(Icu, site)]), Some(Rails))),
                None => Ok(Rails),
            }
        }
        Icu if has(&|part| part.declared == Some(Arb)) => Ok(Arb),
        // Many libraries write `{name}`, and to most `'{name}'` is a value in quotes.
        Icu if first(Sign::IcuOnly).is_none() => match first(Sign::QuotedBrace) {
            Some(site) => Err(two_readings(&Shown::from([(Icu, site)]), Some(Arb))),
            None => Ok(Icu),
        },
        _ => Ok(dialect),
    }
}

/// The dialects that a file shows, and those under which it would only read otherwise.
fn read<'a>(
    part: &Part<'a>,
    signs: &Signs<'a>,
    percentages: &HashSet<&String>,
) -> (Shown<'a>, Shown<'a>) {
    let (mut shown, mut hinted) = (Shown::new(), Shown::new());
    let is_yaml = part.syntax == Syntax::Yaml;
    if part.syntax != Syntax::Properties {
        let may_be_percent = is_among(part.tag, PERCENT_FIRST)
            && (!is_yaml || signs.first.contains_key(&Sign::Named));
        for (name, site) in &signs.after_percent {
            if may_be_percent || percentages.contains(name) {
                hinted.extend([(Rails, *site), (Icu, *site)]);
            } else {
                shown.entry(Rails).or_insert(*site);
            }
        }
    }
    for (sign, site) in &signs.first {
        let (dialect, is_shown) = match (sign, part.syntax) {
            (Sign::IcuOnly, _) => (Icu, true),
            (Sign::Numbered, Syntax::Properties) => (Properties, true),
            (Sign::Named | Sign::BeanOnly, Syntax::Properties) => {
                (if signs.first.contains_key(&Sign::IcuOnly) { Icu } else { BeanValidation }, true)
            }
            (_, Syntax::Properties) | (Sign::BeanOnly, _) => continue,
            (Sign::RailsOnly, _) => (Rails, true),
            // YAML is Rails's own syntax, where braces are often text.
            (Sign::DoubleBraces, _) => (I18next, !is_yaml || !shown.contains_key(&Rails)),
            (Sign::OtherSuffix, _) => continue,
            (Sign::PluralSuffix, _) => (I18next, !is_yaml),
            (Sign::Named | Sign::Numbered, _) => {
                (Icu, !is_yaml && !signs.first.contains_key(&Sign::ChromeOnly))
            }
            (Sign::QuotedBrace | Sign::TwoApostrophes, _) => (Icu, false),
            (Sign::ChromeOnly, _) => (Chrome, true),
            (Sign::Dollars, _) => {
                let has_its_name = paths::file_name(part.path()) == "messages.json";
                (Chrome, has_its_name && signs.first.contains_key(&Sign::Named))
            }
        };
        (if is_shown { &mut shown } else { &mut hinted }).entry(dialect).or_insert(*site);
    }
    match part.declared {
        Some(RustI18n) => shown = Shown::from([(Rails, part.tree.site)]),
        Some(_) => shown = Shown::from([(Icu, part.tree.site)]),
        None => {}
    }
    (shown, hinted)
}

fn two_readings(shown: &Shown<'_>, also: Option<Dialect>) -> Diagnostic {
    let also = also.filter(|dialect| !shown.contains_key(dialect));
    let names: Vec<String> = shown.keys().copied().chain(also).map(Dialect::name).collect();
    let message = format!(
        "these files can be read as `{}`, which give different texts",
        names.join("` or as `")
    );
    let mut diagnostic = Diagnostic::new(message);
    diagnostic.places = shown.values().map(|site| site.place()).collect();
    diagnostic.places.dedup();
    diagnostic.help(format!("pass `--from {}`", names.join("` or `--from ")))
}
