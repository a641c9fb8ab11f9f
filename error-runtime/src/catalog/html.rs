//! The catalog as one HTML page that needs no other file.

pub(crate) mod prose;

use std::collections::{BTreeMap, BTreeSet};

use error_locale::http_status;
use error_locale::language::{Tag, is_right_to_left};

use self::prose::{Piece, pieces};
use super::Catalog;
use super::document::{Document, Entry};

const STYLE: &str = include_str!("html/page.css");
const SCRIPT: &str = include_str!("html/page.js");

impl Catalog {
    /// The catalog as one self-contained HTML page, with search, a status filter and a language
    /// switch. Each code's anchor is that code, percent-encoded as in a problem's `type`.
    ///
    /// ```
    /// use error_runtime::{CommonError, catalog};
    ///
    /// let page = catalog![CommonError].to_html();
    /// assert!(page.starts_with("<!doctype html>"));
    /// assert!(page.contains(r#"<article id="not_found""#));
    /// ```
    pub fn to_html(&self) -> String {
        self.to_document().to_html()
    }
}

impl Document {
    /// The page that [`Catalog::to_html`] gives.
    #[doc(hidden)]
    pub fn to_html(&self) -> String {
        let articles: String =
            self.by_code().iter().map(|(code, entries)| article(code, entries)).collect();
        let caveat = match self.open {
            true => {
                "<p class=\"note\">The service can also return errors that are not listed.</p>\n"
            }
            false => "",
        };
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
{caveat}{articles}</main>
<script>
{SCRIPT}</script>
</body>
</html>
"#,
            controls = controls(self)
        )
    }
}

impl Entry {
    /// Its code, percent-encoded. That serves as the id too, since a browser looks for a fragment
    /// as it is written before it decodes it.
    pub fn anchor(&self) -> String {
        let is_kept = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte);
        let each = self.code.bytes().map(|byte| match is_kept(byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        });
        each.collect()
    }
}

/// Nothing here has an id, so that every id is free for a code.
fn controls(document: &Document) -> String {
    let statuses: BTreeSet<u16> = document.errors.iter().map(|entry| entry.status).collect();
    let statuses: String = statuses
        .into_iter()
        .map(|status| {
            format!(r#"<option value="{status}">{status} {}</option>"#, http_status::title(status))
        })
        .collect();
    let own_first = document.errors.iter().min_by_key(|entry| entry.common);
    let source = own_first.and_then(Entry::source_language);
    let languages: String = document
        .languages()
        .into_iter()
        .map(|language| {
            let selected = if Some(language) == source { " selected" } else { "" };
            format!(r#"<option value="{0}"{selected}>{0}</option>"#, escape(language))
        })
        .collect();
    format!(
        r#"<search hidden>
<input type="search" name="query" placeholder="Search codes and messages" aria-label="Search">
<select name="status" aria-label="Status"><option value="">All statuses</option>{statuses}</select>
<select name="language" aria-label="Language">{languages}</select>
<output aria-live="polite"></output>
</search>"#
    )
}

fn article(code: &str, entries: &[&Entry]) -> String {
    let (anchor, code) = (entries[0].anchor(), escape(code));
    let sections: String = entries.iter().map(|entry| section(entry)).collect();
    format!(
        "<article id=\"{anchor}\">\n<h2><a href=\"#{anchor}\">{code}</a></h2>\n{sections}</article>\n"
    )
}

fn section(entry: &Entry) -> String {
    let status = entry.status;
    let class = if status >= 500 { "status server" } else { "status" };
    let mut out = format!(
        "<section data-status=\"{status}\">\n<span class=\"{class}\" title=\"{}\">{status}</span>\n",
        http_status::title(status)
    );
    out += &translations("h3", &entry.title, entry);
    out += &translations("div", &entry.detail, entry);
    if let Some(note) = &entry.deprecated {
        out += &format!("<p class=\"deprecated\"><b>Deprecated.</b> {}</p>\n", escape(note));
    }
    if let Some(doc) = &entry.doc {
        out += &format!("<p class=\"note\" dir=\"auto\">{}</p>\n", escape(doc));
    }
    let params = entry.params.iter().map(|param| {
        format!("<code>{}</code> {}", escape(&param.name), escape(&param.type_name()))
    });
    let headers = entry.headers.iter().map(|name| format!("<code>{}</code>", escape(name)));
    let facts = fact("Parameters", params)
        + &fact("Headers", headers)
        + &fact("See", entry.link.as_deref().map(link).into_iter());
    if !facts.is_empty() {
        out += &format!("<dl>{facts}</dl>\n");
    }
    out + "</section>\n"
}

fn fact(label: &str, items: impl Iterator<Item = String>) -> String {
    match items.collect::<Vec<_>>().join(", ") {
        items if items.is_empty() => items,
        items => format!("<dt>{label}</dt><dd>{items}</dd>"),
    }
}

/// Only a web address becomes a link: another scheme could run a script.
fn link(address: &str) -> String {
    match ["https://", "http://", "/"].iter().any(|start| address.starts_with(start)) {
        true => format!("<a href=\"{0}\">{0}</a>", escape(address)),
        false => escape(address),
    }
}

/// Every language is in the page. The source's shows until the script picks another.
fn translations(element: &str, texts: &BTreeMap<String, String>, entry: &Entry) -> String {
    let source = entry.source_language().filter(|source| texts.contains_key(*source));
    let Some(source) = source.or(texts.keys().next().map(String::as_str)) else {
        return String::new();
    };
    let versions = texts.iter().map(|(language, pattern)| {
        let is_rtl = Tag::parse(language).is_some_and(is_right_to_left);
        format!(
            "<span lang=\"{}\" dir=\"{}\" {}>{}</span>",
            escape(language),
            if is_rtl { "rtl" } else { "ltr" },
            if language == source { "data-source" } else { "hidden" },
            markup(&pieces(pattern, &entry.params))
        )
    });
    format!("<{element} class=\"text\">{}</{element}>\n", versions.collect::<String>())
}

fn markup(pieces: &[Piece]) -> String {
    let each = pieces.iter().map(|piece| match piece {
        Piece::Text(text) => escape(text),
        Piece::Variable(name) => format!("<var dir=\"ltr\">{}</var>", escape(name)),
        Piece::Choice(cases) => cases
            .iter()
            .map(|(label, text)| {
                let label = escape(label);
                format!(
                    "<span class=\"case\"><small><bdi>{label}</bdi></small> {}</span>",
                    markup(text)
                )
            })
            .collect(),
    });
    each.collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
