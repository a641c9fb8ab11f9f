//! Language tags and how they relate.

use error_locale::language::{Distance, FallbackChain, Tag, conventional_name, is_right_to_left};

use crate::support::tag;

#[test]
fn case_separators_and_extensions_do_not_count() {
    for (a, b) in [
        ("ZH_hant_tw", "zh-Hant-TW"),
        ("de-DE-u-co-phonebk", "de-DE"),
        ("en-x-pirate", "en"),
        ("ca-VALENCIA", "ca-valencia"),
    ] {
        assert_eq!(Tag::parse(a).unwrap(), Tag::parse(b).unwrap());
    }
    assert_eq!(Tag::parse("en"), Some(Tag::ENGLISH));
    assert_ne!(Tag::parse("de-1901"), Tag::parse("de-1996"));
}

#[test]
fn other_text_is_no_tag() {
    for text in
        ["", "e", "english", "en-", "en--US", "e1", "en-US-GB", "en US", "en-abcdefghi", "dé", "*"]
    {
        assert_eq!((Tag::parse(text), conventional_name(text)), (None, None), "{text}");
    }
}

#[test]
fn a_tag_keeps_its_parts() {
    for name in ["en", "fil", "es-419", "en-001", "sr-Latn", "zh-Hant-TW", "zzz-Zzzz-ZZ"] {
        assert_eq!(Tag::parse(name).unwrap().to_icu().to_string(), name);
    }
}

#[test]
fn a_folder_with_an_old_tag_is_sent_as_the_current_one() {
    let parsed = crate::support::parsed(&[("in", "a = A"), ("iw", "a = A"), ("no_NO", "a = A")]);
    let mut names: Vec<&str> = parsed.locales.iter().map(|locale| locale.name.as_str()).collect();
    names.sort_unstable();
    assert_eq!(names, ["he", "id", "nb-NO"]);
}

#[test]
fn an_alias_keeps_its_name_and_takes_the_current_tag() {
    for (alias, current) in
        [("iw", "he"), ("in", "id"), ("no", "nb"), ("tl", "fil"), ("sh", "sr-Latn")]
    {
        assert_eq!(
            conventional_name(alias),
            Some((alias.to_owned(), Tag::parse(current).unwrap()))
        );
    }
}

#[test]
fn distance_follows_cldr() {
    let distance = |from, to| FallbackChain::of(tag(from)).distance(tag(to));
    let nearest_first = ["es-MX", "es-419", "es", "es-AR", "es-ES", "es-GQ"]
        .map(|to| distance("es-MX", to).unwrap());
    assert!(nearest_first.is_sorted_by(|a, b| a < b), "{nearest_first:?}");
    assert_eq!(distance("zh-TW", "zh"), Some(Distance::OtherScript));
    assert_eq!(distance("es", "pt"), None);
}

#[test]
fn direction_follows_the_script() {
    assert_eq!(
        ["ar", "he", "az-Arab", "az", "en"].map(|name| is_right_to_left(tag(name))),
        [true, true, true, false, false]
    );
}

#[test]
fn another_systems_name_is_refused_with_its_tag() {
    let cases = [
        ("sr@latin", "sr-Latn"),
        ("sr_RS@latin", "sr-Latn-RS"),
        ("uz@Cyrillic", "uz-Cyrl"),
        ("ca@valencia", "ca-valencia"),
        ("de_DE.UTF-8@euro", "de-DE"),
        ("values-pt-rBR", "pt-BR"),
        ("b+sr+Latn", "sr-Latn"),
        ("en.lproj", "en"),
    ];
    for (name, tag) in cases {
        let parsed = crate::support::parsed(&[(name, "a = A")]);
        assert!(parsed.locales.is_empty(), "{name}");
        assert_eq!(parsed.diagnostics[0].help, [format!("did you mean `{tag}`?")]);
    }
    for name in ["shared", "@latin", ""] {
        assert_eq!(error_locale::language::suggested_name(name), None);
    }
}
