//! The runtime's folders import one way, in the order that `docs/architecture.md` gives.

use std::fs;
use std::path::{Path, PathBuf};

/// `ApiError::render` names the renderer and the context, which is the one edge that runs back.
const BACK_EDGES: [(&str, &str); 2] =
    [("error/api_error.rs", "renderer"), ("error/api_error.rs", "failure")];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The folders in the page's table.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    rows.map(|(folder, _)| folder.to_owned()).collect()
}

/// Each Rust file under a folder, by its path from there.
fn files(folder: &Path) -> Vec<String> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            found.extend(files(&entry.path()).iter().map(|inner| format!("{name}/{inner}")));
        } else if name.ends_with(".rs") {
            found.push(name);
        }
    }
    found
}

/// What a file imports that it may not. A name from the crate's root would hide its folder.
fn violations(file: &str, source: &str, layers: &[String]) -> Vec<String> {
    if file.starts_with("integrations/") {
        return past_the_door(file, source);
    }
    let own = layers.iter().position(|layer| file.starts_with(&format!("{layer}/"))).unwrap();
    let depth = file.matches('/').count() + usize::from(!file.ends_with("/mod.rs"));
    let mut found = Vec::new();
    for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        if line.starts_with(&format!("use {}", "super::".repeat(depth))) {
            found.push(format!("{file}: {line}"));
        }
        // `$crate` is in macros that expand in the application.
        for path in line.replace("$crate::", "").split("crate::").skip(1) {
            let name: String =
                path.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
            if !layers[..=own].contains(&name) && !BACK_EDGES.contains(&(file, &name)) {
                found.push(format!("{file}: {}", line.trim()));
            }
        }
    }
    found
}

/// An integration names the crate's root, its public modules, the door and other integrations.
fn past_the_door(file: &str, source: &str) -> Vec<String> {
    const PRIVATE: [&str; 8] =
        ["value", "error", "locale", "failure", "record", "observe", "renderer", "catalog"];
    let is_private = |path: &str| {
        let mut names = path
            .split("::")
            .map(|name| name.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap());
        let (first, second) = (names.next().unwrap(), names.next());
        // A public module's public items are types, and the two functions that read the request.
        let is_inner_module =
            second.is_some_and(|name| name.starts_with(char::is_lowercase) && name != "context");
        PRIVATE.contains(&first)
            || ["web", "format", "upstream", "openapi"].contains(&first) && is_inner_module
    };
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let past = code.filter(|line| line.split("crate::").skip(1).any(is_private));
    past.map(|line| format!("{file}: {}", line.trim())).collect()
}

#[test]
fn an_integration_that_goes_past_the_door_is_found() {
    let found = |line| violations("integrations/axum_0_8/mod.rs", line, &layers()).len();
    assert_eq!(
        ["use crate::error::chain;", "use crate::web::serving::Serving;"].map(found),
        [1, 1]
    );
    assert_eq!(["use crate::door::chain;", "use crate::web::{Json, Path};"].map(found), [0, 0]);
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    let source = root().join("error-runtime/src");
    let layers = layers();
    let mut found = Vec::new();
    for file in files(&source) {
        let Some((folder, _)) = file.split_once('/') else {
            assert!(
                ["lib.rs", "door.rs", "private.rs"].contains(&file.as_str()),
                "{file} is in no layer"
            );
            continue;
        };
        assert!(layers.iter().any(|layer| layer == folder), "the page does not list {folder}/");
        found.extend(violations(&file, &fs::read_to_string(source.join(&file)).unwrap(), &layers));
    }
    assert_eq!(found, [""; 0]);
    for layer in layers {
        assert!(source.join(&layer).is_dir(), "there is no {layer}/");
    }
}

#[test]
fn each_way_to_reach_a_later_folder_is_found() {
    let layers = layers();
    for line in [
        "use crate::renderer::Renderer;",
        "use crate::Renderer;",
        "use crate::{error::Report, web::Json};",
        "    let text = crate::observe::text();",
        "use super::super::catalog::Catalog;",
    ] {
        assert_eq!(violations("locale/choose.rs", line, &layers).len(), 1, "{line}");
    }
    assert_eq!(violations("locale/choose.rs", "use crate::error::Report;", &layers), [""; 0]);
}
