//! Messages, terms and functions that a message uses.

use crate::support::{NONE, compiled, english, parsed, printed, text};

#[test]
fn an_unknown_reference_is_named() {
    let cases = [
        (
            "-brand = B\noops = { -brnad }",
            "2:10: `en` uses the term `-brnad`, which it does not define | did you mean `-brand`?",
        ),
        (
            "oops = { -brand }",
            "1:10: `en` uses the term `-brand`, which it does not define | define it in this locale, as `-brand = …`",
        ),
        (
            "oops = { -brand.case ->\n *[a] b\n}",
            "1:10: `en` uses the term `-brand`, which it does not define | define it in this locale, as `-brand = …`",
        ),
        (
            "help = H\noops = { hlep }",
            "2:10: `en` uses the message `hlep`, which it does not define | did you mean `help`? A variable is written `{ $hlep }`",
        ),
        (
            "oops = { help.url }",
            "1:10: `en` uses the message `help`, which it does not define | a variable is written `{ $help }`",
        ),
        (
            "help = H\noops = { help.url }",
            "2:10: `en` uses `.url`, which `help` does not have | add `.url = …` under `help`",
        ),
        (
            "help =\n .url = U\noops = { help }",
            "3:10: `en` uses `help`, which has no text of its own | name one of its attributes, as in `{ help.title }`",
        ),
        (
            "-t = T\noops = { SHOUT(-t.case) }",
            "2:16: `en` uses `.case`, which `-t` does not have | add `.case = …` under `-t`",
        ),
    ];
    for (file, diagnostic) in cases {
        assert_eq!(english(file), [format!("en.ftl:{diagnostic}")]);
    }
}

#[test]
fn an_unused_message_is_not_resolved() {
    assert_eq!(english("oops = a\nspare = { -gone } { GONE($gone) } { spare }"), NONE);
}

#[test]
fn a_reference_to_a_broken_entry_is_no_second_fault() {
    assert_eq!(english("-brand: B\noops = { -brand }").len(), 1);
}

#[test]
fn a_cycle_is_a_fault_and_a_repeat_is_not() {
    let cycle = |place, id| {
        [format!(
            "en.ftl:{place}: `en` has a cycle: `{id}` refers to itself | write the text out in one of its places"
        )]
    };
    assert_eq!(english("oops = { oops }"), cycle("1:10", "oops"));
    assert_eq!(english("oops = { -a }\n-a = { -b }\n-b = { -a }"), cycle("3:8", "-a"));
    assert_eq!(printed("oops = { oops.title }{ oops.title }\n .title = T"), "TT");
}

#[test]
fn an_unknown_function_is_named() {
    assert_eq!(english("oops = { SHOUT($name) }"), NONE);
    assert_eq!(
        english("oops = { NUMBR($count) }"),
        ["en.ftl:1:10: `en` calls `NUMBR`, which is not a known function | did you mean `NUMBER`?"]
    );
    assert_eq!(
        english("oops = { MONEY($name) }"),
        [
            r#"en.ftl:1:10: `en` calls `MONEY`, which is not a known function | register it on the renderer, and add `functions = ["MONEY"]` to `[package.metadata.api-error]`"#
        ],
    );
}

#[test]
fn a_selector_on_what_a_term_lacks_takes_the_default() {
    assert_eq!(printed("-t = T\noops = { -t.gender ->\n [f] She\n *[n] It\n}"), "It");
    assert_eq!(
        printed("-t = { $case ->\n [gen] Ts\n *[nom] T\n}\noops = { -t } { -t(case: \"gen\") }"),
        "T Ts"
    );
    assert_eq!(printed("-t = { NUMBER($n) ->\n [one] T\n *[other] Ts\n}\noops = { -t }"), "Ts");
}

#[test]
fn printing_an_argument_that_a_term_was_not_given_is_a_fault() {
    let diagnostic = |column| {
        [format!(
            r#"en.ftl:1:{column}: `en` prints `$name` inside `-t`, which was not given it | a term sees only its own arguments: write `{{ -t(name: "…") }}`, or make it a message"#
        )]
    };
    assert_eq!(english("-t = { $name }\noops = { -t }{ -t }"), diagnostic(8));
    assert_eq!(english("-t = { NUMBER($name) }\noops = { -t }"), diagnostic(15));
    assert_eq!(english("-t = { SHOUT($name) }\noops = { -t(a: 1) }"), diagnostic(14));
}

#[test]
fn a_variant_that_is_never_taken_may_print_an_absent_argument_but_hides_no_other_fault() {
    assert_eq!(printed("-t = { $form ->\n [long] { $name }\n *[short] T\n}\noops = { -t }"), "T");
    assert_eq!(
        english("-t = { $form ->\n [long] { $name }{ -gone }\n *[short] T\n}\noops = { -t }").len(),
        1
    );
}

#[test]
fn a_term_keeps_its_arguments_after_it_calls_another() {
    assert_eq!(text("-a = { $x }\n-b = { -a(x: 1) }{ $x }\noops = { -b(x: 2) }"), "1{ 2 }");
}

#[test]
fn terms_and_messages_have_separate_names() {
    assert_eq!(text("-a = term\na = { $name }\noops = { -a } { a }"), "term { $name }");
}

#[test]
fn what_a_message_reaches_is_listed() {
    let parsed = parsed(&[("en", "oops = { -a }{ -a }{ b }\n-a = A\nb = { c }\nc = C\nd = D")]);
    assert_eq!(compiled(&parsed, "en").reached, ["-a", "b", "c"]);
}
