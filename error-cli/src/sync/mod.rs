//! `sync`: writes the messages that the build misses.
//!
//! `cargo` has the derive write its `facts`. For each folder of locales, `plan` decides what to
//! add, and `edit` adds it to a file's bytes.

pub(crate) mod cargo;
mod edit;
mod facts;
mod folder;
mod plan;

use std::path::PathBuf;

use clap::Args;
use error_locale::diagnostic::Diagnostic;

use self::folder::{Change, Folder};
use crate::finding::{Finding, Severity, outcome};
use crate::terminal::{self, GOOD, counted, inert, paragraph};
use crate::{Outcome, files};

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// A folder of the crate or workspace [default: the one you are in]
    dir: Option<PathBuf>,
    /// Print what would be added, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Only this member and the members that it depends on [default: the whole workspace]
    #[arg(long, short, value_name = "NAME")]
    package: Vec<String>,
    /// Features to turn on, as for Cargo
    #[arg(long, short = 'F', value_name = "FEATURES")]
    features: Vec<String>,
    /// Turn on every feature
    #[arg(long)]
    all_features: bool,
    /// Leave the default features off
    #[arg(long)]
    no_default_features: bool,
    /// More arguments for `cargo check`, such as `--offline` or `--target`
    #[arg(last = true, value_name = "CARGO_ARGS")]
    cargo_args: Vec<String>,
}

pub(crate) fn run(options: &Options) -> Result<Outcome, Diagnostic> {
    let checked = cargo::check(options)?;
    if checked.types.is_empty() && !checked.has_passed {
        let diagnostic = Diagnostic::new("`cargo check` failed before any type told of its keys");
        return Err(diagnostic.help(
            "mend the errors above; a crate outside this workspace needs a `sync` of its own",
        ));
    }
    let mut changes = Vec::new();
    let mut findings = Vec::new();
    for mut folder in Folder::all(&checked.types)? {
        plan::fill(&mut folder, &checked.types)?;
        for diagnostic in folder.faults()? {
            findings.push(Finding::new(Severity::Error, "invalid_message", diagnostic));
        }
        changes.extend(folder.changes);
    }
    if !checked.has_passed {
        let message = "`cargo check` failed for another reason, so some types may have been missed";
        let diagnostic = Diagnostic::new(message).help("mend its errors, and run `sync` again");
        findings.push(Finding::new(Severity::Warning, "build_failed", diagnostic));
    }
    if !options.dry_run {
        let outputs: Vec<_> =
            changes.iter().map(|change| (change.path.clone(), &change.bytes)).collect();
        files::write_all(&outputs)?;
    }
    let mut report: String = findings.iter().map(paragraph).collect();
    report += &summary(&changes, checked.types.len(), options.dry_run);
    terminal::print(&report)?;
    if options.dry_run && !changes.is_empty() {
        return Ok(Outcome::Findings);
    }
    Ok(outcome(&findings))
}

fn summary(changes: &[Change], type_count: usize, is_dry_run: bool) -> String {
    if changes.is_empty() {
        return format!("Nothing to add for {}\n", counted(type_count, "type"));
    }
    let verb = if is_dry_run { "Would add" } else { "Added" };
    let mut out = String::new();
    for change in changes {
        let count = counted(change.count, "message");
        out += &format!("{GOOD}{verb}{GOOD:#} {count} to {}\n", inert(&change.shown));
        if is_dry_run {
            for line in inert(&change.added).lines().filter(|line| !line.is_empty()) {
                out += &format!("    {line}\n");
            }
        }
    }
    if !is_dry_run {
        out += "`cargo api-error check` lists what is left to review and to translate\n";
    }
    out
}
