//! What a user who names no feature has to build.

use std::process::Command;

#[test]
fn the_default_features_pull_in_no_framework_and_no_async_runtime() {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--package", "error-runtime", "--edges", "normal,build"])
        .args(["--prefix", "none"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8(output.stdout).unwrap();
    assert!(tree.lines().any(|line| line.starts_with("http ")), "{tree}");
    let unwanted =
        ["actix", "async-", "axum", "futures", "hyper", "mio", "reqwest", "smol", "tokio", "tower"];
    for line in tree.lines() {
        assert!(!unwanted.iter().any(|name| line.starts_with(name)), "{line}");
    }
}
