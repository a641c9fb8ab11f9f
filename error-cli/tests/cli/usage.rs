//! What every command shares: its two names, help, colour and exit statuses.

use std::env;
use std::path::Path;

use crate::support::{Folder, Run, TOOL};

#[test]
fn cargo_runs_it_as_a_subcommand() {
    let folder = Folder::with(&[("locales/en.ftl", "gone = Gone\n")]);
    // An installed copy in Cargo's own folder would be found first.
    let path = env::join_paths([Path::new(TOOL).parent().unwrap()]).unwrap();
    let mut cargo = folder.command(env!("CARGO"));
    cargo.env("PATH", path).env("CARGO_HOME", folder.path()).args(["api-error", "check"]);
    assert_eq!(Run::of(&mut cargo).exits(0).stdout, folder.run("check").says("1/1").stdout);
}

#[test]
fn each_help_has_examples() {
    let folder = Folder::with(&[]);
    for command in ["", "check", "diff", "docs", "export", "import", "sync"] {
        let run = folder.run(&format!("{command} --help")).exits(0);
        run.says("Examples:").says(&format!("  cargo api-error {command}"));
    }
    folder.run("api-error --version").exits(0).says(env!("CARGO_PKG_VERSION"));
}

#[test]
fn misuse_exits_with_two() {
    let folder = Folder::with(&[]);
    folder.run("").refuses(&["Usage: cargo api-error"]);
    folder.run("chekc").refuses(&["check"]);
    folder.run("diff one.json").refuses(&["<NEW>"]);
    folder.run("check --source-locale 12").refuses(&["language tag"]);
    folder.run("check absent").refuses(&["cannot read the folder", "absent"]);
    folder.run("check").refuses(&["no locales"]);
    folder.run("import a.yml --out . --status 200").refuses(&["400..=599"]);
}

#[test]
fn colour_is_for_terminals_and_never_comes_from_a_file() {
    let folder = Folder::with(&[("en.ftl", "a = A\n"), ("de.ftl", "b = \u{1b}[2J\n")]);
    assert!(!folder.run("check").exits(1).stdout.contains('\u{1b}'));
    let coloured = Run::of(folder.command(TOOL).arg("check").env("CLICOLOR_FORCE", "1"));
    assert!(!coloured.says("\u{1b}[31merror").stdout.contains("\u{1b}[2J"));
}
