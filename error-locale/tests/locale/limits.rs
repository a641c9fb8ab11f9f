//! Each limit, at its edge and far past it.

use std::fs::File;

use error_locale::{MAX_FILE_BYTES, MAX_MESSAGE_BYTES, MAX_NESTING};

use crate::support::{NONE, briefs, english, folder, printed, read};

const TOO_LARGE: &str = "en.ftl:1:1: `en` has a message that is larger than 64 KiB once its references are expanded | shorten it, or use fewer references";

#[test]
fn a_file_has_at_most_16_mib() {
    let full = format!("# {}", "x".repeat(MAX_FILE_BYTES as usize - 2));
    let folder = folder(&[("en.ftl", &full)]);
    assert_eq!(read(&folder).diagnostics, []);
    for size in [MAX_FILE_BYTES + 1, 1 << 30] {
        File::options()
            .write(true)
            .open(folder.path().join("en.ftl"))
            .unwrap()
            .set_len(size)
            .unwrap();
        assert_eq!(
            briefs(&read(&folder).diagnostics),
            ["locales/en.ftl: the file is larger than 16 MiB | split it into several files"]
        );
    }
}

#[test]
fn nesting_is_at_most_32_deep() {
    let braces = |depth| format!("oops = {}1{}", "{".repeat(depth), "}".repeat(depth));
    let calls =
        |depth| format!("oops = {{{}1{}}}", "SHOUT(".repeat(depth - 1), ")".repeat(depth - 1));
    let selectors = |depth| {
        format!("oops = {}a{}", "{ $count ->\n *[other] ".repeat(depth), "\n}".repeat(depth))
    };
    for file in [braces, calls, selectors] {
        assert_eq!(english(&file(MAX_NESTING)), NONE);
        for depth in [MAX_NESTING + 1, 10_000] {
            let found = english(&file(depth));
            assert!(
                matches!(&found[..], [diagnostic] if diagnostic.contains("nested more than 32 deep")),
                "{found:?}"
            );
        }
    }
    assert_eq!(english(&format!("oops = {}", "{".repeat(10_000))).len(), 1);
}

#[test]
fn marks_in_text_strings_and_comments_are_no_nesting() {
    let (braces, parentheses) = ("{".repeat(99), "(".repeat(99));
    assert_eq!(
        printed(&format!("# {braces}\noops = {parentheses}{{\"{braces}\"}}")),
        parentheses + &braces
    );
}

#[test]
fn a_message_has_at_most_64_kib() {
    let file = |bytes| format!("oops = {}", "x".repeat(bytes));
    assert_eq!(printed(&file(MAX_MESSAGE_BYTES)).len(), MAX_MESSAGE_BYTES);
    assert_eq!(english(&file(MAX_MESSAGE_BYTES + 1)), [TOO_LARGE]);
    assert_eq!(
        english(&file(MAX_MESSAGE_BYTES * 20)),
        ["en.ftl:1:1: this entry is larger than 64 KiB | shorten it"]
    );
}

#[test]
fn literals_and_keys_count_towards_the_size() {
    let literal = |bytes| format!("oops = {{\"{}\"}}", "x".repeat(bytes));
    assert_eq!(english(&literal(MAX_MESSAGE_BYTES - 1)), NONE);
    assert_eq!(english(&literal(MAX_MESSAGE_BYTES)), [TOO_LARGE]);
    assert_eq!(
        english(&format!("oops = {{ $name ->\n *[{}] a\n}}", "x".repeat(MAX_MESSAGE_BYTES))),
        [TOO_LARGE]
    );
}

#[test]
fn references_that_multiply_are_refused() {
    for last in ["lol", "{\"\"}", "{ $count }"] {
        let steps: String = (0..10)
            .map(|step| format!("m{step} = {}\n", format!("{{ m{} }}", step + 1).repeat(10)))
            .collect();
        assert_eq!(english(&format!("oops = {{ m0 }}\n{steps}m10 = {last}")), [TOO_LARGE]);
    }
}

#[test]
fn a_chain_of_references_has_at_most_100_links() {
    let chain = |links: usize| {
        let steps: String =
            (1..links).map(|step| format!("m{step} = {{ m{} }}\n", step + 1)).collect();
        format!("oops = {{ m1 }}\n{steps}m{links} = end")
    };
    assert_eq!(printed(&chain(100)), "end");
    for links in [101, 10_000] {
        assert_eq!(
            english(&chain(links)),
            [
                "en.ftl:1:1: `en` has a message whose references are nested too deeply | use fewer references"
            ]
        );
    }
}

#[test]
fn a_call_has_at_most_64_named_arguments() {
    let call = |count| {
        format!(
            "oops = {{ SHOUT({}) }}",
            (0..count).map(|index| format!("a{index}: 1,")).collect::<String>()
        )
    };
    assert_eq!(english(&call(64)), NONE);
    for count in [65, 20_000] {
        assert!(english(&call(count))[0].contains("more than 64 named arguments"));
    }
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    let uses = |mark: &str| {
        format!(
            "oops = {}",
            (0..2000).map(|index| format!("{{{mark}{index}}}")).collect::<String>()
        )
    };
    assert_eq!(english(&"oops: a\n".repeat(5000)).len(), 100);
    assert_eq!(english(&"oops = a\n".repeat(5000)).len(), 100);
    assert_eq!(english(&uses("-t")).len(), 20);
    assert_eq!(english(&uses("$v")).len(), 769);
    assert_eq!(english(&uses("F").replace('}', "()}")).len(), 20);
}

#[test]
fn folders_lie_at_most_32_deep() {
    let diagnostics = |depth: usize| {
        read(folder(&[(&format!("en/{}a.ftl", "d/".repeat(depth - 1)), "")])).diagnostics.len()
    };
    assert_eq!([32, 33, 200].map(diagnostics), [0, 1, 1]);
}
