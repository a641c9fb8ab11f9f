//! Prints reports, in colour where a terminal shows them.

use std::io::{self, ErrorKind, Write};

use anstyle::{AnsiColor, Style};
use error_locale::diagnostic::Diagnostic;

use crate::finding::{Finding, Severity};

pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const PLAIN: Style = Style::new().bold();

/// Prints text whose styles are dropped unless a terminal wants them.
pub(crate) fn print(text: &str) -> Result<(), Diagnostic> {
    write(anstream::stdout(), text)
}

/// Prints a document byte for byte.
pub(crate) fn print_exactly(text: &str) -> Result<(), Diagnostic> {
    write(io::stdout(), text)
}

pub(crate) fn print_json(report: &serde_json::Value) -> Result<(), Diagnostic> {
    print_exactly(&format!("{report:#}\n"))
}

pub(crate) fn print_failure(diagnostic: &Diagnostic) {
    // There is nowhere left to say that this failed.
    let _ = write(
        anstream::stderr(),
        &format!("{BAD}error{BAD:#}: {}\n", inert(&diagnostic.to_string())),
    );
}

fn write(mut stream: impl Write, text: &str) -> Result<(), Diagnostic> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        // A reader such as `head` has had all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// A finding as the compiler would show it, and an empty line.
pub(crate) fn paragraph(finding: &Finding) -> String {
    let style = match finding.severity {
        Severity::Error => BAD,
        Severity::Warning => DOUBTFUL,
        Severity::Note => PLAIN,
    };
    let (label, text) = (finding.severity.name(), inert(&finding.diagnostic.to_string()));
    format!("{style}{label}{style:#}: {text}\n\n")
}

/// Such as `2 errors, 1 warning, 0 notes`.
pub(crate) fn tally(findings: &[Finding], severities: &[Severity]) -> String {
    let each = severities.iter().map(|severity| {
        let count = findings.iter().filter(|finding| finding.severity == *severity).count();
        counted(count, severity.name())
    });
    each.collect::<Vec<_>>().join(", ")
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A file's text, with nothing in it that a terminal would act on.
pub(crate) fn inert(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}
