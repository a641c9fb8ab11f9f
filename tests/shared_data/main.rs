//! Checks against other projects' data, which is kept outside the repository in `../shared/data`.
//!
//! Run them with `cargo test --workspace --test shared_data -- --ignored`.

mod resolver_fixtures;
mod schemas;
#[path = "../cargo/scratch.rs"]
mod scratch;
mod send;
mod syntax_fixtures;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

fn data(path: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data").join(path);
    path.canonicalize().unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The files under a folder, at any depth, that have an extension.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

fn read_json(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// The items of a list that may be absent.
fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}
