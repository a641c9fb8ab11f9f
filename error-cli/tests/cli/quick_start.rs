//! Follows the README's quick start and the tutorial word for word, in a folder outside the checkout.

use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use crate::support::{Folder, Run, TOOL, workspace};

const REPOSITORY: &str = "--git <this repository>";

/// A block of code, with its language and the line of text before it.
struct Block {
    before: String,
    language: String,
    text: String,
}

/// The blocks of a page, with a free port in place of its own.
fn blocks(page: &str, port: u16) -> Vec<Block> {
    let section = page.replace(":3000", &format!(":{port}"));
    let pieces: Vec<&str> = section.split("```").collect();
    let block = |pair: &[&str]| {
        let (language, text) = pair[1].split_once('\n').unwrap();
        let before = pair[0].trim_end().lines().last().unwrap_or_default().to_owned();
        Block { before, language: language.to_owned(), text: text.to_owned() }
    };
    pieces.chunks_exact(2).map(block).collect()
}

fn shell(line: &str, folder: &Path) -> Command {
    let tools = Path::new(TOOL).parent().unwrap().to_owned();
    let path =
        env::join_paths([tools].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap())));
    let mut command = Command::new("sh");
    command.args(["-c", line]).current_dir(folder).env("PATH", path.unwrap());
    command.envs([
        ("CARGO_NET_OFFLINE", "true"),
        ("CARGO_PROFILE_DEV_DEBUG", "false"),
        ("NO_COLOR", "1"),
    ]);
    command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("target"));
    command.env_remove("RUST_LOG");
    command
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

fn start(line: &str, folder: &Path, log: &Path, port: u16) -> Server {
    let mut command = shell(&format!("exec {line}"), folder);
    let mut server = Server(
        command.stdout(fs::File::create(log).unwrap()).stderr(Stdio::inherit()).spawn().unwrap(),
    );
    while TcpStream::connect(("127.0.0.1", port)).is_err() {
        assert_eq!(server.0.try_wait().unwrap(), None, "the server did not start");
        thread::sleep(Duration::from_millis(100));
    }
    server
}

/// `…` in the README stands for any text.
#[track_caller]
fn assert_matches(shown: &str, mut actual: &str) {
    for piece in shown.trim().split('…') {
        let (_, rest) =
            actual.split_once(piece).unwrap_or_else(|| panic!("no {piece:?} in {actual}"));
        actual = rest;
    }
}

/// Returns the bodies that curl got, and the server's log.
fn follow(page: &str) -> (Vec<serde_json::Value>, String) {
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let top = Folder::with(&[]);
    let log = top.path().join("log");
    let mut folder = PathBuf::from(top.path());
    let mut server = None;
    let mut bodies = Vec::new();

    for Block { before, language, text } in blocks(page, port) {
        match language.as_str() {
            "sh" => {
                for line in text.lines() {
                    if let Some(name) = line.strip_prefix("cd ") {
                        folder.push(name);
                        // With it, Cargo needs no network.
                        fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock"))
                            .unwrap();
                    } else if line == "cargo run" {
                        server = Some(start("cargo run --quiet", &folder, &log, port));
                    } else if !line.starts_with("cargo install") {
                        let path =
                            format!("--path '{}'", workspace().join("error-runtime").display());
                        Run::of(&mut shell(&line.replace(REPOSITORY, &path), &folder)).exits(0);
                    }
                }
            }
            "console" => {
                for exchange in text.split("$ ").skip(1) {
                    let (line, shown) = exchange.split_once('\n').unwrap();
                    if line == "cargo build" {
                        assert_matches(
                            shown,
                            &Run::of(&mut shell(line, &folder)).exits(101).stderr,
                        );
                        continue;
                    }
                    let body = Run::of(&mut shell(line, &folder)).exits(0).stdout;
                    assert_matches(shown, &body);
                    bodies.push(serde_json::from_str::<serde_json::Value>(&body).unwrap());
                }
            }
            "text" => assert_matches(&text, &fs::read_to_string(&log).unwrap()),
            _ => fs::write(folder.join(before.split('`').nth(1).unwrap()), text).unwrap(),
        }
    }
    drop(server);
    (bodies, fs::read_to_string(&log).unwrap())
}

#[test]
fn the_tutorial_ends_in_a_german_error_and_a_hidden_cause() {
    let (bodies, _) =
        follow(&fs::read_to_string(workspace().join("docs/tutorial/README.md")).unwrap());
    assert_eq!(bodies[0]["detail"], "Nur noch ein Platz ist frei");
    assert!(!bodies[3].to_string().contains("No such file"));
}

#[test]
fn it_ends_in_translated_errors_and_a_log_with_no_secret() {
    let readme = fs::read_to_string(workspace().join("README.md")).unwrap();
    let source = readme.split("\n## ").find(|section| section.starts_with("Quick start")).unwrap();
    let (bodies, log) = follow(source);

    let summary: Vec<String> =
        bodies.iter().map(|body| format!("{} {}", body["status"], body["title"])).collect();
    assert_eq!(
        summary,
        [r#"404 "Nicht gefunden""#, r#"409 "Konflikt""#, r#"500 "Internal server error""#]
    );
    assert!(!bodies[2].to_string().contains("refused"));
    assert!(source.contains("sk-4711") && !source.contains("builder"));
    assert!(log.contains("connection refused") && !log.contains("sk-4711"), "{log}");
}
