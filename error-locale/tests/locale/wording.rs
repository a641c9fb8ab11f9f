//! Picking an application's text for the built-in errors out of its files.

use error_locale::wording::compile_wording;

use crate::support::{briefs, parsed};

#[test]
fn only_built_in_messages_are_compiled() {
    let parsed = parsed(&[
        ("de", "own = Eigen\napi-error-rule-isbn = { $digits } Ziffern\n"),
        ("en", "own = Own\n-brand = Acme\napi-error-not-found = Not at { -brand }\n"),
    ]);
    let wording = compile_wording(&parsed, 1, &[]).unwrap();
    let keys: Vec<_> = wording.keys.iter().map(|(key, names)| (&key[..], names.len())).collect();
    assert_eq!(keys, [("api-error-not-found", 0), ("api-error-rule-isbn", 1)]);
    let messages = &wording.messages;
    let text = |column| messages.program(messages.cell(0, column).detail)?.fixed_text();
    assert_eq!([text(0), text(1)], [None, Some(&b"Not at Acme"[..])]);
}

#[test]
fn their_references_and_variables_are_checked() {
    for (text, fault) in [
        ("api-error-conflict = { -gone }", "en.ftl:1:24: `en` uses the term `-gone`"),
        ("api-error-conflict = { $id }", "en.ftl:1:24: `en` uses `$id`, which is not a parameter"),
        ("api-error-rule-length--pin = { $least }", "en.ftl:1:32: `en` uses `$least`"),
    ] {
        let diagnostics = compile_wording(&parsed(&[("en", text)]), 0, &[]).unwrap_err();
        assert!(briefs(&diagnostics)[0].starts_with(fault), "{:?}", briefs(&diagnostics));
    }
}

#[test]
fn a_misspelt_id_is_noted_unless_a_message_refers_to_it() {
    let text = "api-error-not-fuond = A\napi-error-conflicts = B\nown = { api-error-conflicts }\n";
    let wording = compile_wording(&parsed(&[("en", text)]), 0, &[]).unwrap();
    let [(id, _)] = &wording.near_misses[..] else { panic!("{:?}", wording.near_misses) };
    assert_eq!(id, "api-error-not-fuond");
}
