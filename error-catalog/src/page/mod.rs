//! The catalog as one HTML page that needs no other file.

mod body;
mod endpoints;
mod prose;
mod reference;

use std::collections::{BTreeMap, BTreeSet};

use error_locale::http_status;
use error_locale::language::{Tag, is_right_to_left};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

pub use self::endpoints::Endpoints;
pub use self::prose::{Piece, pieces};
pub use self::reference::Reference;
use crate::document::{Document, Entry, Parameter};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
/// A longer list of endpoints is folded away.
const MAX_UNFOLDED: usize = 8;

impl Reference {
    /// The page, with search, a status filter and a language switch.
    pub fn to_html(&self) -> String {
        let mut content = String::new();
        if self.catalog.open {
            content +=
                "<p class=\"note\">The service can also return errors that are not listed.</p>\n";
        }
        let unlisted = self.unlisted_codes();
        if !unlisted.is_empty() {
            let codes = escape(&unlisted.join(", "));
            content += &format!("<p class=\"note\">The endpoints can also return: {codes}.</p>\n");
        }
        for (code, entries) in self.catalog.by_code() {
            content += &article(code, &entries, self);
        }
        let controls = controls(&self.catalog);
        format!(
            r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Error reference</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<h1>Error reference</h1>
{controls}
</header>
<main>
{content}</main>
<script>
{SCRIPT}</script>
</body>
</html>
"#
        )
    }
}

impl Entry {
    /// Its code, percent-encoded. That serves as the id too, since a browser looks for a fragment
    /// as it is written before it decodes it.
    pub fn anchor(&self) -> String {
        const ESCAPED: &AsciiSet =
            &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
        utf8_percent_encode(&self.code, ESCAPED).to_string()
    }
}

/// Nothing here has an id, so that every id is free for a code.
fn controls(document: &Document) -> String {
    let statuses = status_options(document);
    let languages = language_options(document);
    format!(
        r#"<search hidden>
<input type="search" name="query" placeholder="Search the errors" aria-label="Search">
<select name="status" aria-label="Status"><option value="">All statuses</option>{statuses}</select>
<select name="language" aria-label="Language">{languages}</select>
<output aria-live="polite"></output>
</search>"#
    )
}

fn status_options(document: &Document) -> String {
    let statuses: BTreeSet<u16> = document.errors.iter().map(|entry| entry.status).collect();
    let mut html = String::new();
    for status in statuses {
        let title = http_status::title(status);
        html += &format!(r#"<option value="{status}">{status} {title}</option>"#);
    }
    html
}

/// The source language of the application's own errors is selected, where it has any.
fn language_options(document: &Document) -> String {
    let source = match document.errors.iter().min_by_key(|entry| entry.common) {
        Some(entry) => entry.source_language(),
        None => None,
    };
    let mut html = String::new();
    for language in document.languages() {
        let selected = if Some(language) == source { " selected" } else { "" };
        let language = escape(language);
        html += &format!(r#"<option value="{language}"{selected}>{language}</option>"#);
    }
    html
}

fn article(code: &str, entries: &[&Entry], reference: &Reference) -> String {
    let anchor = entries[0].anchor();
    let mut html = format!("<article id=\"{anchor}\">\n");
    html += &format!("<h2><a href=\"#{anchor}\">{}</a></h2>\n", escape(code));
    for entry in entries {
        html += &section(entry, reference);
    }
    html + "</article>\n"
}

fn section(entry: &Entry, reference: &Reference) -> String {
    let status = entry.status;
    let class = if status >= 500 { "status server" } else { "status" };
    let phrase = http_status::title(status);
    let mut html = format!("<section data-status=\"{status}\">\n");
    html += &format!("<span class=\"{class}\" title=\"{phrase}\">{status}</span>\n");
    html += &translations("h3", &entry.title, entry);
    html += &translations("div", &entry.detail, entry);
    if let Some(note) = &entry.deprecated {
        html += &format!("<p class=\"deprecated\"><b>Deprecated.</b> {}</p>\n", escape(note));
    }
    if let Some(doc) = &entry.doc {
        html += &format!("<p class=\"note\" dir=\"auto\">{}</p>\n", escape(doc));
    }
    let endpoints = fact("Endpoints", &endpoint_list(&reference.endpoints(entry)));
    html += &format!("<dl>{}{endpoints}</dl>\n", facts(entry));
    html += "<details class=\"example\"><summary>Example body</summary>";
    html += &format!("<pre>{}</pre></details>\n", escape(reference.body(entry)));
    html + "</section>\n"
}

fn endpoint_list(endpoints: &[&str]) -> String {
    let lines = escape(&endpoints.join("\n"));
    match endpoints.len() {
        0 => String::new(),
        1..=MAX_UNFOLDED => format!("<samp>{lines}</samp>"),
        count => {
            format!("<details><summary>{count} endpoints</summary><samp>{lines}</samp></details>")
        }
    }
}

/// The error's parameters, headers, `meta`, link and whether to retry, for a description list.
fn facts(entry: &Entry) -> String {
    let typed = |param: &Parameter| {
        format!("<code>{}</code> {}", escape(&param.name), escape(&param.description()))
    };
    let params: Vec<String> = entry.params.iter().map(typed).collect();
    let mut headers = Vec::new();
    for name in &entry.headers {
        headers.push(format!("<code>{}</code>", escape(name)));
    }
    let mut html = fact("Parameters", &params.join(", "));
    html += &fact("Headers", &headers.join(", "));
    let mut meta = Vec::new();
    for (name, value) in &entry.meta {
        meta.push(format!("<code>{}</code> {}", escape(name), escape(&value.0.to_string())));
    }
    meta.extend(entry.meta_fields.iter().map(typed));
    html += &fact("Meta", &meta.join(", "));
    if let Some(address) = &entry.link {
        html += &fact("See", &link(address));
    }
    html + &fact("Retry", entry.retry_advice())
}

fn fact(label: &str, html: &str) -> String {
    if html.is_empty() {
        return String::new();
    }
    format!("<dt>{label}</dt><dd>{html}</dd>")
}

/// Only a web address becomes a link: another scheme could run a script.
fn link(address: &str) -> String {
    let is_web = ["https://", "http://", "/"].iter().any(|start| address.starts_with(start));
    let address = escape(address);
    if is_web { format!("<a href=\"{address}\">{address}</a>") } else { address }
}

/// Every language is in the page. The source's shows until the script picks another.
fn translations(element: &str, texts: &BTreeMap<String, String>, entry: &Entry) -> String {
    let Some(first) = texts.keys().next() else { return String::new() };
    let shown = match entry.source_language() {
        Some(source) if texts.contains_key(source) => source,
        _ => first,
    };
    let mut html = format!("<{element} class=\"text\">");
    for (language, pattern) in texts {
        let direction = match Tag::parse(language) {
            Some(tag) if is_right_to_left(tag) => "rtl",
            _ => "ltr",
        };
        let state = if language == shown { "data-source" } else { "hidden" };
        html += &format!("<span lang=\"{}\" dir=\"{direction}\" {state}>", escape(language));
        html += &markup(&pieces(pattern, &entry.params));
        html += "</span>";
    }
    html + &format!("</{element}>\n")
}

fn markup(pieces: &[Piece]) -> String {
    let mut html = String::new();
    for piece in pieces {
        match piece {
            Piece::Text(text) => html += &escape(text),
            Piece::Variable(name) => html += &format!("<var dir=\"ltr\">{}</var>", escape(name)),
            Piece::Choice(cases) => {
                for (label, text) in cases {
                    let label = format!("<small><bdi>{}</bdi></small>", escape(label));
                    html += &format!("<span class=\"case\">{label} {}</span>", markup(text));
                }
            }
        }
    }
    html
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
