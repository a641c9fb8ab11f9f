//! `docs`: the Markdown as a CommonMark parser reads it, and the page as Chromium runs it.

use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value, json};

use crate::support::{Folder, MARKUP, Run, catalog, with_catalog};

#[test]
fn markdown_has_an_entry_for_each_code() {
    let entry = "\
<a id=\"104\"></a>

## 104

- Status: 400 Bad Request
- Parameters: filter (string)
- See: <https://shop.example/104?a=1&b=2>

| Language | Title | Detail |
|---|---|---|
| en | Filter not allowed | No {filter} |
| ar | غير مسموح |  |
";
    let run = with_catalog().run("docs errors.json").exits(0).says(entry);
    let run = run.says("| [a b](#a%20b) | 503 | Second |");
    let run = run.says("(seconds: one) One second<br>(seconds: other) {seconds} seconds |");
    assert_eq!(run.stdout.matches("\n## ").count(), 5);
}

#[test]
fn a_title_shows_though_the_source_locale_has_none() {
    let errors =
        json!([{ "code": "a", "status": 400, "source_locale": "EN", "title": { "en": "A" } }]);
    Folder::with(&[("errors.json", &catalog(errors))])
        .run("docs errors.json")
        .says("| [a](#a) | 400 | A |");
}

#[test]
fn markup_stays_text_in_markdown() {
    let markdown = with_catalog().run("docs errors.json").exits(0).stdout;
    let extensions = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
    let mut text = String::new();
    for event in Parser::new_ext(&markdown, extensions) {
        match event {
            Event::Text(piece) => text += &piece,
            Event::InlineHtml(html) if &*html == "<br>" => text += "\n",
            Event::InlineHtml(html) => {
                assert!(html.starts_with("<a id=") || &*html == "</a>", "{html}")
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                assert!(dest_url.starts_with('#') || dest_url.starts_with("https://shop.example"));
            }
            _ => {}
        }
    }
    // Two cells of the index, the heading, four facts, the title and the detail.
    assert_eq!(text.matches(MARKUP).count(), 9, "{text}");
}

#[test]
fn the_output_file_chooses_the_format_and_is_never_the_catalog() {
    let folder = with_catalog();
    folder.run("docs errors.json --out site/errors.html").exits(0);
    let page = folder.read("site/errors.html");
    assert_eq!(page, folder.run("docs errors.json --format html").stdout);
    assert_eq!(page.matches("</script>").count(), 1);
    assert!(!page.contains("<img") && !page.contains("href=\"javascript"));

    let before = folder.read("errors.json");
    folder.run("docs errors.json --out ./errors.json").refuses(&["the catalog itself"]);
    assert_eq!(folder.read("errors.json"), before);
}

const HELPERS: &str = r#"
const all = (selector) => [...document.querySelectorAll(selector)];
const shown = (selector) => all(selector).filter((node) => node.checkVisibility());
const titles = () => shown("h3 > span").map((node) => node.textContent);
const set = (name, value) => {
  const control = document.querySelector(`[name=${name}]`);
  control.value = value;
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type));
};
const go = (hash) => new Promise((done) => {
  addEventListener("hashchange", done, { once: true });
  location.hash = hash;
});
"#;

/// Opens the page at a fragment, runs a script in it, and gives what that returns.
fn in_chromium(fragment: &str, script: &str) -> Value {
    let folder = with_catalog();
    let page = folder.run("docs errors.json --format html").exits(0).stdout;
    let probe = format!(
        "<script>{HELPERS} onload = async () => {{
            const answer = await (async () => {{ {script} }})().catch(String);
            document.body.textContent = `ANSWER ${{new TextEncoder().encode(JSON.stringify(answer))}} `;
        }};</script>"
    );
    folder.write("page.html", page + &probe);
    let mut chromium = folder.command("chromium");
    chromium.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.args([
        "--disable-sync",
        "--accept-lang=en",
        "--virtual-time-budget=5000",
        "--dump-dom",
    ]);
    chromium.args(is_root(&folder).then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}/profile", folder.path().display()));
    chromium.arg(format!("file://{}/page.html{fragment}", folder.path().display()));
    let dom = Run::of(&mut chromium).exits(0).stdout;
    let answer = dom.split("ANSWER ").nth(1).and_then(|rest| rest.split(' ').next()).expect(&dom);
    let bytes: Vec<u8> = answer.split(',').map(|byte| byte.parse().expect(&dom)).collect();
    serde_json::from_slice(&bytes).unwrap()
}

#[cfg(unix)]
fn is_root(own_folder: &Folder) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own_folder.path().metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Folder) -> bool {
    false
}

#[test]
#[ignore = "needs chromium"]
fn tools_the_page_searches_filters_and_switches_language() {
    let script = r#"
        const seen = [];
        set("query", "SLOW seconds"); seen.push(titles());
        set("query", "nothing like it"); seen.push(all("output")[0].value);
        set("query", ""); set("status", "404"); seen.push(titles());
        set("status", ""); set("query", "104");
        for (const language of ["de-CH", "ar"]) {
            set("language", language);
            seen.push(shown(".text > span").map((node) => [node.textContent, getComputedStyle(node).direction]));
        }
        return seen;"#;
    let expected = json!([
        ["Slow down"],
        "0 of 5 codes",
        ["First", "Percent"],
        [["Filter nicht erlaubt", "ltr"], ["Kei filter", "ltr"]],
        [["غير مسموح", "rtl"], ["No filter", "ltr"]],
    ]);
    assert_eq!(in_chromium("", script), expected);
}

#[test]
#[ignore = "needs chromium"]
fn tools_each_code_has_an_anchor_that_no_filter_hides() {
    let script = r##"
        const target = () => shown(":target h2")[0]?.textContent;
        const seen = [target(), shown(":target section").length];
        for (const link of all("h2 a")) {
            set("query", "nothing like it");
            await go(link.hash);
            seen.push(target());
        }
        return seen;"##;
    assert_eq!(
        in_chromium("#a%20b", script),
        json!(["a b", 2, "104", MARKUP, "a b", "a%20b", "rate_limited"])
    );
}

#[test]
#[ignore = "needs chromium"]
fn tools_markup_stays_text_in_a_page_that_loads_nothing() {
    let script = r#"
        const article = all("article")[1];
        return {
            texts: [...article.querySelectorAll("h2, .text, .note, code")].map((node) => node.textContent),
            title: document.title,
            intruders: all("img, dd a[href^=javascript]").length,
            requests: performance.getEntriesByType("resource").length,
        };"#;
    let texts = [MARKUP; 6];
    assert_eq!(
        in_chromium("", script),
        json!({ "texts": texts, "title": "Error reference", "intruders": 0, "requests": 0 })
    );
}
