//! `docs`: example bodies, whether to retry, and what `--openapi` adds.

use pulldown_cmark::{Event, Parser, Tag};
use serde_json::{Value, json};

use crate::support::{Folder, MARKUP, catalog, with_catalog};

fn component(name: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{name}") })
}

fn response(schema: Value) -> Value {
    json!({ "description": "", "content": { "application/json": { "schema": schema } } })
}

fn listing(codes: &[&str]) -> Value {
    response(json!({ "properties": { "code": { "enum": codes } } }))
}

fn with_openapi() -> Folder {
    let limited = json!({ "$ref": "#/components/responses/Limited" });
    let document = json!({
        "openapi": "3.1.0",
        "paths": {
            "/books": {
                "get": { "responses": {
                    "200": listing(&["104"]),
                    "429": limited,
                    "503": response(component("Errors.Shape.a.20b.2")),
                } },
                "post": { "responses": { "400": response(component("Cycle")), "429": limited } },
            },
            MARKUP: { "get": { "responses": { "default": listing(&["a%20b", "<img>"]) } } },
        },
        "components": {
            "responses": { "Limited": response(component("Error.rate_limited")) },
            "schemas": {
                "Cycle": { "anyOf": [component("Cycle"), component("Error.104"), component("Absent")] },
                "Errors.Shape.a.20b.2": { "examples": [{ "status": 503 }] },
                "Error.104": { "examples": ["```\n<img src=x>"] },
                "Error.rate_limited": { "examples": [{ "message": "Slow down" }] },
            },
        },
    });
    let folder = with_catalog();
    folder.write("openapi.json", document.to_string());
    folder
}

fn lines_of<'a>(markdown: &'a str, label: &str) -> Vec<&'a str> {
    markdown.lines().filter_map(|line| line.strip_prefix(label)).collect()
}

fn code_blocks(markdown: &str) -> Vec<String> {
    let mut events = Parser::new(markdown);
    let mut blocks = Vec::new();
    while let Some(event) = events.next() {
        if let Event::Start(Tag::CodeBlock(_)) = event
            && let Some(Event::Text(text)) = events.next()
        {
            blocks.push(text.to_string());
        }
    }
    blocks
}

#[test]
fn with_no_document_an_example_is_a_problem() {
    let markdown = with_catalog().run("docs errors.json").exits(0).stdout;
    let bodies: Vec<Value> =
        code_blocks(&markdown).iter().map(|body| serde_json::from_str(body).unwrap()).collect();
    let first = json!({
        "type": "https://shop.example/104?a=1&b=2", "title": "Filter not allowed",
        "status": 400, "detail": "No filter", "code": "104",
    });
    assert_eq!(bodies[0], first);
    assert_eq!(bodies[1]["detail"], MARKUP);
    assert_eq!(bodies[5]["detail"], "3 seconds");
    assert!(!markdown.contains("Endpoints"));
}

#[test]
fn an_errors_own_word_on_retrying_wins_over_its_status() {
    let errors = json!([
        { "code": "a", "status": 409 },
        { "code": "b", "status": 409, "retryable": true },
        { "code": "c", "status": 503 },
        { "code": "d", "status": 503, "retryable": false, "headers": ["retry-after"] },
        { "code": "e", "status": 429, "headers": ["retry-after"] },
    ]);
    let run = Folder::with(&[("errors.json", &catalog(errors))]).run("docs errors.json").exits(0);
    let expected = ["No", "Yes", "Yes", "No", "Yes, after the time in Retry-After"];
    assert_eq!(lines_of(&run.stdout, "- Retry: "), expected);
}

#[test]
fn the_document_gives_endpoints_and_examples() {
    let run = with_openapi().run("docs errors.json --openapi openapi.json").exits(0);
    let run = run.says("The endpoints can also return: \\<img\\>.");
    let endpoints = lines_of(&run.stdout, "- Endpoints: ");
    // `a b` has two statuses, and the endpoint returns it with one.
    assert_eq!(endpoints.len(), 4);
    assert_eq!(endpoints[..2], ["POST /books", "GET /books"]);
    assert!(endpoints[2].starts_with("GET \\</script\\>"));
    assert_eq!(endpoints[3], "GET /books, POST /books");
    let bodies = code_blocks(&run.stdout);
    assert_eq!(bodies[0], "```\n<img src=x>\n");
    assert!(bodies[2].contains("\"status\": 404"));
    assert_eq!(bodies[3], "{\n  \"status\": 503\n}\n");
    assert_eq!(bodies[5], "{\n  \"message\": \"Slow down\"\n}\n");
}

#[test]
fn the_documents_text_stays_text_in_the_page() {
    let run = with_openapi().run("docs errors.json --openapi openapi.json --format html").exits(0);
    let page = run.says("<samp>GET /books\nPOST /books</samp>").says("GET &lt;/script&gt;").stdout;
    assert_eq!(page.matches("</script>").count(), 1);
    assert!(!page.contains("<img"));
}

#[test]
fn a_document_that_cannot_give_endpoints_is_refused() {
    let folder = with_openapi();
    let before = folder.read("openapi.json");
    let run = folder.run("docs errors.json --openapi openapi.json --out ./openapi.json");
    run.refuses(&["would replace the OpenAPI document"]);
    assert_eq!(folder.read("openapi.json"), before);

    let dangling = before.replace("\"Error.104\":", "\"Other\":");
    for (text, words) in [
        ("openapi: 3.1.0\n", &["bad.json:1:1", "YAML"][..]),
        ("{\n\"openapi\": }", &["bad.json:2:12", "expected value"]),
        (&"[".repeat(100_000), &["recursion limit"]),
        (&folder.read("errors.json"), &["bad.json", "not an OpenAPI 3 document"]),
        (r#"{"openapi":"3.1.0","paths":{"/":{"get":7}}}"#, &["call `finish`"]),
        (&dangling, &["`POST /books` refers to", "Error.104"]),
    ] {
        folder.write("bad.json", text);
        folder.run("docs errors.json --openapi bad.json").refuses(words);
    }
}
