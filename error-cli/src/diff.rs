//! `diff`: what changed between two catalogs.

use error_catalog::{Change, diff};
use error_locale::diagnostic::Diagnostic;
use serde_json::json;

use crate::Outcome;
use crate::args::{Diff, ReportFormat};
use crate::files::read_catalog;
use crate::terminal::{self, BAD, GOOD, counted, inert};

pub(crate) fn run(args: &Diff) -> Result<Outcome, Diagnostic> {
    let changes = diff(&read_catalog(&args.old)?, &read_catalog(&args.new)?);
    let breaking = changes.iter().filter(|change| change.breaking).count();
    match args.format {
        ReportFormat::Json => {
            terminal::print_json(&json!({ "breaking": breaking > 0, "changes": changes }))?;
        }
        ReportFormat::Text => {
            let lines: String = changes.iter().map(line).collect();
            let total = counted(changes.len(), "change");
            terminal::print(&format!("{lines}{total}, {breaking} breaking\n"))?;
        }
    }
    Ok(if breaking > 0 { Outcome::Findings } else { Outcome::Clean })
}

fn line(change: &Change) -> String {
    let (style, label) = if change.breaking { (BAD, "breaking") } else { (GOOD, "compatible") };
    format!("{style}{label}{style:#}: {}\n", inert(&change.to_string()))
}
