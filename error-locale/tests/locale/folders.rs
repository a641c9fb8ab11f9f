//! Which files make which locale.

use std::fs;

use error_locale::parsed::ParsedLocales;

use crate::support::{briefs, english, folder, read};

fn names(parsed: &ParsedLocales) -> Vec<&str> {
    parsed.locales.iter().map(|locale| locale.name.as_str()).collect()
}

#[test]
fn a_locale_is_a_folder_at_any_depth_or_one_file() {
    let parsed = read(folder(&[
        ("en/a.ftl", "a = A"),
        ("en/deep/er/b.FTL", "b = B"),
        ("en.ftl", "c = C"),
        ("en/.#a.ftl", "{"),
        ("en/a.ftl.orig", "{"),
        ("de.ftl", ""),
        ("README.md", "{"),
        ("img/flag.svg", ""),
    ]));
    assert_eq!((names(&parsed), &parsed.diagnostics[..]), (vec!["de", "en"], &[][..]));
    assert_eq!(
        parsed.locales[1].definitions().map(|entry| entry.id()).collect::<Vec<_>>(),
        ["a", "b", "c"]
    );
}

#[test]
fn a_name_gets_its_usual_spelling() {
    for spelling in ["pt_BR", "PT-br"] {
        assert_eq!(names(&read(folder(&[(&format!("{spelling}/a.ftl"), "")]))), ["pt-BR"]);
    }
}

#[test]
fn two_spellings_of_one_locale_are_a_fault() {
    assert_eq!(
        briefs(&read(folder(&[("pt_BR/a.ftl", "a = A"), ("pt-BR/a.ftl", "b = B")])).diagnostics),
        [
            "locales/pt-BR locales/pt_BR: `pt-BR` and `pt_BR` are the same locale | keep one, named `pt-BR`"
        ],
    );
}

#[test]
fn a_copied_locale_is_one_fault_and_not_one_for_each_message() {
    assert_eq!(
        read(folder(&[("pt_BR/a.ftl", "a = A"), ("pt-BR/a.ftl", "a = A")])).diagnostics.len(),
        1
    );
}

#[test]
fn fluent_files_outside_a_locale_are_a_fault() {
    let help = "put Fluent files in a folder named for their language, such as `en` or `pt-BR`";
    assert_eq!(
        briefs(&read(folder(&[("errors.ftl", ""), ("shared/a.ftl", "")])).diagnostics),
        [
            format!("locales/errors.ftl: `errors` is not a language tag | {help}"),
            format!("locales/shared: `shared` is not a language tag | {help}"),
        ],
    );
}

#[test]
fn a_folder_whose_files_were_deleted_is_still_a_locale() {
    let folder = folder(&[("en/a.ftl", ""), ("de/.gitkeep", "")]);
    fs::create_dir(folder.path().join("fr")).unwrap();
    assert_eq!(names(&read(&folder)), ["de", "en", "fr"]);
}

#[test]
fn an_id_defined_twice_names_both_places() {
    assert_eq!(
        briefs(
            &read(folder(&[("en/a.ftl", "\nx = A"), ("en/b.ftl", "x = B\n-x = C")])).diagnostics
        ),
        [
            "locales/en/a.ftl:2:1 locales/en/b.ftl:1:1: `en` defines `x` twice | delete or rename one of them"
        ],
    );
    assert_eq!(
        english("oops = A\n .title = B\n .title = C"),
        ["en.ftl:2:3 en.ftl:3:3: `en` defines `title` twice | delete or rename one of them"],
    );
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_unless_it_loops_or_dangles() {
    use std::os::unix::fs::symlink;
    let folder = folder(&[("en/a.ftl", "a = A")]);
    symlink("en", folder.path().join("en-GB")).unwrap();
    assert!(read(&folder).locales[1].get("a").is_some());
    fs::remove_file(folder.path().join("en-GB")).unwrap();
    symlink(".", folder.path().join("en/again")).unwrap();
    symlink("gone", folder.path().join("en/b.ftl")).unwrap();
    let found = briefs(&read(&folder).diagnostics);
    assert_eq!(
        found[0],
        "locales/en/again: this folder links back to itself, or lies more than 32 deep"
    );
    assert!(found[1].starts_with("locales/en/b.ftl: cannot read the file"), "{found:?}");
}

#[cfg(unix)]
#[test]
fn a_pinned_link_leads_where_it_first_did() {
    use std::os::unix::fs::symlink;

    use error_locale::discover::LocaleFiles;
    use error_locale::links::PinnedLinks;

    let folder = folder(&[("v1/shop/en.ftl", "a = One"), ("v2/shop/en.ftl", "a = Two")]);
    let current = folder.path().join("current");
    let text = |path: &str, links: &mut PinnedLinks| {
        let locale_files = LocaleFiles::read_pinned(&folder.path().join(path), "locales", links);
        locale_files.locales[0].files[0].bytes.clone().unwrap()
    };
    let mut links = PinnedLinks::default();
    symlink("v1", &current).unwrap();
    assert_eq!(text("current/shop", &mut links), b"a = One");

    fs::remove_file(&current).unwrap();
    symlink("v2", &current).unwrap();
    assert_eq!(text("v2/../current/shop", &mut links), b"a = One");
    assert_eq!(text("current/shop", &mut PinnedLinks::default()), b"a = Two");
}
