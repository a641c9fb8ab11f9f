//! The inside of `cargo api-error`. It is a library so that it can be fuzzed, and promises nothing.
#![doc(hidden)]

mod args;
mod build_script;
mod builtin;
mod check;
mod diff;
mod docs;
mod edit;
mod entries;
mod files;
pub mod finding;
mod folder;
pub mod import;
mod init;
mod ledger;
mod markdown;
mod messages;
mod rename;
mod sync;
mod terminal;
mod typescript;
mod workspace;

use std::ffi::OsString;
use std::process::ExitCode;

use error_locale::diagnostic::Diagnostic;

use self::args::{Command, ExportFormat};

/// How a command ended that could do its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Clean,
    Findings,
}

/// Runs the tool on a command line, the program's name first.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    if let Some(status) = sync::cargo::wrap_compiler(&arguments) {
        return status;
    }
    match execute(args::parse(arguments)) {
        Ok(Outcome::Clean) => ExitCode::SUCCESS,
        Ok(Outcome::Findings) => ExitCode::from(1),
        Err(diagnostic) => {
            terminal::print_failure(&diagnostic);
            ExitCode::from(2)
        }
    }
}

fn execute(command: Command) -> Result<Outcome, Diagnostic> {
    match command {
        Command::Init(args) => init::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Sync(options) => sync::run(&options),
        Command::Rename(args) => rename::run(&args),
        Command::Diff(args) => diff::run(&args),
        Command::Import(args) => import::command::run(&args),
        Command::Docs(args) => docs::run(&args),
        Command::Export(args) => files::convert(&args.files, |catalog| match args.format() {
            ExportFormat::Typescript => typescript::types(catalog),
            ExportFormat::Json => messages::by_language(catalog),
        }),
    }
}
