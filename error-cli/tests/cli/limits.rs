//! Each limit, from just under it and from far over.

use serde_json::json;

use crate::support::{Folder, catalog};

const MIB: usize = 1 << 20;
const IMPORT: &str = "import in.yml --out app --status 400 --force";

fn padded(text: &str, filler: &str, bytes: usize) -> String {
    text.to_owned() + &filler.repeat(bytes - text.len())
}

#[test]
fn a_file_has_at_most_16_mib() {
    let folder = Folder::with(&[]);
    let empty = catalog(json!([]));
    for (path, text, filler, line, over) in [
        ("in.yml", "en: { a: A }\n#", "x", IMPORT, 2),
        ("errors.json", &*empty, " ", "docs errors.json", 2),
        ("locales/en.ftl", "a = A\n#", " ", "check", 1),
    ] {
        folder.write(path, padded(text, filler, 16 * MIB));
        folder.run(line).exits(0);
        for bytes in [16 * MIB + 1, 64 * MIB] {
            folder.write(path, padded(text, filler, bytes));
            let run = folder.run(line).exits(over);
            assert!(
                (run.stdout + &run.stderr).contains(&format!("larger than 16 MiB\n  --> {path}"))
            );
        }
    }
}

#[test]
fn nesting_stops_at_32() {
    let folder = Folder::with(&[]);
    let nest = |open: &str, inner: &str, close: &str, depth| {
        open.repeat(depth) + inner + &close.repeat(depth)
    };
    let write = |depth: usize| {
        folder.write("in.yml", format!("en:\n  {}", nest("{a: ", "A", "}", depth - 1)));
        let deep = nest("[", "", "]", depth - 1);
        folder.write("errors.json", format!("{{\"version\": 1, \"errors\": [], \"x\": {deep}}}"));
        folder.write("locales/en.ftl", format!("a = {}\n", nest("{ ", "1", " }", depth)));
    };
    write(32);
    for line in [IMPORT, "docs errors.json", "check"] {
        folder.run(line).exits(0);
    }
    for depth in [33, 100_000] {
        write(depth);
        folder.run(IMPORT).refuses(&["in.yml:2:", "nested more than 32 deep"]);
        folder.run("docs errors.json").refuses(&["errors.json:1:", "nested more than 32 deep"]);
        folder.run("check").exits(1).says("32");
    }
}

#[test]
fn aliases_cannot_nest_deeper_than_text_can() {
    let chain = |links: usize| {
        let lines = (1..links).map(|n| format!("  g{n}: &g{n} {{ a: *g{} }}\n", n - 1));
        format!("en:\n  g0: &g0 {{ a: A }}\n{}", lines.collect::<String>())
    };
    Folder::with(&[("in.yml", &chain(30))]).run(IMPORT).exits(0);
    Folder::with(&[("in.yml", &chain(5000))]).run(IMPORT).refuses(&["in.yml:32:", "32 deep"]);
}

#[test]
fn aliases_expand_to_at_most_16_mib() {
    // With the 64 bytes that each value counts for, one alias is 1 MiB.
    let repeated = |count: usize| {
        let aliases = vec!["*big"; count].join(", ");
        format!("en: {{ a: A }}\nbig: &big {}\nuses: [{aliases}]\n", "x".repeat(MIB - 64))
    };
    Folder::with(&[("in.yml", &repeated(16))]).run(IMPORT).says("Imported 1 error");
    Folder::with(&[("in.yml", &repeated(17))])
        .run(IMPORT)
        .refuses(&["in.yml:3:", "aliases expand"]);

    let levels = (1..12)
        .map(|n| format!("  l{n}: &l{n} [{}]\n", vec![format!("*l{}", n - 1); 10].join(", ")));
    let laughs = format!("en:\n  l0: &l0 ha\n{}", levels.collect::<String>());
    Folder::with(&[("in.yml", &laughs)])
        .run(IMPORT)
        .refuses(&["aliases expand to more than 16 MiB"]);
}

#[test]
fn a_text_that_the_build_would_refuse_is_left_out() {
    let yaml = |bytes| format!("en:\n  a: {}\n", "x".repeat(bytes));
    let folder = Folder::with(&[("in.yml", &yaml(64 << 10))]);
    folder.run(IMPORT).exits(0);
    folder.run("check app").exits(0);
    folder.write("in.yml", yaml(MIB));
    folder.run(IMPORT).exits(1).says("larger than 64 KiB\n  --> in.yml:2:");
    folder.run("check app").exits(0);
}

#[test]
fn any_number_of_errors_can_share_a_code() {
    const ERRORS: usize = 20_000;
    let with_header = |header: &str| {
        let errors = (0..ERRORS).map(|index| {
            let title = json!({ "en": format!("Title {index}") });
            let headers = [format!("{header}{index}")];
            json!({ "code": "a", "status": 400, "title": title, "headers": headers })
        });
        catalog(errors.collect())
    };
    let folder = Folder::with(&[("old.json", &with_header("x")), ("new.json", &with_header("y"))]);
    let messages = folder.run("export old.json --format json").exits(0).json();
    assert_eq!(messages["en"]["a"]["alternatives"].as_array().unwrap().len(), ERRORS - 1);
    folder.run("diff old.json new.json").exits(0).says("20000 changes, 0 breaking");
}

#[test]
fn thousands_of_messages_can_use_one_large_term() {
    let with_term_that_uses = |brand: &str| {
        let mut text = format!("-brand = Shop\n-terms = {} {{ {brand} }}\n", "x".repeat(4096));
        for index in 0..5000 {
            text += &format!("m{index} = {index} {{ -terms }}\n");
        }
        Folder::with(&[("locales/en.ftl", &text)])
    };
    with_term_that_uses("-brand").run("check").exits(0);
    let run = with_term_that_uses("-brnad").run("check").exits(1);
    run.says("did you mean `-brand`?").says("1 error, 0 warnings");
}
