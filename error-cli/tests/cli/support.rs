//! A scratch folder to run the tool in, and inputs that several tests use.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use error_locale::decompile::quote;
use serde_json::{Value, json};
use tempfile::TempDir;

pub(crate) const TOOL: &str = env!("CARGO_BIN_EXE_cargo-api-error");
pub(crate) const BUILD_SCRIPT: &str =
    "fn main() { println!(\"cargo::rerun-if-changed=locales\"); }";
pub(crate) const SHOP: &str = include_str!("fixtures/shop.yml");

/// Markup and quotes of every language that the tool writes.
pub(crate) const MARKUP: &str = "</script><img src=x onerror=\"document.title='run'\"> &amp; 'a' \\ \
    `b` *c* _d_ ~~e~~ [f](g) | # */ ${h} {0} @ts-nocheck www.example.com\n# two\u{2028}<!--";

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(path, text)| folder.write(path, text));
        folder
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub(crate) fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path().join(path)).unwrap()
    }

    pub(crate) fn has(&self, path: &str) -> bool {
        self.path().join(path).exists()
    }

    pub(crate) fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// Runs the tool on words that spaces separate.
    pub(crate) fn run(&self, line: &str) -> Run {
        Run::of(self.command(TOOL).args(line.split_whitespace()))
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let Output { status, stdout, stderr } =
            command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: status.code().expect("no signal ends it"), stdout, stderr }
    }

    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn says(self, words: &str) -> Self {
        assert!(self.stdout.contains(words), "no {words:?} in:\n{}", self.stdout);
        self
    }

    /// Asserts that it stopped for bad input, with these words.
    #[track_caller]
    pub(crate) fn refuses(self, words: &[&str]) {
        let Self { stdout, stderr, .. } = self.exits(2);
        assert!(words.iter().all(|word| stderr.contains(word)), "no {words:?} in:\n{stderr}");
        assert_eq!(stdout, "");
    }

    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }

    /// For each finding, those of these members that it has, joined by spaces. They are sorted.
    pub(crate) fn findings(&self, members: &[&str]) -> Vec<String> {
        let report = self.json();
        let each = report["findings"].as_array().unwrap().iter().map(|finding| {
            let words = members.iter().flat_map(|member| match &finding[member] {
                Value::Null => Vec::new(),
                Value::Array(items) => items.iter().map(plain).collect(),
                value => vec![plain(value)],
            });
            words.collect::<Vec<_>>().join(" ")
        });
        let mut lines: Vec<String> = each.collect();
        lines.sort();
        lines
    }
}

pub(crate) fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

pub(crate) fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub(crate) fn shared(path: &str) -> PathBuf {
    let path = workspace().join("../shared/data").join(path);
    assert!(path.exists(), "{} is absent", path.display());
    path
}

pub(crate) fn catalog(errors: Value) -> String {
    format!("{:#}", json!({ "version": 1, "errors": errors }))
}

/// A folder whose `errors.json` has plurals, shared and awkward codes, and [`MARKUP`] everywhere.
/// The translations are model-written.
pub(crate) fn with_catalog() -> Folder {
    let errors = json!([
        {
            "code": "104", "status": 400, "params": [{ "name": "filter", "type": "string" }],
            "title": { "en": "Filter not allowed", "de": "Filter nicht erlaubt", "ar": "غير مسموح" },
            "detail": { "en": "No { $filter }", "de": "Kein { $filter }", "de-CH": "Kei { $filter }" },
            "link": "https://shop.example/104?a=1&b=2",
        },
        {
            "code": "rate_limited", "status": 429, "headers": ["retry-after"], "deprecated": "",
            "params": [
                { "name": "seconds", "type": "integer" },
                { "name": "api-keys", "type": "array", "items": "string", "nullable": true },
            ],
            "title": { "en": "Slow down" },
            "detail": { "en": "{ $seconds ->\n    [one] One second\n   *[other] { $seconds } seconds\n}" },
        },
        { "code": "a b", "status": 404, "title": { "en": "First" } },
        { "code": "a b", "status": 503, "title": { "en": "Second" } },
        { "code": "a%20b", "status": 404, "title": { "en": "Percent" } },
        {
            "code": MARKUP, "status": 400, "params": [{ "name": MARKUP, "type": "boolean" }],
            "title": { "en": quote(MARKUP) }, "detail": { "en": quote(MARKUP) },
            "doc": MARKUP, "deprecated": MARKUP, "headers": [MARKUP], "link": "javascript:alert(1)",
        },
    ]);
    Folder::with(&[("errors.json", &catalog(errors))])
}
