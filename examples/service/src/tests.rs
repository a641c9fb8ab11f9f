//! Holds the committed catalog and the walk-through to what the service does.

use std::process::Command;

use crate::{app, document};

#[test]
fn no_change_to_the_errors_breaks_a_client() {
    let catalog = document::catalog().unwrap().rendered_by(&app::renderer().unwrap());
    catalog.assert_snapshot(concat!(env!("CARGO_MANIFEST_DIR"), "/errors.json"));
}

/// Each command of the page's `console` blocks, with the output that follows it.
fn steps(page: &str) -> Vec<(String, String)> {
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut steps: Vec<(String, String)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match (line.strip_prefix("$ "), steps.last_mut()) {
            (Some(command), _) => steps.push((command.to_owned(), String::new())),
            (None, Some((command, _))) if command.ends_with('\\') => {
                *command += &format!("\n{line}")
            }
            (None, step) => step.unwrap().1 += line.trim_start(),
        }
    }
    steps
}

/// Whether `text` is `pattern`, in which `…` stands for any text.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('…') else { return pattern == text };
    text.strip_prefix(start).is_some_and(|text| {
        (0..=text.len()).filter_map(|skipped| text.get(skipped..)).any(|tail| matches(rest, tail))
    })
}

#[test]
fn the_walk_through_prints_what_it_says() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    runtime.spawn(app::serve(listener, None));

    let steps = steps(include_str!("../README.md"));
    assert!(steps.len() > 20);
    for (command, expected) in steps {
        let mut shell = Command::new("sh");
        let output = shell
            .args(["-c", &command])
            .env("API", &address)
            .env("no_proxy", "*")
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).replace(['\r', '\n'], "");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches(&expected, &printed),
            "$ {command}\n{printed}{errors}\nbut the page has\n{expected}"
        );
    }
}
