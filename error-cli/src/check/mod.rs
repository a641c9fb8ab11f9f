//! `check`: what is wrong with a folder of locales, found without building anything.

mod features;
mod gaps;
mod keys;
mod plurals;
mod project;
mod report;
mod text;
mod upkeep;

use std::collections::HashSet;

use error_catalog::Document;
use error_locale::builtins::Builtin;
use error_locale::compile::{CompileContext, Compiled, compile};
use error_locale::diagnostic::Diagnostic;
use error_locale::packed::program::Program;
use error_locale::parsed::{Member, ParsedLocales};
use error_locale::settings::Settings;

use self::keys::Keys;
use self::report::Report;
use crate::args::Check;
use crate::finding::{Finding, Severity, outcome};
use crate::ledger::Ledger;
use crate::{Outcome, workspace};

/// What is checked, and what it is checked against.
struct Project {
    parsed: ParsedLocales,
    settings: Settings,
    /// The source locale's index among the parsed locales.
    source: usize,
    catalog: Option<Document>,
    broken_links: Vec<Diagnostic>,
    /// Why Cargo would not see a new locale, if a crate is checked.
    build_script_fault: Option<Diagnostic>,
    /// The functions whose features the build lacks.
    disabled: Vec<Builtin>,
}

impl Project {
    fn name(&self, locale: usize) -> &str {
        &self.parsed.locales[locale].name
    }

    fn compile<'a>(&'a self, locale: usize, member: Member<'a>) -> Compiled<'a> {
        let functions = Some(&self.settings.functions[..]);
        let context = CompileContext { parsed: &self.parsed, locale, variables: &[], functions };
        let mut compiled = compile(context, member);
        features::report(&self.disabled, self.name(locale), &mut compiled);
        compiled
    }

    /// The ids that a locale's entries refer to.
    fn referred_to(&self, locale: usize) -> HashSet<&str> {
        let members = self.parsed.locales[locale].definitions().flat_map(|entry| entry.members());
        members.flat_map(|member| self.compile(locale, member).reached).collect()
    }

    /// Whether a translation's value or attribute is blank, where the source's has text.
    fn is_left_empty(&self, locale: usize, key: &str, attribute: Option<&str>) -> bool {
        let is_blank = |locale: usize| {
            let compiled = self.compile(locale, self.parsed.member(locale, key, attribute)?);
            Some(
                compiled.diagnostics.is_empty()
                    && !compiled.reaches_stand_in
                    && Program(&compiled.program).is_blank(),
            )
        };
        is_blank(locale) == Some(true) && is_blank(self.source) == Some(false)
    }

    /// Whether a translation is one selector with a blank variant, where the source always has text.
    fn has_empty_variant(&self, locale: usize, key: &str, attribute: Option<&str>) -> bool {
        let may_be_blank = |locale: usize| {
            let compiled = self.compile(locale, self.parsed.member(locale, key, attribute)?);
            let program = Program(&compiled.program);
            Some(program.has_blank_variant() || locale == self.source && program.is_blank())
        };
        may_be_blank(locale) == Some(true) && may_be_blank(self.source) == Some(false)
    }

    /// What a gap in this locale amounts to.
    fn unless_incomplete(&self, locale: usize, severity: Severity) -> Severity {
        let may_lack = self.settings.is_incomplete(self.parsed.locales[locale].tag);
        if may_lack && locale != self.source { Severity::Note } else { severity }
    }
}

pub(crate) fn run(args: &Check) -> Result<Outcome, Diagnostic> {
    let located = workspace::locate_all(args.dir.as_deref())?.into_iter();
    let projects: Vec<Project> =
        located.map(|each| Project::open(each, args)).collect::<Result<_, _>>()?;
    project::must_have(&projects, &args.locale)?;
    let reports: Vec<Report<'_>> =
        projects.iter().map(|project| check(project, &projects, args)).collect();
    report::print(&reports, args.format)?;
    let findings: Vec<Finding> = reports.into_iter().flat_map(|report| report.findings).collect();
    Ok(outcome(&findings))
}

/// Checks one of a workspace's folders.
fn check<'a>(project: &'a Project, all: &[Project], args: &Check) -> Report<'a> {
    let locales = project.chosen(&args.locale);
    let keys = Keys::of(project);
    let ledger = Ledger::new(&project.parsed, project.source);
    let unfinished = if args.strict { Severity::Warning } else { Severity::Note };
    let mut findings = file_diagnostics(project, &locales);
    for diagnostic in &project.broken_links {
        findings.push(Finding::new(Severity::Note, "broken_link", diagnostic.clone()));
    }
    if let Some(fault) = &project.build_script_fault {
        findings.push(Finding::new(Severity::Warning, "missing_build_script", fault.clone()));
    }
    let mut coverage = Vec::new();
    for &locale in &locales {
        if locale == project.source {
            findings.extend(keys.against_catalog(project, all));
        }
        findings.extend(text::check(project, &keys, locale));
        findings.extend(upkeep::check(project, &keys, &ledger, locale, unfinished));
        coverage.push(gaps::check(project, &keys, &ledger, locale, &mut findings));
    }
    Report { project, findings, coverage }
}

/// Encodings, syntax, names and duplicates. A fault that is no one locale's is always reported.
fn file_diagnostics(project: &Project, chosen: &[usize]) -> Vec<Finding> {
    let diagnostics = project.parsed.diagnostics.iter().filter_map(|diagnostic| {
        let owner = project.parsed.locales.iter().position(|locale| {
            let stem = locale.shown.strip_suffix(".ftl").unwrap_or(&locale.shown);
            let rest = diagnostic.places.last().and_then(|place| place.path.strip_prefix(stem));
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '.']))
        });
        owner.is_none_or(|owner| chosen.contains(&owner)).then(|| Finding {
            locale: owner.map(|owner| project.name(owner).to_owned()),
            ..Finding::new(Severity::Error, "syntax", diagnostic.clone())
        })
    });
    diagnostics.collect()
}
