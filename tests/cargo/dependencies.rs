//! What a user who names no feature has to build.

use std::collections::BTreeSet;
use std::process::Command;

/// The names of the crates that `cargo tree` lists, when it runs at the top of the repository.
fn crates(arguments: &[&str]) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--prefix", "none"])
        .args(arguments)
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8(output.stdout).unwrap();
    tree.lines().filter_map(|line| line.split_whitespace().next()).map(str::to_owned).collect()
}

fn default_runtime() -> BTreeSet<String> {
    crates(&["--package", "error-runtime", "--edges", "normal,build"])
}

#[track_caller]
fn assert_no_framework_and_no_async_runtime(names: BTreeSet<String>) {
    assert!(names.contains("http"), "{names:?}");
    let unwanted =
        ["actix", "async-", "axum", "futures", "hyper", "mio", "reqwest", "smol", "tokio", "tower"];
    for name in names {
        assert!(!unwanted.iter().any(|start| name.starts_with(start)), "{name}");
    }
}

#[test]
fn the_default_features_pull_in_no_framework_and_no_async_runtime() {
    assert_no_framework_and_no_async_runtime(default_runtime());
}

#[test]
fn the_domain_crate_has_no_framework_though_its_api_crate_has() {
    assert_no_framework_and_no_async_runtime(crates(&["--package", "example-domain"]));
    let api = crates(&["--package", "example-two-crates"]);
    assert!(api.contains("example-domain") && api.contains("axum"), "{api:?}");
}

#[test]
fn only_the_derive_depends_on_a_toml_parser() {
    assert!(default_runtime().contains("toml"));
    let linked = crates(&["--package", "error-runtime", "--edges", "normal,no-proc-macro"]);
    assert!(linked.contains("error-locale"), "{linked:?}");
    assert!(!linked.iter().any(|name| name.starts_with("toml")), "{linked:?}");
}

/// Cargo builds all of a package's dev-dependencies for any one of its examples.
#[test]
fn the_quickstart_builds_the_default_runtime_and_nothing_else() {
    let quickstart = crates(&["--edges", "normal,build,dev"]);
    let runtime = default_runtime();
    let others: Vec<&String> = quickstart.difference(&runtime).collect();
    assert_eq!(others, ["error-examples"], "an example that needs more is a package of its own");
}
