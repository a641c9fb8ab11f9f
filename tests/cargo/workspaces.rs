//! Members of a workspace, and other ways to depend on the runtime.

use crate::scratch::{Scratch, manifest};
use crate::{MAIN, assert_fresh, detail};

const WORKSPACE: &str = "[workspace]\nmembers = ['crates/*']\nresolver = '3'\n";

fn workspace(name: &str, member_settings: &str) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.write("Cargo.toml", WORKSPACE);
    scratch.write("crates/api/Cargo.toml", &(manifest(name, "error-runtime") + member_settings));
    scratch.write("crates/api/src/main.rs", MAIN);
    scratch.write("i18n/en.ftl", "oops = English");
    scratch
}

#[test]
fn a_member_finds_shared_locales_from_either_folder() {
    let scratch = workspace("member", "[package.metadata.api-error]\nlocales = '../../i18n'");
    for (folder, text) in [("", "Racine"), ("crates/api", "Membre")] {
        scratch.write("i18n/fr.ftl", &format!("oops = {text}"));
        assert_eq!(detail(scratch.run_in(folder)), text);
    }
}

#[test]
fn a_workspace_sets_and_changes_its_members_settings() {
    let scratch = workspace("inherits", "");
    let settings = format!("{WORKSPACE}[workspace.metadata.api-error]\nlocales = 'i18n'\n");
    scratch.write("i18n/fr.ftl", "");
    scratch.write("Cargo.toml", &format!("{settings}incomplete = ['*']"));
    assert_eq!(detail(scratch.run_in("")), "English");

    scratch.write("Cargo.toml", &settings);
    let errors = scratch.run_in("").unwrap_err();
    assert!(
        errors.contains("`fr` has no message `oops`") && errors.contains("../../i18n/fr.ftl"),
        "{errors}"
    );
}

fn inheriting(name: &str) -> Scratch {
    let scratch = workspace(name, "");
    let settings = format!("{WORKSPACE}[workspace.metadata.api-error]\nlocales = 'i18n'\n");
    scratch.write("Cargo.toml", &settings);
    scratch
}

#[test]
fn a_members_build_script_names_the_shared_folder_from_the_member() {
    let scratch = inheriting("watches");
    let script = r#"fn main() { println!("cargo::rerun-if-changed=../../i18n"); }"#;
    scratch.write("crates/api/build.rs", script);
    assert_eq!(detail(scratch.run_in("")), "English");
    assert_fresh(&scratch);

    scratch.write("i18n/fr.ftl", "oops = Français");
    assert_eq!(detail(scratch.run_in("")), "Français");
    assert_fresh(&scratch);
}

#[test]
fn a_vendored_copy_says_that_it_has_lost_its_workspace() {
    let scratch = inheriting("vendored");
    scratch.write("crates/api/.cargo-checksum.json", "{}");
    let errors = scratch.run_in("").unwrap_err();
    assert!(errors.contains("a vendored or packaged copy"), "{errors}");

    scratch.write("crates/api/locales/en.ftl", "oops = Its own");
    assert_eq!(detail(scratch.run_in("")), "Its own");
}

/// Has `env` change the compiler's variables, as another build system might.
#[cfg(unix)]
fn compile_with(scratch: &Scratch, env_arguments: &str) {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::fs::PermissionsExt;

    scratch.write("wrapper", &format!("#!/bin/sh\nexec env {env_arguments} \"$@\"\n"));
    set_permissions(scratch.path("wrapper"), Permissions::from_mode(0o755)).unwrap();
    scratch.write(".cargo/config.toml", "build.rustc-workspace-wrapper = './wrapper'");
}

#[cfg(unix)]
#[test]
fn the_crates_folder_may_be_relative() {
    let scratch = inheriting("relative");
    compile_with(&scratch, "CARGO_MANIFEST_DIR=crates/api");
    assert_eq!(detail(scratch.run_in("")), "English");
}

#[cfg(unix)]
#[test]
fn without_the_crates_folder_the_working_one_serves_or_the_error_says_so() {
    let scratch = workspace("unset", "");
    compile_with(&scratch, "-u CARGO_MANIFEST_DIR");
    let errors = scratch.run_in("").unwrap_err();
    assert!(errors.contains("`CARGO_MANIFEST_DIR` is not set"), "{errors}");

    scratch.write("locales/en.ftl", "oops = English");
    assert_eq!(detail(scratch.run_in("")), "English");
}

#[test]
fn the_runtime_may_be_renamed() {
    let scratch = Scratch::new("renamed");
    scratch.write("Cargo.toml", &(manifest("renamed", "errors") + "[workspace]"));
    let main = MAIN
        .replace("error_runtime", "errors")
        .replace("status = 400", r#"status = 400, crate = "errors""#);
    scratch.write("src/main.rs", &main);
    scratch.write("locales/en.ftl", "oops = English");
    assert_eq!(detail(scratch.run_in("")), "English");
}

#[test]
fn a_trace_has_the_frames_of_an_application_in_a_vendor_folder_and_none_of_a_vendored_crate() {
    let scratch = Scratch::new("traced");
    scratch.write("Cargo.toml", "[workspace]\nmembers = ['vendor/*']\nresolver = '3'\n[profile.dev.package.traced]\ndebug = 1\n[profile.dev.package.relay]\ndebug = 1");
    let manifest = manifest("traced", "error-runtime") + "relay.path = '../relay'\n";
    scratch.write("vendor/shop/Cargo.toml", &manifest);
    scratch.write(
        "vendor/shop/src/main.rs",
        r#"use error_runtime::{Context, Environment, Renderer, Report};
        fn main() {
            let renderer = Renderer::builder().environment(Environment::Development).build().unwrap();
            let body = relay::call(|| Report::internal("x")).render(&renderer, &Context::new()).into_body();
            print!("{}", String::from_utf8_lossy(&body));
        }"#,
    );
    scratch.write("vendor/relay/Cargo.toml", "[package]\nname = 'relay'\nedition = '2024'");
    scratch.write("vendor/relay/src/lib.rs", "pub fn call<T>(work: fn() -> T) -> T { work() }");
    scratch.write("vendor/relay/.cargo-checksum.json", "{}");
    let body = scratch.run();
    assert!(body.contains("at traced::main (") && !body.contains("relay::call"), "{body}");
}
