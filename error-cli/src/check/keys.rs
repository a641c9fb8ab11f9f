//! The messages that every locale must have: the catalog's, or else all of the source locale's.

use std::collections::{BTreeSet, HashMap, HashSet};

use error_catalog::{Entry, Parameter};
use error_locale::diagnostic::{Diagnostic, Place, closest, unprefixed, unprefixed_help};
use error_locale::parsed::Definition;
use error_locale::wording;

use super::Project;
use crate::finding::{Finding, Severity};

pub(super) struct Keys<'a> {
    /// In the order of the source locale's files.
    pub(super) required: Vec<Definition<'a>>,
    /// The catalog's errors for each key. Variants may share a message, and a value's word has none.
    errors: HashMap<&'a str, Vec<&'a Entry>>,
    /// The keys whose errors were gone when `sync` last saw every type.
    unused: HashSet<&'a str>,
}

impl<'a> Keys<'a> {
    pub(super) fn of(project: &'a Project) -> Self {
        let mut errors: HashMap<&str, Vec<&Entry>> = HashMap::new();
        for (key, entry) in keyed_errors(project) {
            errors.entry(key).or_default().push(entry);
        }
        errors.extend(parameters(project).flat_map(value_keys).map(|key| (key, Vec::new())));
        let unused =
            project.parsed.lock.0.iter().filter(|line| line.is_unused).map(|line| line.id());
        let unused = unused.filter(|key| !errors.contains_key(key)).collect();
        let mut keys = Self { required: Vec::new(), errors, unused };
        let (locales, mut seen) = (&project.parsed.locales, HashSet::new());
        for index in &locales[project.source].fallback_chain {
            for definition in locales[*index].definitions() {
                if keys.is_required(project, definition.id()) && seen.insert(definition.id()) {
                    keys.required.push(definition);
                }
            }
        }
        keys
    }

    /// Whether an id can be the key of one of the application's errors.
    pub(super) fn is_own_message(&self, id: &str) -> bool {
        !id.starts_with('-') && (!wording::is_builtin(id) || self.errors.contains_key(id))
    }

    /// Whether it is taken to be an error's key, so that the build reads the message.
    pub(super) fn is_required(&self, project: &Project, id: &str) -> bool {
        if project.catalog.is_some() {
            return self.errors.contains_key(id);
        }
        self.is_own_message(id)
            && !self.is_unused(id)
            && project.parsed.definition(project.source, id).is_some()
    }

    pub(super) fn is_unused(&self, id: &str) -> bool {
        self.unused.contains(id)
    }

    pub(super) fn errors(&self, key: &str) -> &[&'a Entry] {
        self.errors.get(key).map_or(&[], Vec::as_slice)
    }

    /// The source's messages that no error uses, and the errors that it has no message for.
    pub(super) fn against_catalog(&self, project: &Project, all: &[Project]) -> Vec<Finding> {
        if project.catalog.is_none() {
            return Vec::new();
        }
        let unused = self.unused(project);
        let name = project.name(project.source);
        let mut findings = self.absent(project, &unused);
        // In a workspace, the message may be another member's.
        let has_key =
            |other: &Project, key: &str| other.parsed.member(other.source, key, None).is_some();
        findings.retain(|finding| {
            !all.iter().any(|other| has_key(other, finding.key.as_deref().unwrap_or_default()))
        });
        findings.extend(absent_words(project));
        findings.extend(unused.iter().map(|definition| {
            let diagnostic =
                Diagnostic::new(format!("no error in the catalog uses `{}`", definition.id()))
                    .at(definition.site().place())
                    .help("delete it, or add its type to the catalog");
            Finding::new(Severity::Warning, "unused_key", diagnostic).about(name, definition.id())
        }));
        findings
    }

    fn unused(&self, project: &'a Project) -> Vec<Definition<'a>> {
        let source = &project.parsed.locales[project.source];
        let is_used = |id: &str| wording::is_builtin(id) || self.errors.contains_key(id);
        let reached: HashSet<&str> = source
            .definitions()
            .filter(|definition| is_used(definition.id()))
            .flat_map(Definition::members)
            .flat_map(|member| project.compile(project.source, member).reached)
            .collect();
        let is_unused = |id: &str| self.is_own_message(id) && !is_used(id) && !reached.contains(id);
        source.definitions().filter(|definition| is_unused(definition.id())).collect()
    }

    fn absent(&self, project: &Project, unused: &[Definition<'_>]) -> Vec<Finding> {
        let (parsed, name) = (&project.parsed, project.name(project.source));
        let is_here = |key: &str| parsed.locales.iter().any(|locale| locale.get(key).is_some());
        // A catalog spans crates, and a type with no message here may have a folder of its own.
        let types_here: HashSet<Option<&str>> = keyed_errors(project)
            .filter(|(key, _)| is_here(key))
            .map(|(_, entry)| type_name(entry))
            .collect();
        let absent = keyed_errors(project).filter(|(key, _)| {
            parsed.detail_and_title(project.source, key).iter().all(Option::is_none)
                && !parsed.may_be_broken(project.source, key)
        });
        let findings = absent.map(|(key, entry)| {
            let message = format!("`{name}` has no message `{key}`, for the code `{}`", entry.code);
            let mut diagnostic =
                Diagnostic::new(message).at(Place::file(&parsed.locales[project.source].shown));
            let similar = closest(key, unused.iter().map(|definition| definition.id()).take(1000));
            diagnostic
                .help
                .extend(similar.map(|id| format!("did you mean `{key}` where it has `{id}`?")));
            let tail = unprefixed(key, unused.iter().map(|definition| definition.id()).take(1000));
            diagnostic
                .help
                .extend(tail.filter(|_| similar.is_none()).map(|id| unprefixed_help(key, id)));
            let is_ours = type_name(entry).is_none() || types_here.contains(&type_name(entry));
            let finding = if is_ours || similar.is_some() {
                Finding::new(Severity::Error, "missing_message", diagnostic)
            } else {
                let help = "no message of its type is here, so it may be another crate's";
                Finding::new(Severity::Note, "missing_message", diagnostic.help(help))
            };
            finding.about(name, key)
        });
        findings.collect()
    }
}

/// The errors that are sent, and those that they print.
fn entries(project: &Project) -> impl Iterator<Item = &Entry> {
    project.catalog.iter().flat_map(|catalog| catalog.errors.iter().chain(&catalog.printed))
}

fn keyed_errors(project: &Project) -> impl Iterator<Item = (&str, &Entry)> {
    entries(project).filter_map(|entry| {
        let key = entry.key.as_deref()?;
        let is_librarys = wording::is_builtin(key) && (entry.common || entry.name.is_none());
        if is_librarys || key.starts_with('-') { None } else { Some((key, entry)) }
    })
}

fn parameters(project: &Project) -> impl Iterator<Item = &Parameter> {
    entries(project).flat_map(|entry| entry.params.iter().chain(&entry.meta_fields))
}

fn value_keys(parameter: &Parameter) -> impl Iterator<Item = &str> {
    parameter.values.iter().filter_map(|value| value.key.as_deref())
}

/// The words that the source lacks, of each `ApiValue` that has some here. Any other is another crate's.
fn absent_words(project: &Project) -> Vec<Finding> {
    let (parsed, source) = (&project.parsed, project.source);
    let is_here = |key: &str| parsed.locales.iter().any(|locale| locale.get(key).is_some());
    let ours = parameters(project).filter(|parameter| value_keys(parameter).any(is_here));
    let mut absent: BTreeSet<&str> = ours.flat_map(value_keys).collect();
    absent.retain(|key| {
        parsed.member(source, key, None).is_none() && !parsed.may_be_broken(source, key)
    });
    let name = project.name(source);
    let findings = absent.into_iter().map(|key| {
        let fault = Diagnostic::new(format!("`{name}` has no message `{key}`"))
            .at(Place::file(&parsed.locales[source].shown));
        Finding::new(Severity::Error, "missing_message", fault).about(name, key)
    });
    findings.collect()
}

fn type_name(entry: &Entry) -> Option<&str> {
    entry.name.as_deref()?.split("::").next()
}
