//! What `--out` does to whatever is already at its path.
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Folder, Run, TOOL, with_catalog};

/// Each command that writes files, with one file that it writes.
const WRITERS: [(&str, &str); 3] = [
    ("docs errors.json --out out/errors.md", "out/errors.md"),
    ("export errors.json --out out/errors.ts", "out/errors.ts"),
    ("import in.yml --status 400 --force --out out", "out/locales/en/errors.ftl"),
];

/// A folder with every command's input, and an old text in `file`.
fn with_old(file: &str) -> Folder {
    let folder = with_catalog();
    folder.write("in.yml", format!("en: {{ filter: Filter not allowed{} }}", "!".repeat(2000)));
    folder.write(file, "old");
    folder
}

fn set_mode(folder: &Folder, file: &str, mode: u32) {
    fs::set_permissions(folder.path().join(file), Permissions::from_mode(mode)).unwrap();
}

/// Runs a shell's command line, in which `$0` is the tool.
fn shell(folder: &Folder, line: &str) -> Run {
    Run::of(folder.command("sh").args(["-c", &line.replace("$0", "\"$0\""), TOOL]))
}

/// Every file under `out`, hidden ones too.
fn files_in_out(folder: &Folder) -> String {
    shell(folder, "find out -type f").exits(0).stdout
}

#[test]
fn a_file_keeps_its_mode() {
    for (line, file) in WRITERS {
        for mode in [0o600, 0o664, 0o755] {
            let folder = with_old(file);
            set_mode(&folder, file, mode);
            folder.run(line).exits(0);
            assert!(folder.read(file).contains("Filter not allowed"));
            let permissions = folder.path().join(file).metadata().unwrap().permissions();
            assert_eq!(permissions.mode() & 0o777, mode, "{line}");
        }
    }
}

#[test]
fn a_read_only_file_is_refused_before_any_other_is_written() {
    for (line, file) in WRITERS {
        let folder = with_old(file);
        set_mode(&folder, file, 0o444);
        folder.run(line).refuses(&["it is read-only", file]);
        assert_eq!(folder.read(file), "old");
        assert_eq!(files_in_out(&folder), format!("{file}\n"));
    }
}

#[test]
fn a_link_stays_a_link_even_if_it_dangles() {
    for (line, file) in WRITERS {
        let folder = with_old(file);
        let link = folder.path().join(file);
        fs::remove_file(&link).unwrap();
        symlink("second", &link).unwrap();
        symlink("elsewhere/target", link.with_file_name("second")).unwrap();
        for _ in ["dangling", "whole"] {
            folder.run(line).exits(0);
            assert!(link.is_symlink());
            let text = fs::read_to_string(link.with_file_name("elsewhere/target")).unwrap();
            assert!(text.contains("Filter not allowed"));
        }
    }
}

#[test]
fn a_link_to_itself_is_refused() {
    let folder = with_catalog();
    symlink("loop.md", folder.path().join("loop.md")).unwrap();
    folder.run("docs errors.json --out loop.md").refuses(&["links lead to each other", "loop.md"]);
}

#[test]
fn a_descriptor_is_added_to() {
    for command in ["docs errors.json", "export errors.json"] {
        let folder = with_old("log");
        let text = folder.run(command).exits(0).stdout;
        shell(&folder, &format!("$0 {command} --out /dev/stdout >> log")).exits(0);
        shell(&folder, &format!("$0 {command} --out /dev/fd/3 3>> log")).exits(0);
        assert_eq!(folder.read("log"), format!("old{text}{text}"));

        let line = format!("(echo before; $0 {command} --out /dev/stdout; echo after) > log");
        shell(&folder, &line).exits(0);
        assert_eq!(folder.read("log"), format!("before\n{text}after\n"));
    }
}

#[test]
fn a_named_pipe_is_written_to() {
    let folder = with_catalog();
    let line = "mkfifo pipe; cat pipe & $0 docs errors.json --out pipe; wait; test -p pipe";
    shell(&folder, line).exits(0).says("# Error reference");
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_text() {
    for (line, file) in WRITERS {
        let folder = with_old(file);
        // With the signal ignored, a write past one block fails as it does on a full disk.
        shell(&folder, &format!("trap '' XFSZ; ulimit -f 1; exec $0 {line}"))
            .refuses(&["cannot write the file"]);
        assert_eq!(folder.read(file), "old");
        assert_eq!(files_in_out(&folder), format!("{file}\n"));
    }
}
