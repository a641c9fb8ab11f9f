//! Which variables a message may use.

use error_locale::settings::Settings;

use crate::support::{NONE, brief, briefs, checked, diagnostics, english, oops, parsed, spec};

const NEEDS_NUMBER: &str = "plural variants and `NUMBER()` need a field of a number type";

#[test]
fn a_misspelt_variable_gets_a_suggestion_or_the_list() {
    let unknown = "which is not a parameter of `Oops`";
    assert_eq!(
        english("oops = { $nmae }"),
        [format!(
            "en.ftl:1:10: `en` uses `$nmae`, {unknown} | did you mean `$name`? It has `$count`, `$name`, `$other`"
        )]
    );
    assert_eq!(
        english("oops = { $zzz } { $zzz }"),
        [format!("en.ftl:1:10: `en` uses `$zzz`, {unknown} | it has `$count`, `$name`, `$other`")]
    );
    assert_eq!(
        oops(&[("en", "oops = { $name }"), ("fr", "oops = { $zzz }")]),
        [format!("fr.ftl:1:10: `fr` uses `$zzz`, {unknown} | it has `$name`")]
    );
}

#[test]
fn a_variable_is_found_wherever_it_hides_even_in_an_incomplete_locale() {
    let cases = [
        ("\noops = Dans { $jours } jours", "2:15"),
        ("oops = { $jours ->\n [one] a\n *[other] b\n}", "1:10"),
        ("oops = { NUMBER($jours) }", "1:17"),
        ("oops = { SHOUT(SHOUT({ $jours })) }", "1:24"),
        ("oops = a\n .title = { $jours }", "2:13"),
        ("oops = { b }\nb = { c.d }\nc =\n .d = { $jours }", "4:9"),
        ("oops = { \"a\" ->\n *[a] a\n [b] { $jours }\n}", "3:8"),
        ("-t = T\noops = { -t($jours) }", "2:13"),
    ];
    let settings = Settings {
        incomplete: vec![error_locale::language::Tag::ANY],
        functions: vec!["SHOUT".into()],
        ..Settings::default()
    };
    for (french, place) in cases {
        assert_eq!(
            diagnostics(&parsed(&[("en", "oops = Expired"), ("fr", french)]), &settings, &["oops"]),
            [format!(
                "fr.ftl:{place}: `fr` uses `$jours`, which is not a parameter of `Oops` | `Oops` has no parameters"
            )],
        );
    }
}

#[test]
fn only_the_source_or_param_opens_a_field_to_translations() {
    let parsed = parsed(&[
        ("de", "oops = { $name }\n .title = { $count }"),
        ("en", "oops = a\n .title = { $count }"),
    ]);
    let mut specs = [spec("oops")];
    let found = checked(&parsed, &Settings::default(), &mut specs);
    assert_eq!(
        found.iter().map(|(_, diagnostic)| brief(diagnostic)).collect::<Vec<_>>(),
        [
            "de.ftl:1:10: `de` uses `$name`, which is not a parameter of `Oops` | the source locale does not use that field; mark it `#[api_error(param)]` to let translations use it"
        ],
    );
    assert_eq!(
        specs[0].fields.iter().map(|field| field.is_param).collect::<Vec<_>>(),
        [true, false, false]
    );
    specs[0].fields[1].is_param = true;
    assert_eq!(checked(&parsed, &Settings::default(), &mut specs), []);
}

#[test]
fn counting_needs_a_number() {
    let diagnostic = |place| {
        [format!(
            "en.ftl:{place}: `en` uses `$name` as a number, which that field of `Oops` is not | {NEEDS_NUMBER}"
        )]
    };
    assert_eq!(english("oops = { $name ->\n [one] a\n *[other] b\n}"), diagnostic("1:10"));
    assert_eq!(english("oops = { $name ->\n [0] a\n *[rest] b\n}"), diagnostic("1:10"));
    assert_eq!(english("oops = { $name } { NUMBER($name) }"), diagnostic("1:27"));
    assert_eq!(english("oops = { $count ->\n [one] a\n *[other] { NUMBER($count) }\n}"), NONE);
}

#[test]
fn a_selector_on_names_is_no_plural() {
    assert_eq!(english("oops = { $name ->\n [one] a\n [admin] b\n *[other] c\n}"), NONE);
    assert_eq!(english("oops = { $name ->\n *[other] c\n}"), NONE);
}

#[test]
fn a_field_of_unknown_type_keeps_its_first_use_as_a_number() {
    let parsed = parsed(&[
        ("en", "oops = { $other }"),
        ("fr", "oops = { NUMBER($other) }"),
        ("it", "oops = { NUMBER($other) }"),
    ]);
    let mut specs = [spec("oops")];
    assert_eq!(checked(&parsed, &Settings::default(), &mut specs), []);
    let demands: Vec<_> = specs[0]
        .fields
        .iter()
        .flat_map(|field| &field.deferred)
        .map(|(_, fault)| fault.clone())
        .collect();
    assert_eq!(
        briefs(&demands),
        ["fr.ftl:1:17: `fr` uses `$other` as a number, which that field of `Oops` is not"]
    );
}

#[test]
fn other_libraries_placeholders_get_fluents() {
    let help = "a variable is written `{ $name }`";
    let foreign = "`en` writes the variable `name` in a way that Fluent does not have";
    assert_eq!(english("oops = %{name}"), [format!("en.ftl:1:10: {foreign} | {help}")]);
    assert_eq!(english("oops = {{name}}"), [format!("en.ftl:1:10: {foreign} | {help}")]);
    assert_eq!(
        english("oops = %{name}\nname = Name"),
        [format!("en.ftl:1:10: {foreign} | {help}")]
    );
    assert_eq!(
        english("oops = {name}\nnames = a"),
        [format!("en.ftl:1:9: `en` uses the message `name`, which it does not define | {help}")]
    );
    assert_eq!(english("oops = {{a}} %{-b} %{a.c} {name}\na = A\n .c = C\n-b = B\nname = N"), NONE);
}

#[test]
fn a_detail_in_an_attribute_is_checked_like_a_message() {
    let compile = |detail| {
        spec("oops").compile_inline(detail, &[]).map_err(|diagnostics| briefs(&diagnostics))
    };
    assert_eq!(compile("a\n  b"), Ok(error_locale::packed::program::literal("a\n  b")));
    assert_eq!(compile(" "), Ok(error_locale::packed::program::literal("")));
    assert_eq!(
        compile("{ $nmae }").unwrap_err(),
        [
            ": `detail` uses `$nmae`, which is not a parameter of `Oops` | did you mean `$name`? It has `$count`, `$name`, `$other`"
        ]
    );
    assert_eq!(
        compile("a\n.b = c").unwrap_err(),
        [r#": a line of `detail` cannot start with `.` | write `{"."}`"#]
    );
    assert!(compile("a }").unwrap_err()[0].starts_with(": this `}` closes nothing"));
}

#[test]
fn a_rust_style_position_is_a_fault_where_there_is_such_a_field() {
    let compile = |detail| {
        let mut tuple = error_locale::check::ErrorSpec {
            variables: vec!["arg0", "arg1", "arg2"],
            ..spec("oops")
        };
        tuple.compile_inline(detail, &[]).map_err(|diagnostics| briefs(&diagnostics))
    };
    assert_eq!(
        compile("No {1}").unwrap_err(),
        [
            ": `detail` writes `{1}`, which Fluent prints as that number | a tuple's field is written `{ $arg1 }`"
        ]
    );
    assert!(compile("{ 1 } {3}").is_ok());
}

#[test]
fn a_number_is_selected_only_by_plural_forms_and_numbers() {
    let select =
        |on: &str, key: &str| format!("oops = {{ {on} ->\n [one] a\n [{key}] b\n *[inne] c\n}}");
    let diagnostic = |locale: &str, name: &str| {
        format!(
            "{locale}.ftl:3:3: `{locale}` selects on the number `${name}` with `[kilka]`, which is \
             not a plural form | the forms keep their English names in every language: `zero`, \
             `one`, `two`, `few`, `many`, `other`"
        )
    };
    assert_eq!(english(&select("$count", "kilka")), [diagnostic("en", "count")]);
    assert_eq!(english(&select("NUMBER($other)", "kilka")), [diagnostic("en", "other")]);
    // The field may be an `ApiValue`, so the compiler must tell.
    let mut specs = [spec("oops")];
    let locales = parsed(&[("en", &select("$other", "2")), ("pl", &select("$other", "kilka"))]);
    assert_eq!(checked(&locales, &Settings::default(), &mut specs), []);
    let deferred: Vec<_> =
        specs[0].fields[2].deferred.iter().map(|(_, fault)| fault.clone()).collect();
    assert!(briefs(&deferred).contains(&diagnostic("pl", "other")), "{deferred:?}");
    for (on, key) in [("$count", "few"), ("$name", "kilka"), ("$other", "kilka")] {
        assert_eq!(english(&select(on, key)), NONE);
    }
}

#[cfg(feature = "units")]
#[test]
fn the_compiler_must_tell_that_money_or_a_size_is_no_duration() {
    use error_locale::check::Need;

    for (call, is_asked) in
        [("CURRENCY($other, \"EUR\")", true), ("BYTES($other)", true), ("DURATION($other)", false)]
    {
        let mut specs = [spec("oops")];
        let locales = parsed(&[("en", &format!("oops = {{ {call} }}"))]);
        assert_eq!(checked(&locales, &Settings::default(), &mut specs), []);
        let deferred = &specs[0].fields[2].deferred;
        assert_eq!(deferred.iter().any(|(need, _)| *need == Need::NoDuration), is_asked, "{call}");
    }
}
