//! Picking an application's text for the built-in errors out of its files.

use error_locale::wording::extract;

use crate::support::{briefs, parsed};

#[test]
fn only_needed_entries_are_kept_and_on_their_lines() {
    let parsed = parsed(&[
        ("de", "own = Eigen\n"),
        ("en", "own = Own\n-brand = Acme\n-spare = S\napi-error-not-found = Not at { -brand }\n"),
    ]);
    let [file] = &extract(&parsed, &[]).unwrap()[..] else { panic!("one file has such messages") };
    assert_eq!(
        (file.locale.as_str(), file.text.as_str()),
        ("en", "\n-brand = Acme\n\napi-error-not-found = Not at { -brand }\n")
    );
}

#[test]
fn their_references_are_checked() {
    let diagnostics =
        extract(&parsed(&[("en", "api-error-conflict = { -gone }")]), &[]).unwrap_err();
    assert!(briefs(&diagnostics)[0].starts_with("en.ftl:1:24: `en` uses the term `-gone`"));
}
