//! The text that a pattern stands for.

use error_locale::packed::program::{Op, Program};

use crate::support::{compiled, parsed, printed, text};

#[test]
fn the_shared_indent_is_removed() {
    assert_eq!(printed("oops =\n    a\n      b\n    c\n"), "a\n  b\nc");
    assert_eq!(printed("oops = a\n    b\n  c  \n\n"), "a\n  b\nc");
    assert_eq!(printed("oops =\n\n      a\n    b\n"), "  a\nb");
}

#[test]
fn a_line_that_starts_with_a_placeable_is_indented_like_any_other() {
    assert_eq!(printed("oops =\n    a\n      {\"b\"}\n"), "a\n  b");
    assert_eq!(printed("oops =\n    {\"a\"}\n      b\n"), "a\n  b");
    assert_eq!(printed("oops =\n      {\"a\"}\n    {\"b\"}\n"), "  a\nb");
    assert_eq!(printed("oops = a\n    b\n{\"c\"}\n"), "a\n    b\nc");
    assert_eq!(printed("oops = { \"k\" ->\n *[k]\n   {\"a\"}\n    b\n}"), "a\n b");
}

#[test]
fn a_blank_line_keeps_no_spaces() {
    assert_eq!(printed("oops =\n  a\n        \n \n\n  b\n"), "a\n\n\n\nb");
}

#[test]
fn literals_are_resolved() {
    assert_eq!(printed(r#"oops = {"\"\\\u00E9\U01F602{"}"#), "\"\\é😂{");
    assert_eq!(printed("oops = a\\n \"b\"\tc (d) -> e: -1"), "a\\n \"b\"\tc (d) -> e: -1");
    assert_eq!(printed("oops = { 007 }"), "7");
    assert_eq!(printed("oops = { -00.50 }"), "-0.50");
    assert_eq!(printed("oops = { 000 }"), "0");
}

#[test]
fn a_named_argument_may_be_negative() {
    assert_eq!(text("oops = { SHOUT(-1, a: -2.5, b:\n -3) }"), "{ SHOUT(-1, a: -2.5, b: -3) }");
}

#[test]
fn a_selector_on_fixed_text_is_settled() {
    assert_eq!(printed("oops = { \"b\" ->\n [a] A\n [b] B\n *[c] C\n}"), "B");
    assert_eq!(printed("oops = { \"1\" ->\n [1] Number\n *[c] C\n [d] D\n}"), "C");
    assert_eq!(
        printed("-t = T\n .gender = f\noops = { -t.gender ->\n *[m] He\n [f] She\n}"),
        "She"
    );
}

#[test]
fn each_placeable_is_one_step_and_knows_whether_it_is_isolated() {
    let parsed = parsed(&[("en", "oops = a{ -t }{ $name }{ 1 }{ \"k\" ->\n *[k] K\n}\n-t = T")]);
    let compiled = compiled(&parsed, "en");
    let mut program = Program(&compiled.program);
    let steps: Vec<_> = std::iter::from_fn(|| program.step()).collect();
    assert!(
        matches!(
            steps[..],
            [
                (Op::Text(b"aT"), false),
                (Op::Param(1), true),
                (Op::Value(_), true),
                (Op::Value(_), true)
            ]
        ),
        "{steps:?}",
    );
}
