//! Runs `cargo check` so that the derive writes its facts.
//!
//! As Clippy does, the tool stands between Cargo and the compiler for the workspace's members.
//! Cargo then keeps their results apart from those of an ordinary build, and shares the dependencies.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::{env, io};

use clap::Subcommand;
use error_locale::FACTS_VARIABLE;
use error_locale::diagnostic::{Diagnostic, Place};

use super::Options;
use super::facts::{self, Type};
use crate::{args, files, terminal};

/// Carries the facts' folder to the wrapper. Cargo must not see the derive's own variable, which
/// would reach the dependencies too.
const WRAPPER_VARIABLE: &str = "API_ERROR_SYNC_WRAPPER";

pub(super) struct Checked {
    pub(super) types: Vec<Type>,
    pub(super) has_passed: bool,
}

pub(super) fn check(options: &Options) -> Result<Checked, Diagnostic> {
    let dir = options.dir.as_deref().unwrap_or(Path::new("."));
    if !dir.is_dir() {
        return Err(Diagnostic::new("this is not a folder").at(Place::file(files::shown(dir))));
    }
    let scratch = tempfile::tempdir().map_err(|error| failed("make a temporary folder", &error))?;
    let tool = env::current_exe().map_err(|error| failed("find this program", &error))?;
    let program = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let mut cargo = Command::new(&program);
    // sccache takes the wrapper for a compiler only if this is set, and Cargo's first call lacks it.
    cargo.env("CARGO", program);
    cargo.current_dir(dir).stdout(Stdio::null());
    cargo.env("RUSTC_WORKSPACE_WRAPPER", tool).env(WRAPPER_VARIABLE, scratch.path());
    cargo.args(["check", "--all-targets", "--keep-going"]);
    if options.package.is_empty() {
        cargo.arg("--workspace");
    }
    for package in &options.package {
        cargo.args(["--package", package]);
    }
    for features in &options.features {
        cargo.args(["--features", features]);
    }
    if options.has_all_features() {
        cargo.arg("--all-features");
    }
    if options.no_default_features {
        cargo.arg("--no-default-features");
    }
    let status = cargo.args(&options.cargo_args).status();
    let status = status.map_err(|error| failed("run `cargo`", &error))?;
    Ok(Checked { types: facts::read(scratch.path())?, has_passed: status.success() })
}

/// Runs the compiler, if this is Cargo's call of the wrapper and not a person's command.
pub(crate) fn wrap_compiler(arguments: &[OsString]) -> Option<ExitCode> {
    let folder = env::var_os(WRAPPER_VARIABLE)?;
    let [_, compiler, rest @ ..] = arguments else { return None };
    // A build script inherits the variable, and may run the tool itself.
    let word = compiler.to_string_lossy();
    if word == "api-error" || word.starts_with('-') || args::Command::has_subcommand(&word) {
        return None;
    }
    let mut command = Command::new(compiler);
    command.args(rest).env(FACTS_VARIABLE, folder);
    // A type that lacks messages gets stand-in impls, about which lints say nothing of use.
    if !rest.iter().any(|argument| argument.as_encoded_bytes().starts_with(b"--cap-lints")) {
        command.arg("--cap-lints=allow");
    }
    match command.status() {
        Ok(status) if status.success() => Some(ExitCode::SUCCESS),
        Ok(_) => Some(ExitCode::FAILURE),
        Err(error) => {
            terminal::print_failure(&failed("run the compiler", &error));
            Some(ExitCode::FAILURE)
        }
    }
}

pub(super) fn failed(action: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot {action}: {error}"))
}
