//! What the compiler says of each mistake. `TRYBUILD=overwrite` rewrites the `.stderr` files.

use std::env;
use std::process::Command;

const ROOT_VARIABLE: &str = "API_ERROR_MANIFEST_DIR";

#[test]
fn each_mistake_gets_its_error() {
    if env::var_os(ROOT_VARIABLE).is_some() {
        return trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
    }
    // trybuild builds in a scratch folder, and only a child can be given a variable without `unsafe`.
    let child = Command::new(env::current_exe().unwrap())
        .env(ROOT_VARIABLE, concat!(env!("CARGO_MANIFEST_DIR"), "/tests/ui"))
        .output()
        .unwrap();
    assert!(child.status.success(), "{}", String::from_utf8_lossy(&child.stderr));
}
