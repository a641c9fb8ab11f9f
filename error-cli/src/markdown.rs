//! A catalog as a Markdown reference.

use std::collections::{BTreeMap, BTreeSet};

use error_catalog::Entry;
use error_catalog::page::{Piece, Reference, pieces};
use error_locale::http_status;

pub(crate) fn reference(reference: &Reference) -> String {
    let catalog = &reference.catalog;
    let mut out = "# Error reference\n\n".to_owned();
    if catalog.open {
        out += "The service can also return errors that are not listed.\n\n";
    }
    let unlisted = reference.unlisted_codes();
    if !unlisted.is_empty() {
        out += &format!("The endpoints can also return: {}.\n\n", escape(&unlisted.join(", ")));
    }
    out += "| Code | Status | Title |\n|---|---|---|\n";
    let by_code = catalog.by_code();
    for entry in by_code.values().flatten() {
        let title = cell(&entry.title, entry.source_language().unwrap_or_default(), entry);
        let (code, anchor) = (escape(&entry.code), entry.anchor());
        out += &format!("| [{code}](#{anchor}) | {} | {title} |\n", entry.status);
    }
    for (code, entries) in &by_code {
        out += &format!("\n<a id=\"{}\"></a>\n\n## {}\n", entries[0].anchor(), escape(code));
        for entry in entries {
            out += &section(entry);
            out += &usage(entry, reference);
        }
    }
    out
}

/// A user's text always follows ours on its line, so it cannot start a list or a quotation.
fn section(entry: &Entry) -> String {
    let mut out = format!("\n- Status: {} {}\n", entry.status, http_status::title(entry.status));
    let [params, meta] = [&entry.params, &entry.meta_fields].map(|fields| {
        let typed = fields.iter().map(|field| format!("{} ({})", field.name, field.description()));
        typed.collect::<Vec<_>>().join(", ")
    });
    let headers = entry.headers.join(", ");
    let facts = [
        (
            "Deprecated",
            entry.deprecated.as_deref().map(|note| if note.is_empty() { "yes" } else { note }),
        ),
        ("Description", entry.doc.as_deref()),
        ("Parameters", Some(&params)),
        ("Fields in meta", Some(&meta)),
        ("Headers", Some(&headers)),
    ];
    for (label, text) in facts {
        if let Some(text) = text.filter(|text| !text.is_empty()) {
            out += &format!("- {label}: {}\n", escape(text));
        }
    }
    if let Some(address) = &entry.link {
        out += &format!("- See: {}\n", link(address));
    }
    let languages: BTreeSet<&String> = entry.title.keys().chain(entry.detail.keys()).collect();
    let mut languages = Vec::from_iter(languages);
    languages.sort_by_key(|language| Some(language.as_str()) != entry.source_language());
    out += "\n| Language | Title | Detail |\n|---|---|---|\n";
    for language in languages {
        let [title, detail] =
            [&entry.title, &entry.detail].map(|texts| cell(texts, language, entry));
        out += &format!("| {} | {title} | {detail} |\n", escape(language));
    }
    out
}

/// Whether to retry the error, the endpoints that return it, and an example of its body.
fn usage(entry: &Entry, reference: &Reference) -> String {
    let mut out = format!("\n- Retry: {}\n", entry.retry_advice());
    let endpoints = reference.endpoints(entry);
    if !endpoints.is_empty() {
        out += &format!("- Endpoints: {}\n", escape(&endpoints.join(", ")));
    }
    let body = reference.body(entry);
    // Only a run of backticks that is as long as the fence could end the block.
    let longest_run = body.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let language = if body.starts_with(['{', '[']) { "json" } else { "text" };
    out + &format!("\n{fence}{language}\n{body}\n{fence}\n")
}

fn cell(texts: &BTreeMap<String, String>, language: &str, entry: &Entry) -> String {
    let text = texts.get(language).map(|pattern| plain(&pieces(pattern, &entry.params)));
    escape(text.unwrap_or_default().trim_matches('\n'))
}

fn plain(pieces: &[Piece]) -> String {
    let each = pieces.iter().map(|piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Variable(name) => format!("{{{name}}}"),
        Piece::Choice(cases) => {
            let lines = cases.iter().map(|(label, text)| format!("\n({label}) {}", plain(text)));
            lines.collect::<String>() + "\n"
        }
    });
    each.collect()
}

/// Only a web address becomes a link: another scheme could run a script.
fn link(address: &str) -> String {
    let is_web = address.starts_with("https://") || address.starts_with("http://");
    let fits = address.bytes().all(|byte| byte.is_ascii_graphic() && !b"<>".contains(&byte));
    if is_web && fits { format!("<{address}>") } else { escape(address) }
}

/// Text on one line that neither CommonMark nor GitHub's extensions take for markup.
fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for (offset, c) in text.char_indices() {
        let (before, after) = (&text[..offset], &text[offset + c.len_utf8()..]);
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '|' | '~' | '#' | '$' | '@' => true,
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            // These would start an emoji or a bare link.
            ':' => !after.starts_with(' '),
            '.' => before.ends_with("www"),
            _ => false,
        };
        match c {
            '\n' => out += "<br>",
            _ if c.is_control() => out += &format!("&#{};", u32::from(c)),
            _ if is_markup => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}
