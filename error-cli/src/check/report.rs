//! Prints the findings of `check`, and the table of coverage.

use std::collections::HashMap;

use error_locale::diagnostic::{Diagnostic, listed};
use serde_json::json;

use super::Project;
use super::gaps::Coverage;
use crate::args::ReportFormat;
use crate::finding::{Finding, Severity};
use crate::terminal::{self, DOUBTFUL, GOOD, PLAIN, counted, inert, paragraph, tally};

/// Past this many of a kind in one locale, findings that differ only in their key become a list.
const FEW: usize = 3;
const KEYS_PER_LINE: usize = 4;

/// What was found in one folder.
pub(super) struct Report<'a> {
    pub(super) project: &'a Project,
    pub(super) findings: Vec<Finding>,
    pub(super) coverage: Vec<Coverage<'a>>,
}

pub(super) fn print(reports: &[Report<'_>], format: ReportFormat) -> Result<(), Diagnostic> {
    let is_workspace = reports.len() > 1;
    match format {
        ReportFormat::Json => {
            let findings: Vec<&Finding> =
                reports.iter().flat_map(|report| &report.findings).collect();
            let mut coverage = Vec::new();
            for Report { project, coverage: rows, .. } in reports {
                for mut row in rows.iter().map(|row| json!(row)) {
                    if is_workspace {
                        row["folder"] = json!(project.parsed.shown);
                    }
                    coverage.push(row);
                }
            }
            let source = reports.first().map(|report| report.project.name(report.project.source));
            terminal::print_json(
                &json!({ "source_locale": source, "findings": findings, "coverage": coverage }),
            )
        }
        ReportFormat::Text => {
            let sections: Vec<String> =
                reports.iter().map(|report| section(report, is_workspace)).collect();
            terminal::print(&sections.join("\n"))
        }
    }
}

fn section(Report { project, findings, coverage }: &Report<'_>, names_folder: bool) -> String {
    let folder =
        if names_folder { format!(" in {}", inert(&project.parsed.shown)) } else { String::new() };
    format!(
        "{}{}\n{}{folder} against `{}`: {}\n",
        paragraphs(findings),
        table(coverage, findings),
        counted(coverage.len(), "locale"),
        project.name(project.source),
        tally(findings, &[Severity::Error, Severity::Warning, Severity::Note])
    )
}

fn paragraphs(findings: &[Finding]) -> String {
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    let mut positions = HashMap::new();
    for finding in findings {
        let position = match heading(finding) {
            Some(_) => *positions
                .entry((&finding.locale, finding.kind, finding.severity))
                .or_insert(groups.len()),
            None => groups.len(),
        };
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(finding);
    }
    let each = groups.iter().map(|group| match heading(group[0]) {
        Some(heading) if group.len() > FEW => paragraph(&as_list(heading, group)),
        _ => group.iter().map(|finding| paragraph(finding)).collect(),
    });
    each.collect()
}

/// What to say of a locale that has many findings like this one.
fn heading(finding: &Finding) -> Option<&'static str> {
    let names_a_line = finding.diagnostic.places.iter().any(|place| place.line > 0);
    match finding.kind {
        "missing_message" if !names_a_line => Some("lacks these messages"),
        "missing_term" => Some("lacks these terms"),
        "extra_message" => Some("has these messages, which the source does not"),
        "unreviewed_message" => Some("has drafts that nobody has reviewed"),
        "stale_translation" => Some("has translations of texts that have changed since"),
        "untranslated_message" => Some("has the source's text for these messages"),
        "empty_translation" => Some("leaves these messages empty"),
        "untranslated_title" => Some("leaves the titles of these messages untranslated"),
        "assumed_plural_rules" => Some("has no known plural rules, so these count as English does"),
        "no_plural_selector" => {
            Some("has one text for each of these, where the source has plural forms")
        }
        _ => None,
    }
}

fn as_list(heading: &str, group: &[&Finding]) -> Finding {
    let keys: Vec<&str> = group.iter().filter_map(|finding| finding.key.as_deref()).collect();
    let lines: Vec<String> = keys.chunks(KEYS_PER_LINE).map(listed).collect();
    let locale = group[0].locale.as_deref().unwrap_or_default();
    let mut diagnostic = Diagnostic::new(format!(
        "`{locale}` {heading} ({}):\n    {}",
        keys.len(),
        lines.join(",\n    ")
    ));
    if matches!(group[0].kind, "unreviewed_message" | "untranslated_message" | "stale_translation")
    {
        diagnostic.help.push(format!(
            "if one is right as it is, run `cargo api-error sync --accept KEY --locale {locale}`"
        ));
    }
    diagnostic.places.clone_from(&group[0].diagnostic.places);
    Finding::new(group[0].severity, group[0].kind, diagnostic)
}

fn table(coverage: &[Coverage<'_>], findings: &[Finding]) -> String {
    let width = coverage.iter().map(|row| row.locale.len()).fold("Locale".len(), usize::max);
    let mut out =
        format!("{PLAIN}{:width$}  Translated  Coverage  Errors  Warnings{PLAIN:#}\n", "Locale");
    for Coverage { locale, translated, total } in coverage {
        let count = |severity| {
            let own = findings.iter().filter(|finding| finding.locale.as_deref() == Some(locale));
            own.filter(|finding| finding.severity == severity).count()
        };
        // Rounding down keeps 100% for a locale that lacks nothing.
        let percent = (100 * translated).checked_div(*total).unwrap_or(100);
        let style = if percent == 100 { GOOD } else { DOUBTFUL };
        out += &format!(
            "{locale:width$}  {:>10}  {style}{percent:>7}%{style:#}  {:>6}  {:>8}\n",
            format!("{translated}/{total}"),
            count(Severity::Error),
            count(Severity::Warning)
        );
    }
    out
}
