//! What a locale lacks.

use error_locale::settings::Settings;

use crate::support::{NONE, checked, diagnostics, english, folder, oops, parsed, read, spec, tag};

const FALL_BACK: &str = r#"to fall back to another language, set `incomplete = ["fr"]` under `[package.metadata.api-error]`"#;

fn french(text: &str) -> Vec<String> {
    oops(&[("en", "oops = Detail\n  .title = Title\nhoops = Another error's"), ("fr", text)])
}

#[test]
fn a_missing_message_value_or_title_points_at_the_original() {
    assert_eq!(
        french(""),
        [format!(
            "fr.ftl: `fr` has no message `oops` | translate it from en.ftl:1:1 | {FALL_BACK}"
        )]
    );
    assert_eq!(
        french("oops =\n .title = T"),
        [format!(
            "fr.ftl:1:1: `fr` has no text for `oops` | translate it from en.ftl:1:1 | {FALL_BACK}"
        )]
    );
    assert_eq!(
        french("oops = D"),
        [format!(
            "fr.ftl:1:1: `fr` has no `.title` for `oops` | translate it from en.ftl:2:4 | {FALL_BACK}"
        )]
    );
    assert_eq!(english(""), ["en.ftl: `en` has no message `oops` | add `oops = …`"]);
}

#[test]
fn a_translation_owes_only_what_the_source_has() {
    assert_eq!(
        oops(&[("en", "oops = D"), ("de", "oops = D"), ("fr", "oops = D\n .title = T")]),
        NONE
    );
    assert_eq!(oops(&[("en", "oops =\n .title = T"), ("fr", "oops =\n .title = T")]), NONE);
}

#[test]
fn a_near_spelling_is_suggested_unless_it_is_another_message() {
    assert_eq!(
        french("\nopos = D"),
        ["fr.ftl:2:1: `fr` has no message `oops` | did you mean `oops` where it has `opos`?"]
    );
    assert_eq!(
        french("oops = D\n .titel = T"),
        [
            "fr.ftl:2:3: `fr` has no `.title` for `oops` | did you mean `.title` where it has `.titel`?"
        ]
    );
    assert_eq!(
        english("Oops = D"),
        ["en.ftl:1:1: `en` has no message `oops` | did you mean `oops` where it has `Oops`?"]
    );
    assert_eq!(french("hoops = D"), french(""));
    assert_eq!(
        diagnostics(&parsed(&[("en", "hoops = D")]), &Settings::default(), &["oops", "hoops"]),
        english("")
    );
}

#[test]
fn an_id_that_looks_like_title_is_not_taken_for_the_attribute() {
    let parsed = parsed(&[("en", "titles = D\n .title = T"), ("fr", "titles = D")]);
    assert_eq!(
        diagnostics(&parsed, &Settings::default(), &["titles"]),
        [format!(
            "fr.ftl:1:1: `fr` has no `.title` for `titles` | translate it from en.ftl:2:3 | {FALL_BACK}"
        )]
    );
}

#[test]
fn incomplete_excuses_a_translation_but_never_the_source() {
    let parsed = parsed(&[("de", ""), ("en", "oops = D"), ("fr", "")]);
    let german = Settings { incomplete: vec![tag("de")], ..Settings::default() };
    assert_eq!(diagnostics(&parsed, &german, &["oops"]), french(""));
    let all =
        Settings { incomplete: vec![error_locale::language::Tag::ANY], ..Settings::default() };
    assert_eq!(
        diagnostics(&parsed, &all, &["oops", "gone"]),
        ["en.ftl: `en` has no message `gone` | add `gone = …`"]
    );
}

#[test]
fn a_message_that_only_the_source_lacks_is_one_fault() {
    assert_eq!(oops(&[("en", ""), ("fr", "oops = { $name }")]), english(""));
}

#[test]
fn a_broken_message_excuses_no_other_gap() {
    let found = french("broken = {\n  oops is only a word here\n");
    assert_eq!(found.len(), 2, "{found:?}");
}

#[test]
fn the_gap_is_placed_in_the_file_named_as_the_sources() {
    let folder =
        folder(&[("en/a.ftl", ""), ("en/b.ftl", "oops = D"), ("fr/a.ftl", ""), ("fr/b.ftl", "")]);
    let found = diagnostics(&read(&folder), &Settings::default(), &["oops"]);
    assert!(found[0].starts_with("locales/fr/b.ftl: `fr` has no message"), "{found:?}");
}

fn keys(count: usize) -> Vec<String> {
    (0..count).map(|index| format!("message-{index:02}")).collect()
}

fn file(keys: &[String]) -> String {
    keys.iter().map(|key| format!("{key} = Text\n")).collect()
}

/// The index of each diagnostic's error, and its text.
fn gaps(keys: &[String], locales: &[(&str, &str)]) -> Vec<(usize, String)> {
    let mut specs: Vec<_> = keys.iter().map(|key| spec(key)).collect();
    let found = checked(&parsed(locales), &Settings::default(), &mut specs);
    found.iter().map(|(index, diagnostic)| (*index, diagnostic.to_string())).collect()
}

#[test]
fn twenty_gaps_are_each_at_their_variant_and_more_are_grouped() {
    let specs = |count| {
        let keys = keys(count);
        let found = gaps(&keys, &[("en", &file(&keys)), ("fr", "")]);
        found.into_iter().map(|(index, _)| index).collect::<Vec<_>>()
    };
    assert_eq!(specs(20), Vec::from_iter(0..20));
    assert_eq!(specs(21), [0]);
}

#[test]
fn locales_with_the_same_gaps_share_a_fault_and_the_shortest_comes_first() {
    let keys = keys(12);
    let source = file(&keys) + "  .title = Title\n";
    let german = file(&keys[..1]) + "mesage-03 = Text\n";
    let found = gaps(
        &keys,
        &[("de", &german), ("en", &source), ("es", &file(&keys[..1])), ("fr", &file(&keys))],
    );
    let french = format!(
        "`fr` lacks 1 message:\n  `message-11.title`\n  --> fr.ftl\n   = help: {FALL_BACK}"
    );
    let both = "\
`de`, `es` each lack 11 messages:
  `message-01`, `message-02`, `message-03`, `message-04`, `message-05`, `message-06`,
  `message-07`, `message-08`, `message-09`, `message-10`, `message-11`
  --> de.ftl
  --> es.ftl
   = help: did you mean `message-03` where it has `mesage-03`? (de.ftl:2:1)
   = help: to fall back to another language, set them as `incomplete` under `[package.metadata.api-error]`";
    assert_eq!(found, [(11, french), (1, both.to_owned())]);
}

#[test]
fn the_source_is_never_told_to_be_incomplete() {
    let found = gaps(&keys(21), &[("en", "")]);
    assert!(found[0].1.ends_with("`message-20`\n  --> en.ftl"), "{found:?}");
}

#[test]
fn the_search_for_suggestions_is_bounded() {
    let keys = keys(60);
    let misspelt = file(&keys).replace("message", "mesage");
    let spare: String = (0..860).map(|index| format!("z{index} = Text\n")).collect();
    let found = gaps(&keys, &[("en", &(misspelt + &spare))]);
    assert_eq!(found[0].1.matches("did you mean").count(), 21);
}

#[test]
fn a_list_of_keys_is_wrapped_at_90_columns() {
    let is_one_line = |width: usize| {
        let keys = ["a".repeat(40), "b".repeat(width - "``, ``".len() - 40)];
        let source = file(&keys);
        let mut locales = vec![("en", source.as_str())];
        locales.extend("ar cs da de es fi fr it ja ko nl".split(' ').map(|name| (name, "")));
        gaps(&keys, &locales)[0].1.contains("a`, `b")
    };
    assert_eq!([90, 91].map(is_one_line), [true, false]);
}

#[test]
fn a_key_that_gained_a_prefix_points_at_its_old_message() {
    let parsed = parsed(&[("en", "found = A\nnot-found = B\nne = C")]);
    assert_eq!(
        diagnostics(&parsed, &Settings::default(), &["user-not-found", "user-gone"]),
        [
            "en.ftl:2:1: `en` has no message `user-not-found` | did you mean `user-not-found` where \
             it has `not-found`? Rename it, or copy it if another type uses it",
            "en.ftl: `en` has no message `user-gone` | add `user-gone = …`",
        ]
    );
}

#[test]
fn a_title_without_its_dot_is_told_so() {
    assert_eq!(
        french("oops = D\n  title = T"),
        [
            "fr.ftl:2:3: `fr` has no `.title` for `oops` | `title` needs its dot, or the line is more \
          text: write `.title = …`"
        ]
    );
    assert!(french("oops = D\nnext = N\n  title = T")[0].contains("translate it"));
}
