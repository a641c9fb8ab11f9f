//! `init`, and what `check` says of a build script.

use crate::support::{BUILD_SCRIPT, Folder};

const PACKAGE: &str = "[package]\nname = 'shop'\n";

#[test]
fn it_writes_what_is_lacking_and_changes_nothing() {
    let folder = Folder::with(&[("Cargo.toml", PACKAGE), ("locales/de.ftl", "")]);
    let run = folder.run("init --locales en,de,pt_BR,en").exits(0);
    assert_eq!(
        run.stdout,
        "Wrote build.rs\nWrote locales/en/errors.ftl\nWrote locales/pt-BR/errors.ftl\n"
    );
    assert!(folder.read("build.rs").contains("println!(\"cargo::rerun-if-changed=locales\");"));
    folder.run("check").exits(0).says("3 locales");

    folder.write("locales/en/errors.ftl", "mine = Mine");
    folder.write("build.rs", "fn main() { println!(\"cargo::rerun-if-changed=shop.proto\"); }");
    folder
        .run("init --locales en")
        .exits(0)
        .says("add `println!(\"cargo::rerun-if-changed=locales\");`");
    assert_eq!(folder.read("locales/en/errors.ftl"), "mine = Mine");
    assert!(!folder.read("build.rs").contains("locales"));
}

#[test]
fn a_member_gets_the_way_to_its_workspaces_locales() {
    let workspace = "[workspace]\nmembers = ['crates/api']\n[workspace.metadata.api-error]\nlocales = 'text'\nsource-locale = 'de'\n";
    let folder = Folder::with(&[("Cargo.toml", workspace), ("crates/api/Cargo.toml", PACKAGE)]);
    folder.run("init").refuses(&["has no package", "cargo api-error init crates/api"]);
    folder.run("init crates").refuses(&["no `Cargo.toml`"]);
    folder.run("init crates/api").exits(0);
    assert!(folder.read("crates/api/build.rs").contains("rerun-if-changed=../../text\""));
    assert!(folder.has("text/de/errors.ftl") && !folder.has("text/en"));
    folder.run("check crates/api").exits(0);
    folder.run("init crates/api").exits(0).says("lacks nothing");
}

#[test]
fn check_warns_where_cargo_would_not_see_a_new_locale() {
    let other = "fn main() { println!(\"cargo:rerun-if-changed=shop.proto\"); }";
    let one_locale = "fn main() { println!(\"cargo::rerun-if-changed=locales/en.ftl\"); }";
    let commented = format!("// {BUILD_SCRIPT}\n{other}");
    let computed = "fn main() { println!(\"cargo::rerun-if-changed={}\", folder()); }";
    for (manifest, (path, script), is_missing) in [
        ("", ("src/lib.rs", ""), true),
        ("", ("build.rs", other), true),
        ("", ("build.rs", one_locale), true),
        ("", ("build.rs", &commented), true),
        ("build = false", ("build.rs", BUILD_SCRIPT), true),
        ("[build-dependencies]", ("build.rs", "fn main() { prost_build::run(); }"), true),
        ("", ("build.rs", "fn main() {}"), false),
        ("", ("build.rs", computed), false),
        ("build = 'tools/build.rs'", ("tools/build.rs", BUILD_SCRIPT), false),
    ] {
        let manifest = format!("{PACKAGE}{manifest}");
        let folder =
            Folder::with(&[("Cargo.toml", &manifest), ("locales/en.ftl", "a = A"), (path, script)]);
        let run = folder.run("check --format json").exits(is_missing.into());
        let expected = vec!["warning missing_build_script"; is_missing.into()];
        assert_eq!(run.findings(&["severity", "kind"]), expected, "{manifest} {script}");
        folder.run("check locales").exits(0);
    }
}
