//! Compiles each message of a locale as the build does, and holds its variables against the source's.

use std::collections::{BTreeSet, HashSet};

use error_catalog::{Entry, Parameter};
use error_locale::check::{ErrorSpec, FieldKind, FieldUsage};
use error_locale::compile::Compiled;
use error_locale::diagnostic::{Diagnostic, DiagnosticKind, listed};
use error_locale::parsed::{Definition, Member, TITLE};
use error_locale::source::Site;
use error_locale::wording::{builtin_variables, is_builtin};

use super::Project;
use super::keys::Keys;
use super::plurals::Forms;
use crate::finding::{Finding, Severity};

/// A slot is one byte, so no error has more fields than these.
const MAX_FIELDS: usize = 255;
const INVALID: &str = "invalid_message";
const NOT_A_FORM: &str = "not_a_plural_form";
const UNKNOWN_KEY: &str = "unknown_selector_key";

pub(super) fn check(project: &Project, keys: &Keys<'_>, locale: usize) -> Vec<Finding> {
    let own = &project.parsed.locales[locale];
    let forms = Forms::of(own, project.catalog.is_some());
    let mut findings = Vec::new();
    // A term is checked where it is used, since only there does it have its arguments.
    for definition in own.definitions().filter(|definition| !definition.id().starts_with('-')) {
        let key = definition.id();
        let message = Message::new(project, keys, locale, definition);
        let mut found = Vec::new();
        let members = definition.named_members().zip(&message.own);
        // The build never compiles a stand-in.
        for ((name, member), compiled) in members.filter(|((_, member), _)| !member.is_stand_in()) {
            // The derive reads an error's value and title, and `wording!` all of a built-in message.
            let is_read =
                !keys.is_own_message(key) || is_rendered(name) && keys.is_required(project, key);
            for mut finding in message.faults(member, name, compiled, keys.errors(key)) {
                if !is_read {
                    finding.severity = Severity::Warning;
                }
                found.push(finding);
            }
        }
        let is_left_empty = locale != project.source && project.is_left_empty(locale, key, None);
        if !is_left_empty && !definition.members().any(Member::is_stand_in) {
            found.extend(message.omitted_variables());
            found.extend(message.new_keys(keys.errors(key)));
            found.extend(message.new_rule_variables());
            // A selector with misnamed forms is not one text.
            let is_misnamed = found.iter().any(|finding| finding.kind == NOT_A_FORM);
            let of_forms = forms.check(definition, &message.own, &message.original).into_iter();
            found.extend(
                of_forms.filter(|finding| !is_misnamed || finding.kind != "no_plural_selector"),
            );
        }
        findings.extend(found.into_iter().map(|finding| finding.about(&own.name, definition.id())));
    }
    findings.extend(inherited_faults(project, keys, locale));
    // A fault in a message is found again in each one that refers to it.
    findings.sort_by_key(|finding| finding.severity);
    let mut seen = HashSet::new();
    findings.retain(|finding| seen.insert(finding.diagnostic.to_string()));
    findings
}

/// An inherited text takes this locale's terms and messages, which can break what its parent has right.
fn inherited_faults(project: &Project, keys: &Keys<'_>, locale: usize) -> Vec<Finding> {
    let (parsed, own) = (&project.parsed, &project.parsed.locales[locale]);
    let mut findings = Vec::new();
    for original in &keys.required {
        let key = original.id();
        let Some(definition) = parsed.definition(locale, key) else { continue };
        for name in [None, Some(TITLE)] {
            let is_own = own.get(key).is_some() && definition.member(name).is_some();
            let Some(member) =
                parsed.member(locale, key, name).filter(|member| !is_own && !member.is_stand_in())
            else {
                continue;
            };
            let compiled = project.compile(locale, member);
            if compiled.reached.iter().all(|id| own.get(id).is_none()) {
                continue;
            }
            let message = Message::new(project, keys, locale, definition);
            for finding in message.faults(member, name, &compiled, keys.errors(key)) {
                findings.push(finding.about(&own.name, key));
            }
        }
    }
    findings
}

struct Message<'a> {
    project: &'a Project,
    locale: usize,
    definition: Definition<'a>,
    /// Each of its members, compiled.
    own: Vec<Compiled<'a>>,
    /// The same for the source's message. It is empty if there is none to hold this one against.
    original: Vec<Compiled<'a>>,
    /// The variables that the source's value and title use, and that its comment declares.
    parameters: BTreeSet<&'a str>,
}

fn variables<'a>(members: &[Compiled<'a>]) -> BTreeSet<&'a str> {
    members.iter().flat_map(|member| &member.uses).map(|used| used.name).collect()
}

impl<'a> Message<'a> {
    fn new(
        project: &'a Project,
        keys: &Keys<'_>,
        locale: usize,
        definition: Definition<'a>,
    ) -> Self {
        let (parsed, source, key) = (&project.parsed, project.source, definition.id());
        let mut own: Vec<Compiled<'_>> =
            definition.members().map(|member| project.compile(locale, member)).collect();
        let (mut original, mut parameters) = (Vec::new(), BTreeSet::new());
        if let Some(theirs) =
            parsed.definition(source, key).filter(|_| locale != source && keys.is_own_message(key))
        {
            let rendered = parsed.detail_and_title(source, key).into_iter().flatten();
            original.extend(rendered.map(|member| project.compile(source, member)));
            parameters = variables(&original);
            parameters.extend(declared_above(theirs));
            let others = theirs.named_members().filter(|(name, _)| !is_rendered(*name));
            original.extend(others.map(|(_, member)| project.compile(source, member)));
        }
        // An `ApiValue`'s names win over plural forms.
        for compiled in own.iter_mut().chain(&mut original) {
            compiled.plurals.retain(|plural| !is_value(keys.errors(key), plural.written.used.name));
        }
        Self { project, locale, definition, own, original, parameters }
    }

    /// What the build would refuse in the value, or in the attribute of this name.
    fn faults(
        &self,
        member: Member<'_>,
        name: Option<&str>,
        compiled: &Compiled<'_>,
        errors: &[&Entry],
    ) -> Vec<Finding> {
        let key = self.definition.id();
        let mut findings = Vec::new();
        for diagnostic in &compiled.diagnostics {
            findings.push(Finding::new(Severity::Error, INVALID, diagnostic.clone()));
        }
        if is_rendered(name) && !errors.is_empty() {
            for error in errors {
                let fields = error.params.iter().map(|param| (param.name.as_str(), kind_of(param)));
                findings.extend(self.judge(
                    spec(error.name.as_deref().unwrap_or(key), fields),
                    member,
                    compiled,
                ));
            }
        } else if !self.original.is_empty() {
            let known =
                if is_rendered(name) { self.parameters.clone() } else { variables(&self.original) };
            let spec = spec(key, known.into_iter().map(|name| (name, self.kind(name))));
            findings.extend(self.judge(spec, member, compiled));
        } else {
            let mut own = variables(&self.own);
            own.extend(compiled.uses.iter().map(|used| used.name));
            // More variables than an error can have would each be reported as unknown.
            if !compiled.by_name.is_empty() || own.len() <= MAX_FIELDS {
                let fields = own.into_iter().map(|name| (name, self.kind(name)));
                findings.extend(self.judge(spec(key, fields), member, compiled));
            }
        }
        findings
    }

    /// With no catalog, only a use as a number tells a variable's type.
    fn kind(&self, name: &str) -> FieldKind {
        let mut uses = self.original.iter().chain(&self.own).flat_map(|member| &member.uses);
        if uses.any(|used| used.as_number && used.name == name) {
            FieldKind::Number
        } else {
            FieldKind::Unknown
        }
    }

    /// The keys of its selectors on text that the source's selectors on that text lack. A
    /// translator may have translated one, which then never matches.
    fn new_keys(&self, errors: &[&Entry]) -> Vec<Finding> {
        let project = self.project;
        let mut findings = Vec::new();
        for selector in self.own.iter().flat_map(|member| &member.by_name) {
            let variable = selector.used.name;
            let theirs = self.original.iter().flat_map(|member| &member.by_name);
            let theirs = theirs.filter(|other| other.used.name == variable);
            let known: BTreeSet<&str> = theirs
                .flat_map(|other| other.variants.iter().map(|variant| other.key(variant).0))
                .collect();
            // With no catalog, a message such as `plan-free` shows that `free` is an `ApiValue`'s name.
            let has_word = |key: &str| {
                let mut ids =
                    project.parsed.locales[project.source].definitions().map(Definition::id);
                errors.is_empty()
                    && ids.any(|id| id.strip_suffix(key).is_some_and(|rest| rest.ends_with('-')))
            };
            if known.is_empty() || is_value(errors, variable) {
                continue;
            }
            for (key, site) in
                selector.names().filter(|(key, _)| !known.contains(key) && !has_word(key))
            {
                let message = format!(
                    "`{}` selects on `${variable}` with `[{key}]`, which the source does not",
                    project.name(self.locale)
                );
                let help = format!("keys are not translated; the source has {}", listed(&known));
                let diagnostic = Diagnostic::new(message).at(site.place()).help(help);
                findings
                    .push(Finding::new(Severity::Warning, UNKNOWN_KEY, diagnostic).naming([key]));
            }
        }
        findings
    }

    /// Only a violation knows the variables of the application's own rule, so the source's must tell.
    fn new_rule_variables(&self) -> Vec<Finding> {
        let (project, key) = (self.project, self.definition.id());
        let is_own_rule = is_builtin(key) && builtin_variables(key).is_none();
        let Some(original) =
            project.parsed.member(project.source, key, None).filter(|_| is_own_rule)
        else {
            return Vec::new();
        };
        let mut known = variables(&[project.compile(project.source, original)]);
        known.extend(["field", "label"]);
        let uses = self.own.iter().flat_map(|member| &member.uses);
        let findings =
            uses.filter(|used| !used.as_number && !known.contains(used.name)).map(|used| {
                let message = format!(
                    "`{}` uses `${}`, which the source's `{key}` does not",
                    project.name(self.locale),
                    used.name
                );
                let help = "a message is passed over if the violation lacks one of its variables";
                let diagnostic = Diagnostic::new(message).at(used.site.place()).help(help);
                Finding::new(Severity::Warning, "unknown_variable", diagnostic).naming([used.name])
            });
        findings.collect()
    }

    /// The build's own diagnostics for a member's variables.
    fn judge(
        &self,
        mut spec: ErrorSpec<'_>,
        member: Member<'_>,
        compiled: &Compiled<'_>,
    ) -> Vec<Finding> {
        if compiled.uses.is_empty() && !spec.variables.iter().any(|name| name.starts_with("arg")) {
            return Vec::new();
        }
        let project = self.project;
        let context = (&project.parsed, self.locale, Some(&project.settings.functions[..]));
        let mut diagnostics = Vec::new();
        spec.compile(context, member, false, &mut diagnostics);
        let mut findings = Vec::new();
        for mut diagnostic in diagnostics {
            let kind = match diagnostic.kind {
                DiagnosticKind::UnknownVariable => "unknown_variable",
                DiagnosticKind::NotANumber => "not_a_number",
                DiagnosticKind::NotAnInstant => "not_an_instant",
                DiagnosticKind::NotAPluralForm => NOT_A_FORM,
                DiagnosticKind::WrongType => "wrong_type",
                DiagnosticKind::UnknownKey => UNKNOWN_KEY,
                // `{0}` is a fault only where the error has an `$arg0`.
                DiagnosticKind::General if compiled.diagnostics.is_empty() => {
                    findings.push(Finding::new(Severity::Error, INVALID, diagnostic));
                    continue;
                }
                // These do not depend on the variables, and are already reported.
                DiagnosticKind::General
                | DiagnosticKind::MissingTermArgument
                | DiagnosticKind::MissingMessage
                | DiagnosticKind::MissingText
                | DiagnosticKind::EntryPastLimit => continue,
            };
            let is_here = |site: Site<'_>| diagnostic.places.contains(&site.place());
            let name = if kind == NOT_A_FORM || kind == UNKNOWN_KEY {
                let selectors = compiled.by_name.iter().chain(&compiled.selectors);
                let mut keys = selectors.flat_map(|selector| {
                    selector.variants.iter().map(|variant| selector.key(variant))
                });
                keys.find(|(_, site)| is_here(*site)).map(|(key, _)| key)
            } else {
                compiled.uses.iter().find(|used| is_here(used.site)).map(|used| used.name)
            };
            if project.catalog.is_none() && diagnostic.kind != DiagnosticKind::NotAPluralForm {
                let help = "if it is a field marked `param`, pass `--catalog`";
                diagnostic.help.push(help.to_owned());
            }
            findings.push(Finding::new(Severity::Error, kind, diagnostic).naming(name));
        }
        findings
    }

    /// What the source prints in the members that this locale translates, and it prints nowhere.
    fn omitted_variables(&self) -> Option<Finding> {
        let (project, key) = (self.project, self.definition.id());
        if variables(&self.original).is_empty()
            || self
                .own
                .iter()
                .any(|member| !member.diagnostics.is_empty() || member.reaches_stand_in)
        {
            return None;
        }
        let counterparts: Vec<Compiled<'_>> = self
            .definition
            .named_members()
            .map(|(name, _)| name)
            .filter(|name| *name != Some(TITLE) || !project.is_left_empty(self.locale, key, *name))
            .filter_map(|name| project.parsed.member(project.source, key, name))
            .map(|member| project.compile(project.source, member))
            .collect();
        let omitted = &variables(&counterparts) - &variables(&self.own);
        (!omitted.is_empty()).then(|| {
            let message = format!(
                "`{}` leaves {} out of `{key}`",
                project.name(self.locale),
                listed(omitted.iter().map(|name| format!("${name}")))
            );
            let mut diagnostic = Diagnostic::new(message).at(self.definition.site().place());
            for name in omitted.iter().filter(|name| is_written_bare(self.definition, name)) {
                diagnostic
                    .help
                    .push(format!("`${name}` is plain text without braces: write `{{ ${name} }}`"));
            }
            Finding::new(Severity::Warning, "omitted_variable", diagnostic).naming(omitted)
        })
    }
}

/// Whether `$name` stands in an entry that is known not to use the variable.
fn is_written_bare(definition: Definition<'_>, name: &str) -> bool {
    let text = &definition.file.source.text[definition.entry.id.end..definition.entry.span.end];
    let mut tails = text.split('$').skip(1).filter_map(|rest| rest.strip_prefix(name));
    tails.any(|tail| !tail.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_'))
}

/// Fluent's convention for telling translators of a variable is a comment line, `# $name …`.
fn declared_above(definition: Definition<'_>) -> impl Iterator<Item = &str> {
    let above = &definition.file.source.text[..definition.entry.id.start];
    let comment = above.lines().rev().map_while(|line| line.strip_prefix('#'));
    comment.filter_map(|line| {
        let rest = line.trim_start().strip_prefix('$')?;
        rest.split(|c: char| !(c.is_ascii_alphanumeric() || c == '-' || c == '_')).next()
    })
}

fn is_rendered(attribute: Option<&str>) -> bool {
    attribute.is_none_or(|name| name == TITLE)
}

fn is_value(errors: &[&Entry], variable: &str) -> bool {
    errors
        .iter()
        .flat_map(|error| &error.params)
        .any(|param| param.name == variable && !param.values.is_empty())
}

/// A catalog does not tell text from anything else that prints.
fn kind_of(param: &Parameter) -> FieldKind {
    match param.kind.as_str() {
        "array" => FieldKind::List,
        "integer" | "number" => FieldKind::Number,
        "boolean" => FieldKind::Bool,
        _ if param.decimal => FieldKind::Number,
        _ if param.instant => FieldKind::Instant,
        _ if param.values.is_empty() => FieldKind::Text,
        _ => FieldKind::Names(param.values.iter().map(|value| value.name.clone()).collect()),
    }
}

/// An error with these parameters.
fn spec<'a>(name: &'a str, fields: impl Iterator<Item = (&'a str, FieldKind)>) -> ErrorSpec<'a> {
    let fields = fields.map(|(name, kind)| (name, FieldUsage::new(true, kind)));
    ErrorSpec::new(name, None, fields.take(MAX_FIELDS))
}
