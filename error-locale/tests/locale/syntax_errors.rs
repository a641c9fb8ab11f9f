//! A syntax error is one fault, at its line, that says how to write it. It is never a missing key.

use crate::support::{english, parsed};

const BRACES: &str =
    r#"write a variable as `{ $name }`, and a literal brace as `{"{"}` or `{"}"}`"#;
const TAB: &str = "Fluent does not take a tab here | indent and separate with spaces";

#[track_caller]
fn assert_diagnostics(cases: &[(&str, &str)]) {
    let found: Vec<Vec<String>> = cases.iter().map(|(text, _)| english(text)).collect();
    let wrong = cases
        .iter()
        .zip(&found)
        .filter(|((_, diagnostic), found)| **found != [format!("en.ftl:{diagnostic}")]);
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn odd_blanks() {
    assert_diagnostics(&[
        ("oops =\n\tText\n", &format!("2:1: {TAB}")),
        ("oops = First\n\tsecond\n", &format!("2:1: {TAB}")),
        ("oops = Text\n\t.title = Title\n", &format!("2:1: {TAB}")),
        ("oops = { $count ->\n\t*[other] Text\n}\n", &format!("2:1: {TAB}")),
        ("oops = { $count ->\n  [one] One\n\t*[other] Text\n}\n", &format!("3:1: {TAB}")),
        ("oops\t= Text\n", &format!("1:5: {TAB}")),
        ("oops = {\t$name }\n", &format!("1:9: {TAB}")),
        ("oops\u{a0}= Text\n", "1:5: this is a no-break space | write a plain space here"),
        ("oops = { $name\u{202f}}\n", "1:15: this is a no-break space | write a plain space here"),
    ]);
}

#[test]
fn a_tab_after_spaces_does_not_turn_a_title_or_a_variant_into_text() {
    assert_diagnostics(&[
        ("oops = Text\n  \t.title = Title\n", &format!("2:3: {TAB}")),
        ("oops = { $count ->\n *[other] Text\n \t[one] One\n}\n", &format!("3:2: {TAB}")),
        (
            "oops = Text\n  \u{a0} .title = Title\n",
            "2:3: this is a no-break space | write a plain space here",
        ),
    ]);
}

#[test]
fn other_formats() {
    assert_diagnostics(&[
        (
            "oops.title = x\n",
            "1:5: an id cannot hold a `.` | write `oops-title = …`; an attribute goes on an indented line, as `.title = …`",
        ),
        ("oops: x\n", "1:5: an id is followed by `=`, not `:` | write `oops = …`"),
        ("oops x = y\n", "1:6: this is not a valid id | an id has only a-z, A-Z, 0-9, `-` and `_`"),
        (
            "oops = a\nb c\n",
            "2:3: `b` is not followed by `=` | write `id = text`; indent a line that continues the text above",
        ),
        ("oops = a\n#note\n", "2:2: a comment needs a space after its `#` | write `# comment`"),
        (
            "// note\noops = a\n",
            "1:1: this line is not a message, a term or a comment | write `id = text` or `# comment`; indent a line that continues the text above",
        ),
        (
            "  oops = a\n",
            "1:1: this line is not a message, a term or a comment | an entry starts in the first column; remove the indent",
        ),
        (
            "a = b\n  oops = c\n",
            "2:3: `en` indents `oops`, which makes it more text for the entry above | start the line in the first column",
        ),
        (
            "oops = a\n  * b\n",
            r#"2:1: this line is not a message, a term or a comment | a line of text cannot start with `*`; write `{"*"}`"#,
        ),
        (
            "oops = a\n  ...b\n",
            r#"2:1: this line is not a message, a term or a comment | a line of text cannot start with `.`; write `{"."}`"#,
        ),
    ]);
}

#[test]
fn braces() {
    assert_diagnostics(&[
        ("oops = a {\nnext = b\n", &format!("1:10: a `{{` is not closed | {BRACES}")),
        ("oops = a {\n  .title = b\n", &format!("1:10: a `{{` is not closed | {BRACES}")),
        ("oops = { $name\n", &format!("1:8: a `{{` is not closed | {BRACES}")),
        ("oops = a } b\n", &format!("1:10: this `}}` closes nothing | {BRACES}")),
        ("oops = a {} b\n", &format!("1:11: this is not valid inside `{{ }}` | {BRACES}")),
        ("oops = a\n  .title = b }\n", &format!("2:14: this `}}` closes nothing | {BRACES}")),
        ("oops =\n  .title = b }\n", &format!("2:14: this `}}` closes nothing | {BRACES}")),
        (
            "oops = { $count ->\n *[other] { $count } b\n",
            &format!("1:8: a `{{` is not closed | {BRACES}"),
        ),
    ]);
}

#[test]
fn selectors() {
    assert_diagnostics(&[
        (
            "oops = { $count ->\n  [one] a\n}\n",
            "3:1: a selector has no default variant | mark one with `*`, as in `*[other]`",
        ),
        (
            "oops = { $count ->\n  [one] a\n *}\n",
            "2:4: a selector has no default variant | mark one with `*`, as in `*[other]`",
        ),
        (
            "oops = { $count ->\n *[one] a\n *[other] b\n}\n",
            "3:3: a selector has two default variants | mark only one with `*`",
        ),
        (
            "oops = { $count -> *[other] a }\n",
            "1:20: a variant cannot follow `->` on its line | put each `[variant]` on a line of its own",
        ),
        (
            "oops = { count ->\n *[other] a\n}\n",
            "1:16: this cannot be a selector | select on a variable, as in `{ $count ->`, on a function, or on a term's attribute",
        ),
        (
            "oops = { $count ->\n *[é] a\n}\n",
            "2:4: this is not a valid name or number | a name starts with a letter, and has only a-z, A-Z, 0-9, `-` and `_`",
        ),
    ]);
}

#[test]
fn calls_and_literals() {
    let comma = "arguments are separated by commas | write `,` before this one";
    let escape = r#"this backslash starts no escape that Fluent has | write `\\` for a backslash; the others are `\"`, `\u00E9` and `\U01F602`"#;
    let literal =
        r#"a named argument must be a string or a number | write `name: "text"` or `name: 2`"#;
    assert_diagnostics(&[
        ("oops = { NUMBER($count type: \"ordinal\") }", &format!("1:24: {comma}")),
        ("oops = { SHOUT(1 \"a\") }", &format!("1:18: {comma}")),
        ("oops = { SHOUT(1 { $name }) }", &format!("1:18: {comma}")),
        ("oops = { SHOUT(a: $name) }", &format!("1:19: {literal}")),
        ("oops = { SHOUT(a: b) }", &format!("1:16: {literal}")),
        (
            "oops = { number($count) }",
            "1:24: a function's name is written in capitals | write `NUMBER($count)`",
        ),
        ("oops = { \"a }\n", "1:14: this string does not end on its line | close it with `\"`"),
        (r#"oops = {"C:\Uživatelé"}"#, &format!("1:12: {escape}")),
        (r#"oops = {"\u00é"}"#, &format!("1:10: {escape}")),
        (r#"oops = {"\{"}"#, &format!("1:10: {escape}")),
        (
            "oops = { -a.b }",
            "1:15: a term's attribute cannot be printed | use it as a selector, or give the term an argument",
        ),
        (
            "oops =\n",
            r#"1:1: `oops` has no text | write the text after `=`, or `{""}` for an empty one"#,
        ),
    ]);
}

#[test]
fn reading_goes_on_after_an_error_in_an_unused_message() {
    let found = english("a = }\nb: c\noops = { $nope }\n");
    let places: Vec<&str> =
        found.iter().map(|diagnostic| diagnostic.split(' ').next().unwrap()).collect();
    assert_eq!(places, ["en.ftl:1:5:", "en.ftl:2:2:", "en.ftl:3:10:"]);
}

#[test]
fn a_fault_shows_its_line() {
    let parsed = parsed(&[("fr", "a = é\nb = « \u{1b} } »\n")]);
    let expected = format!(
        "this `}}` closes nothing\n  --> fr.ftl:2:9\n   |  b = « \u{fffd} }} »\n   = help: {BRACES}"
    );
    assert_eq!(parsed.diagnostics[0].to_string(), expected);
}

#[test]
fn a_long_line_is_shown_around_its_fault() {
    let parsed = parsed(&[("en", &format!("a = {0}}}{0}", "é".repeat(500)))]);
    assert_eq!(
        parsed.diagnostics[0].places[0].excerpt,
        format!("…{}}}{}…", "é".repeat(60), "é".repeat(59))
    );
}

#[test]
fn another_syntaxs_selector_gets_fluents() {
    let help =
        "write `{ $count ->`, then `[one] …` and `*[other] …` on lines of their own, then `}`";
    let icu = format!("this is ICU's way to write a selector, not Fluent's | {help}");
    let arrow = format!("a selector's arrow is written `->`, after a space | {help}");
    assert_diagnostics(&[
        ("oops = {count, plural, one {# file} other {# files}}\n", &format!("1:14: {icu}")),
        ("oops = { $name, select,\n  a {A}\n  other {B}\n}\n", &format!("1:15: {icu}")),
        ("oops = { $count →\n  [one] A\n *[other] B\n}\n", &format!("1:17: {arrow}")),
        ("oops = { $count =>\n  [one] A\n *[other] B\n}\n", &format!("1:17: {arrow}")),
        ("oops = { $count->\n  [one] A\n *[other] B\n}\n", &format!("1:17: {arrow}")),
    ]);
}
