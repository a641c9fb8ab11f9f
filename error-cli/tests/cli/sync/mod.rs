//! Runs `sync` on real crates, with the real compiler. Translations here are model-written.

mod adoption;
mod upkeep;
mod workspace;
mod year;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::support::{Folder, Run, TOOL, workspace};

/// A workspace's manifest, with the profile and features of the crates that `compiled` builds.
fn start_workspace(folder: &Folder, members: &[&str], rest: &str) {
    let runtime = json!(workspace().join("error-runtime"));
    let manifest = format!(
        "[workspace]\nresolver = \"3\"\nmembers = {members:?}\n[profile.dev]\ndebug = false\n\
         [workspace.dependencies]\nerror-runtime = {{ path = {runtime}, default-features = false }}\n\
         thiserror = \"2\"\n{rest}"
    );
    folder.write("Cargo.toml", manifest);
    folder.write("Cargo.lock", fs::read(workspace().join("Cargo.lock")).unwrap());
}

fn package(name: &str, rest: &str) -> String {
    format!(
        "[package]\nname = \"{name}\"\nedition = \"2024\"\n\
         [dependencies]\nerror-runtime.workspace = true\nthiserror.workspace = true\n{rest}"
    )
}

/// It shares the target folder of `compiled`, so that no dependency is built twice.
fn command(folder: &Folder, program: &str, line: &str) -> Command {
    let mut command = folder.command(program);
    command.args(line.split_whitespace());
    command.env("CARGO", env!("CARGO")).env("CARGO_NET_OFFLINE", "true");
    command.env("CARGO_TERM_COLOR", "never");
    command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("target"));
    command
}

fn sync(folder: &Folder, flags: &str) -> Run {
    Run::of(&mut command(folder, TOOL, &format!("sync {flags}")))
}

fn cargo(folder: &Folder, line: &str) -> Run {
    Run::of(&mut command(folder, env!("CARGO"), line))
}

#[test]
fn it_needs_a_crate() {
    let folder = Folder::with(&[]);
    sync(&folder, "absent").refuses(&["not a folder", "absent"]);
    sync(&folder, "").refuses(&["Cargo.toml", "`cargo check` failed"]);
}

#[test]
fn check_notes_a_review_comment_until_it_is_removed() {
    let text = "# Review: a draft.\n# $n is a count.\na = A\n# Review\nb = B\n\
                # Reviewed\nc = C\n# Review page\nd = D\n# Review\n\ne = E\n";
    let run = Folder::with(&[("en.ftl", text)]).run("check --format json").exits(0);
    assert_eq!(
        run.findings(&["severity", "kind", "key"]),
        ["note unreviewed_message a", "note unreviewed_message b"]
    );
}
