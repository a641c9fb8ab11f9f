//! Members of a workspace, and other ways to depend on the runtime.

use crate::scratch::{Scratch, manifest};
use crate::{MAIN, detail};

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
