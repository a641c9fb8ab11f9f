//! The part of `import` that reads and writes files.

use std::fs;
use std::path::PathBuf;

use error_locale::decode;
use error_locale::diagnostic::{Diagnostic, Place};
use serde_json::json;

use super::{Imported, Input, Options, Survey, Totals, import};
use crate::Outcome;
use crate::args::{Import, ReportFormat};
use crate::files::{read_settings, shown, write_all};
use crate::finding::{Severity, outcome};
use crate::terminal::{self, GOOD, counted, inert, paragraph, tally};

pub(crate) fn run(args: &Import) -> Result<Outcome, Diagnostic> {
    let mut contents = Vec::new();
    for path in &args.files {
        contents.push((shown(path), decode::read(path, &shown(path))?));
    }
    let inputs: Vec<Input<'_>> =
        contents.iter().map(|(name, bytes)| Input { name, bytes }).collect();
    let root = args.out.canonicalize().unwrap_or_else(|_| args.out.clone());
    let options = Options {
        from: args.from,
        root: args.root.clone(),
        status: args.status,
        source_locale: args.source_locale,
        locale: args.locale,
        settings: read_settings(&root)?,
    };
    let imported = import(&inputs, &options)?;
    let files: Vec<(PathBuf, &str)> =
        imported.files.iter().map(|file| (args.out.join(&file.path), file.text.as_str())).collect();
    if !args.force {
        refuse_to_replace(&files)?;
    }
    write_all(&files)?;
    let paths: Vec<String> = files.iter().map(|(path, _)| shown(path)).collect();
    report(&imported, &paths, args.format)?;
    Ok(outcome(&imported.findings))
}

/// A file that already has the text loses nothing.
fn refuse_to_replace(files: &[(PathBuf, &str)]) -> Result<(), Diagnostic> {
    let in_the_way = files.iter().filter(|(path, text)| {
        path.symlink_metadata().is_ok() && !fs::read(path).is_ok_and(|old| old == text.as_bytes())
    });
    let places: Vec<Place> = in_the_way.map(|(path, _)| Place::file(shown(path))).collect();
    if places.is_empty() {
        return Ok(());
    }
    let mut diagnostic = Diagnostic::new("nothing was written, since these files exist");
    diagnostic.places = places;
    Err(diagnostic.help("pass `--force` to replace them, or give `--out` another folder"))
}

fn report(imported: &Imported, paths: &[String], format: ReportFormat) -> Result<(), Diagnostic> {
    let Imported { errors, survey, texts, findings, .. } = imported;
    if let ReportFormat::Json = format {
        return terminal::print_json(&json!({
            "imported": errors,
            "survey": survey,
            "texts": texts,
            "files": paths,
            "findings": findings,
        }));
    }
    let mut text = decision(survey);
    text.extend(findings.iter().map(paragraph));
    text.extend(paths.iter().map(|path| format!("{GOOD}wrote{GOOD:#} {}\n", inert(path))));
    let Totals { found, imported, left_out, outside_root } = *texts;
    text += &format!("{}: {imported} imported, {left_out} left out", counted(found, "text"));
    if outside_root > 0 {
        text += &format!(", {outside_root} outside `--root`");
    }
    let tally = tally(findings, &[Severity::Warning, Severity::Note]);
    terminal::print(&format!("{text}\nImported {}: {tally}\n", counted(*errors, "error")))
}

fn decision(survey: &Survey) -> String {
    let files = survey.files.iter().map(|file| {
        let (path, locales) = (inert(&file.file), file.locales.join("`, `"));
        format!("{path} is read as `{locales}`, in the dialect `{}`\n", file.dialect)
    });
    let shape = match survey.text_member {
        Some(member) => format!("an entry has its text under `{member}`"),
        None => "an entry is as its dialect has it".to_owned(),
    };
    format!(
        "{}The source is `{}`, and {shape}\n\n",
        files.collect::<String>(),
        survey.source_locale
    )
}
