//! `sync`: writes the messages that the build misses, and keeps the lock file.
//!
//! `cargo` has the derive write its `facts`. For each `site`, which is a folder of locales, `moves`
//! and `upkeep` see to the messages that are there, and `plan` decides what to add.

pub(crate) mod cargo;
mod facts;
mod moves;
mod plan;
mod renames;
mod site;
mod upkeep;

use std::path::{Path, PathBuf};

use clap::Args;
use error_locale::diagnostic::{Diagnostic, closest};
use error_locale::language::Tag;
use error_locale::wording::definitions;

use self::cargo::Checked;
use self::site::Site;
use self::upkeep::Step;
use crate::args::tag;
use crate::files::read_settings;
use crate::finding::{Finding, Severity, outcome};
use crate::terminal::{self, GOOD, counted, inert, paragraph};
use crate::{Outcome, folder, workspace};

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// A folder of the crate or workspace [default: the one you are in]
    dir: Option<PathBuf>,
    /// Print what would change, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Remove the messages of errors that are gone, and print them. It builds every member with all features
    #[arg(long, conflicts_with_all = ["package", "features", "no_default_features"])]
    prune: bool,
    /// Say that a draft, a stale translation or a stand-in is right as it is
    #[arg(long, value_name = "KEY", value_delimiter = ',', allow_hyphen_values = true)]
    accept: Vec<String>,
    /// The locales that `--accept` is for [default: the draft, else each stale translation, else each stand-in]
    #[arg(long, value_name = "TAG", value_parser = tag, value_delimiter = ',', requires = "accept")]
    locale: Vec<Tag>,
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

impl Options {
    /// Whether Cargo is asked for every member of this workspace.
    fn has_all_members(&self) -> bool {
        let narrows =
            |word: &String| word.starts_with("--exclude") || word.starts_with("--manifest-path");
        self.package.is_empty() && !self.cargo_args.iter().any(narrows)
    }

    fn has_all_features(&self) -> bool {
        self.all_features || self.prune
    }
}

pub(crate) fn run(options: &Options) -> Result<Outcome, Diagnostic> {
    let checked = check(options)?;
    let saw_all_members = checked.has_passed && options.has_all_members();
    let packages = if saw_all_members { packages(options)? } else { Vec::new() };
    let saw_all_types = saw_all_members
        && (options.has_all_features()
            || !packages.iter().any(|package| workspace::has_features(package)));

    let mut sites = Site::all(&checked.types, &packages)?;
    let mut findings = Vec::new();
    let mut steps = Vec::new();
    let mut guesses = Vec::new();
    let has_several = sites.len() > 1;
    for site in &mut sites {
        site.ensure_source();
        guesses.extend(renames::guess(site, has_several));
        site.settle(false)?;
    }
    if saw_all_members {
        steps.extend(moves::follow_all(&mut sites)?);
    }
    steps.extend(accept(&mut sites, options)?);
    let inherited: Vec<_> = sites.iter().map(|site| site.inherited_languages(&sites)).collect();
    for (site, inherited) in sites.iter_mut().zip(inherited) {
        plan::draft_all(site, &checked.types)?;
        steps.extend(upkeep::refresh(site)?);
        plan::fill(site, &inherited)?;
        if options.prune {
            steps.extend(upkeep::prune(site));
        }
        let faults = site.faults()?.into_iter();
        findings
            .extend(faults.map(|fault| Finding::new(Severity::Error, "invalid_message", fault)));
        site.settle(saw_all_types)?;
    }
    if !options.prune {
        findings.extend(guesses);
    }
    if !checked.has_passed {
        let message = "`cargo check` failed for another reason, so some types may have been missed";
        let diagnostic = Diagnostic::new(message).help("mend its errors, and run `sync` again");
        findings.push(Finding::new(Severity::Warning, "build_failed", diagnostic));
    }

    if !options.dry_run {
        folder::save(sites.iter().map(|site| &site.folder))?;
    }
    let mut report: String = findings.iter().map(paragraph).collect();
    report += &summary(&sites, &steps, checked.types.len(), options.dry_run);
    terminal::print(&report)?;
    if options.dry_run && sites.iter().any(|site| !site.folder.changes.is_empty()) {
        return Ok(Outcome::Findings);
    }
    Ok(outcome(&findings))
}

fn check(options: &Options) -> Result<Checked, Diagnostic> {
    let unseen = "a message may belong to a type that the build has not seen; nothing was written";
    if options.prune && !options.has_all_members() {
        return Err(
            Diagnostic::new("`--prune` must build every member of this workspace").help(unseen)
        );
    }
    let checked = cargo::check(options)?;
    if options.prune && !checked.has_passed {
        return Err(
            Diagnostic::new("`--prune` needs every member to build with all features").help(unseen)
        );
    }
    if checked.types.is_empty() && !checked.has_passed {
        let diagnostic = Diagnostic::new("`cargo check` failed before any type told of its keys");
        return Err(diagnostic.help(
            "mend the errors above; a crate outside this workspace needs a `sync` of its own",
        ));
    }
    Ok(checked)
}

/// The workspace's root and its members.
fn packages(options: &Options) -> Result<Vec<PathBuf>, Diagnostic> {
    let dir = folder::real_path(options.dir.as_deref().unwrap_or(Path::new(".")));
    let nearest =
        dir.ancestors().find(|folder| folder.join("Cargo.toml").is_file()).unwrap_or(&dir);
    let manifests = read_settings(nearest)?.manifests;
    let root = manifests.last().and_then(|manifest| manifest.parent()).unwrap_or(nearest);
    Ok([vec![root.to_owned()], workspace::members(root)].concat())
}

fn accept(sites: &mut [Site<'_>], options: &Options) -> Result<Vec<Step>, Diagnostic> {
    let mut steps = Vec::new();
    for key in &options.accept {
        let locales = || sites.iter().flat_map(|site| &site.folder.parsed.locales);
        let has_key = |tag: &Tag| locales().any(|own| own.tag == *tag && own.get(key).is_some());
        if locales().all(|own| own.get(key).is_none()) {
            let ids = sites
                .iter()
                .flat_map(|site| definitions(&site.folder.parsed))
                .map(|(_, entry)| entry.id());
            let mut fault = Diagnostic::new(format!("no locale has `{key}`"));
            fault.help.extend(closest(key, ids).map(|id| format!("did you mean `{id}`?")));
            return Err(fault);
        }
        if let Some(tag) = options.locale.iter().find(|tag| !has_key(tag)) {
            return Err(Diagnostic::new(format!("`{}` has no `{key}` of its own", tag.to_icu())));
        }
        for site in sites.iter_mut() {
            steps.extend(upkeep::accept(site, key, &options.locale)?);
        }
    }
    Ok(steps)
}

fn summary(sites: &[Site<'_>], steps: &[Step], type_count: usize, is_dry_run: bool) -> String {
    let line = |(done, to_do): (&str, &str), object: &str| {
        let verb = if is_dry_run { format!("Would {to_do}") } else { done.to_owned() };
        format!("{GOOD}{verb}{GOOD:#} {}\n", inert(object))
    };
    let mut out: String = steps.iter().map(|step| line(step.verb, &step.object)).collect();
    let changes = sites.iter().flat_map(|site| &site.folder.changes);
    let additions: Vec<_> = changes.filter(|change| change.count > 0).collect();
    for change in &additions {
        out += &line(
            ("Added", "add"),
            &format!("{} to {}", counted(change.count, "message"), change.shown),
        );
        if is_dry_run {
            for line in inert(&change.added).lines().filter(|line| !line.is_empty()) {
                out += &format!("    {line}\n");
            }
        }
    }
    for lock in sites.iter().filter_map(|site| site.folder.new_lock()) {
        out += &line(("Updated", "update"), &lock.shown);
    }
    if additions.is_empty() {
        out += &format!("Nothing to add for {}\n", counted(type_count, "type"));
    } else if !is_dry_run {
        out += "`cargo api-error check` lists what is left to review and to translate\n";
    }
    out
}
