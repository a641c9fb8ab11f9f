//! Builds what `import` writes with the real compiler, and renders every error of it.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::support::{Folder, MARKUP, Run, SHOP, TOOL, plain, shared, workspace};

const COUNTS: [u64; 9] = [0, 1, 2, 3, 5, 11, 22, 100, 103];

/// Stores the catalog, and prints a line for each error, language and count.
const MAIN: &str = r##"
#![deny(warnings)]
mod errors;
use error_runtime::{ApiError, Context, Renderer, format};

fn main() {
    std::fs::write("errors.json", errors::catalog().to_json()).unwrap();
    let renderer = Renderer::builder().isolation_marks(false)
        .format(format::JsonApi::new())
        .on_failure(|event| print!("{:?}\t", event.level()))
        .build()
        .unwrap();
    for _count in COUNTS {
        let all: Vec<(&str, Box<dyn ApiError>)> = vec![ERRORS];
        for (path, error) in all {
            for language in LANGUAGES {
                let response = error.render(&renderer, &Context::new().locale(language));
                let body = std::str::from_utf8(response.body()).unwrap();
                println!("{path} {language} {_count}\t{body}");
            }
        }
    }
}
"##;

/// Each JSON:API error object, with its log level, by `path language count`.
struct Rendered(HashMap<String, Value>);

impl Rendered {
    fn get(&self, path: &str, language: &str, count: u64) -> &Value {
        let key = format!("{path} {language} {count}");
        self.0.get(&key).unwrap_or_else(|| panic!("`{key}` was not rendered"))
    }
}

/// An expression for each variant, whose text fields hold their own names in angle brackets.
fn constructors(rust: &str) -> String {
    let mut out = String::new();
    for declaration in rust.split("\npub enum ").skip(1) {
        let (name, body) = declaration.split("\n}\n").next().unwrap().split_once(" {").unwrap();
        for variant in body.split("    // From `").skip(1) {
            let (path, rest) = variant.split_once("`.\n").unwrap();
            let is_code = |line: &&str| !line.starts_with(['#', ')']) && !line.contains(" = ");
            let code: String = rest.lines().map(str::trim).filter(is_code).collect();
            let (variant, fields) =
                code.split_once('{').unwrap_or((code.trim_end_matches(','), ""));
            let values = fields.split([',', '}']).filter_map(|field| field.trim().split_once(": "));
            let values = values.map(|(field, kind)| match kind {
                "u64" => format!("{field}: _count,"),
                _ => format!("{field}: \"<{}>\".into(),", field.trim_start_matches("r#")),
            });
            let values: String = values.collect();
            out +=
                &format!("(r#\"{path}\"#, Box::new(errors::{name}::{variant} {{ {values} }})),\n");
        }
    }
    out
}

/// Builds and runs the crate that was imported into `folder`. All such crates share one target.
fn build_and_render(folder: &Folder, package: &str, languages: &[&str]) -> Rendered {
    let runtime = json!(workspace().join("error-runtime"));
    let manifest = format!(
        "[workspace]\n[package]\nname = \"{package}\"\nedition = \"2024\"\n[profile.dev]\ndebug = false\n\
         [dependencies]\nerror-runtime = {{ path = {runtime}, default-features = false }}\n"
    );
    folder.write("Cargo.toml", manifest);
    folder.write("Cargo.lock", fs::read(workspace().join("Cargo.lock")).unwrap());
    let main = MAIN
        .replace("COUNTS", &format!("{COUNTS:?} as [u64; {}]", COUNTS.len()))
        .replace("LANGUAGES", &format!("{languages:?}"))
        .replace("ERRORS", &constructors(&folder.read("src/errors.rs")));
    folder.write("src/main.rs", main);
    let mut cargo = folder.command(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline", "--target-dir"]);
    let run = Run::of(cargo.arg(Path::new(env!("CARGO_TARGET_TMPDIR")).join("target"))).exits(0);
    let lines = run.stdout.lines().map(|line| {
        let [level, key, body] = line.splitn(3, '\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let mut error = serde_json::from_str::<Value>(body).unwrap()["errors"][0].take();
        error["log"] = json!(level);
        (key.to_owned(), error)
    });
    Rendered(lines.collect())
}

fn assert_formatted(folder: &Folder) {
    Run::of(folder.command("rustfmt").args(["--check", "--edition", "2024", "src/errors.rs"]))
        .exits(0);
}

#[test]
fn every_member_reaches_the_client() {
    let folder = Folder::with(&[("shop.yml", SHOP)]);
    folder.run("import shop.yml --out .").exits(0);
    assert_formatted(&folder);
    let rendered = build_and_render(&folder, "shop", &["en", "de", "ar"]);
    assert_eq!(
        rendered.get("errors.orders.too_many_items", "de", 1),
        &json!({
            "status": "422", "code": "too_many_items", "title": "Zu viele Artikel",
            "detail": "Entfernen Sie einen Artikel aus dem Warenkorb", "log": "Warn",
            "source": { "pointer": "/items" }, "meta": { "limit": 50, "retry": false, "team": "checkout" },
        })
    );
    assert_eq!(
        rendered.get("errors.payments.not_found", "en", 0),
        &json!({
            "status": "404", "code": "payment_not_found", "title": "Payment not found",
            "detail": "There is no payment <id>", "log": "Off",
            "links": { "about": "https://shop.example/errors/payment_not_found" },
        })
    );
    assert_eq!(
        rendered.get("errors.filter_not_allowed", "en", 0)["source"],
        json!({ "parameter": "filter" })
    );
    assert_eq!(
        rendered.get("errors.orders.too_many_items", "ar", 103)["detail"],
        "أزل 103 عناصر من السلة"
    );
    folder.run("init").exits(0);
    // The catalog that the crate wrote serves the other commands.
    folder.run("check --catalog errors.json").exits(0).says("0 errors, 0 warnings, 0 notes");
    folder.run("docs errors.json").exits(0).says("(count: two) أزل عنصرين من السلة");
}

#[test]
fn awkward_names_compile_and_markup_stays_text() {
    let texts =
        [MARKUP, " a ", "\n[a]\n\n  *b\n.c = d\n", "", "{ $x } %{ y} 100%", "\t\r\u{202e}\u{fffc}"];
    let mut errors = json!({
        "self": "%{self} %{type} %{userId} %{user_id} %{1st} %%{kept} 5%%",
        "404": "A", "not-found": "B", "not_found": "C", "NotFound": "D", "日本": "E", "語": "F",
        "api": { "error": { "conflict": "G" }, "title": { "title": "H", "code": -1 } },
        "markup": { "title": MARKUP, "code": MARKUP, "status": 409, "meta": { MARKUP: MARKUP, "type": -1.5 } },
        "a`\n*/\"": "I",
    });
    for (index, text) in texts.iter().enumerate() {
        errors[format!("text{index}")] = json!(text);
        errors[format!("plural{index}")] = json!({ "zero": text, "other": "Some" });
    }
    // JSON is YAML.
    let folder = Folder::with(&[("in.yml", &json!({ "en": errors }).to_string())]);
    let run = folder.run("import in.yml --out . --status 400 --format json");
    let mut warnings = run.findings(&["severity", "kind"]);
    warnings.retain(|finding| finding.starts_with("warning"));
    assert_eq!(warnings, ["warning empty", "warning renamed"]);

    let rendered = build_and_render(&folder, "awkward", &["en"]);
    let detail = |path: &str, count| plain(&rendered.get(path, "en", count)["detail"]);
    for (index, text) in texts.iter().enumerate() {
        // An empty text counts as absent, and there is no other language.
        let whole = if text.is_empty() { "Bad Request" } else { text };
        assert_eq!(detail(&format!("text{index}"), 0), whole);
        assert_eq!([0, 2].map(|count| detail(&format!("plural{index}"), count)), [text, "Some"]);
    }
    assert_eq!(detail("self", 0), "<self_value> <type> <user_id> <user_id_2> <arg1st> %{kept} 5%");
    let paths = [
        "404",
        "not-found",
        "not_found",
        "NotFound",
        "日本",
        "語",
        "api.error.conflict",
        "api.title",
    ];
    assert_eq!(paths.map(|path| detail(path, 0)).concat(), "ABCDEFGH");
    let markup = rendered.get("markup", "en", 0);
    assert_eq!([&markup["title"], &markup["code"], &markup["meta"][MARKUP]], [MARKUP; 3]);
    assert_eq!(markup["meta"]["type"], -1.5);
}

/// The file as another library reads it.
fn yaml(path: &Path) -> Value {
    let options = serde_saphyr::options! { budget: None };
    serde_saphyr::from_str_with_options(&fs::read_to_string(path).unwrap(), options).unwrap()
}

fn filled(text: &Value) -> String {
    let mut pieces = text.as_str().unwrap().split("%{");
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| text + "<" + &piece.replacen('}', ">", 1))
}

fn entries<'a>(path: &str, tree: &'a Value, found: &mut Vec<(String, &'a Value)>) {
    for (key, child) in tree.as_object().into_iter().flatten() {
        let path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
        entries(&path, child, found);
        found.extend(child.get("status").map(|_| (path, child)));
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_vets_api_entries_render_as_the_file_has_them() {
    let (folder, file) = (Folder::with(&[]), shared("vets-api/exceptions.en.yml"));
    let run =
        Run::of(folder.command(TOOL).arg("import").arg(&file).args(["--out=.", "--format=json"]));
    let run = run.exits(1);
    assert_eq!(run.json()["imported"], 413);
    let reported = run.findings(&["kind", "key"]);
    assert_formatted(&folder);
    let rendered = build_and_render(&folder, "vets", &["en"]);

    let (tree, mut expected) = (yaml(&file), Vec::new());
    entries("", &tree["en"], &mut expected);
    assert_eq!(expected.len(), 413);
    let mut defaults = 0;
    for (path, entry) in expected {
        let error = rendered.get(&path, "en", 0);
        let own_key = path.rsplit('.').next().unwrap();
        let phrase =
            error_locale::http_status::title(entry["status"].as_u64().unwrap_or(500) as u16);
        for (member, default) in [("status", "500"), ("code", own_key), ("title", phrase)] {
            let given = plain(&entry[member]);
            let is_default = entry[member].is_null() || given.contains("%{");
            assert_eq!(error[member], if is_default { default } else { &given }, "{path}");
            assert_eq!(
                reported.contains(&format!("default_{member} {path}")),
                is_default,
                "{path}"
            );
            defaults += usize::from(is_default);
        }
        let detail = if entry["detail"].is_null() {
            plain(&error["title"])
        } else {
            filled(&entry["detail"])
        };
        assert_eq!(error["detail"], detail, "{path}");
        if let Some(level) = entry["sentry_type"].as_str() {
            assert_eq!(plain(&error["log"]).to_lowercase(), level.replace("none", "off"), "{path}");
        }
    }
    // One status, three codes and nine titles.
    assert_eq!(defaults, 13);
    folder.run("init").exits(0);
    folder.run("check --catalog errors.json").exits(0);
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_rails_messages_compile_with_arabic_and_polish_plurals() {
    let paths = fs::read_dir(shared("rails-i18n")).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|end| end == "yml")).collect();
    assert_eq!(files.len(), 13);
    let languages: Vec<&str> =
        files.iter().map(|file| file.file_stem().unwrap().to_str().unwrap()).collect();
    let folder = Folder::with(&[]);
    let flags = ["--out=.", "--root=errors.messages", "--status=422"];
    Run::of(folder.command(TOOL).arg("import").args(&files).args(flags)).exits(0);
    assert_formatted(&folder);
    let rendered = build_and_render(&folder, "rails", &languages);

    let mut plurals = 0;
    for (file, language) in files.iter().zip(&languages) {
        let forms = match *language {
            "ar" => "zero one two few few many many other few",
            "pl" => "many one few few many many few many few",
            _ => "",
        };
        for (key, text) in yaml(file)[language]["errors"]["messages"].as_object().unwrap() {
            let detail = |count| {
                plain(&rendered.get(&format!("errors.messages.{key}"), language, count)["detail"])
            };
            if text.is_string() {
                assert_eq!(detail(5).replace("<count>", "5"), filled(text).replace("<count>", "5"));
                continue;
            }
            for (count, form) in COUNTS.into_iter().zip(forms.split_whitespace()) {
                assert_eq!(
                    detail(count),
                    filled(&text[form]).replace("<count>", &count.to_string())
                );
                plurals += 1;
            }
        }
    }
    assert_eq!(plurals, (4 + 3) * COUNTS.len());
    folder.run("check").says("0 errors");
}
