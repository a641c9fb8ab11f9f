//! Carries over what an entry has besides its text.

use error_locale::diagnostic::Diagnostic;
use error_locale::http_status;

use super::dialects::rails::has_placeholder;
use super::entries::Entry;
use super::notes::Notes;
use super::tree::Node;

/// A value that an attribute can hold.
#[derive(Clone)]
pub(super) enum Literal {
    Text(String),
    /// A number or a boolean, as Rust writes it.
    Bare(String),
}

impl Literal {
    pub(super) fn text(&self) -> &str {
        let (Self::Text(text) | Self::Bare(text)) = self;
        text
    }
}

#[derive(Default)]
pub(super) struct Extras {
    pub(super) log: Option<&'static str>,
    pub(super) link: Option<String>,
    pub(super) pointer: Option<String>,
    pub(super) parameter: Option<String>,
    pub(super) meta: Vec<(String, Literal)>,
}

/// A number, or a name as Rails spells it: `:not_found`.
pub(super) fn status(node: &Node<'_>) -> Option<u16> {
    let text = node.text()?.trim().trim_start_matches(':');
    let named = || http_status::names().find(|(name, _)| name.eq_ignore_ascii_case(text));
    let status = text.parse().ok().or_else(|| named().map(|(_, status)| status))?;
    (400..600).contains(&status).then_some(status)
}

pub(super) fn code(node: &Node<'_>, notes: &mut Notes) -> Option<Literal> {
    let text = node.text().filter(|text| !text.is_empty() && !has_placeholder(text))?;
    let Some(bare) = node.bare_text() else { return Some(Literal::Text(text.to_owned())) };
    if is_integer(bare) {
        return Some(Literal::Bare(bare.to_owned()));
    }
    let is_numeric = |c: char| c.is_ascii_digit() || "+-_.".contains(c);
    if bare.starts_with("0x")
        || (bare.chars().all(is_numeric) && bare.replace('_', "").parse::<f64>().is_ok())
    {
        let diagnostic = Diagnostic::new(format!(
            "the code `{bare}` is kept as written, though Ruby may read it as another number"
        ));
        notes.warn(
            "ambiguous",
            diagnostic
                .at(node.site.place())
                .help("put it in quotes, or write the number that clients get"),
        );
    }
    Some(Literal::Text(
        bare.strip_prefix(':').filter(|name| !name.is_empty()).unwrap_or(bare).to_owned(),
    ))
}

/// Whether it is a whole number that prints as it is written.
fn is_integer(text: &str) -> bool {
    text.parse::<i64>().is_ok_and(|number| number.to_string() == text)
}

/// Ruby follows YAML 1.1, which has more words for these.
fn boolean(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" => Some(true),
        "false" | "no" | "off" => Some(false),
        _ => None,
    }
}

impl Extras {
    pub(super) fn read(entry: &Entry<'_>, notes: &mut Notes) -> Self {
        let mut extras = Self { log: log(entry, notes), ..Self::default() };
        for (name, node) in parts(entry, "links", "about") {
            match node.text().filter(|_| name == "about").and_then(link) {
                Some(link) => extras.link = Some(link),
                None => notes.left_out(
                    node.site,
                    &format!("`links.{name}`"),
                    "an error has one link, `about`, whose only placeholder is `%{code}`",
                ),
            }
        }
        for (name, node) in parts(entry, "source", "pointer") {
            match (name, node.text().filter(|text| !has_placeholder(text))) {
                ("pointer", Some(text)) if is_pointer(text) => {
                    extras.pointer = Some(text.to_owned())
                }
                ("parameter", Some(text)) => extras.parameter = Some(text.to_owned()),
                _ => notes.left_out(
                    node.site,
                    &format!("`source.{name}`"),
                    "a source is a fixed JSON `pointer` or a fixed `parameter`",
                ),
            }
        }
        if let Some(meta) = entry.get("meta").filter(|meta| !meta.is_map()) {
            notes.left_out(
                meta.site,
                "`meta`",
                &format!("it is {}, not a map", meta.description()),
            );
        }
        for pair in entry.get("meta").map_or(&[][..], Node::pairs) {
            match literal(&pair.node) {
                Some(value) => extras.meta.push((pair.key.clone(), value)),
                None => notes.left_out(pair.site, &format!("`meta.{}`", pair.key), "an attribute holds only fixed text, numbers and booleans; set the rest with `with_meta`"),
            }
        }
        extras
    }
}

/// The members of a map that are not null. Anything else stands for the member `alone`.
fn parts<'e, 'a>(
    entry: &'e Entry<'a>,
    member: &str,
    alone: &'e str,
) -> Vec<(&'e str, &'e Node<'a>)> {
    match entry.get(member) {
        Some(node) if node.is_map() => {
            let given = node.pairs().iter().filter(|pair| !pair.node.is_null());
            given.map(|pair| (pair.key.as_str(), &*pair.node)).collect()
        }
        node => node.map(|node| (alone, node)).into_iter().collect(),
    }
}

fn link(text: &str) -> Option<String> {
    let pieces = text.split("%{code}").map(|piece| {
        (!has_placeholder(piece)).then(|| piece.replace('{', "%7B").replace('}', "%7D"))
    });
    Some(pieces.collect::<Option<Vec<_>>>()?.join("{code}"))
}

fn is_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/'))
        && text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']))
}

fn literal(node: &Node<'_>) -> Option<Literal> {
    let text = node.text().filter(|text| !has_placeholder(text))?;
    let bare = node.bare_text().and_then(|text| {
        let float =
            text.parse::<f64>().ok().filter(|number| number.is_finite() && text.contains('.'));
        (is_integer(text).then(|| text.to_owned()))
            .or(float.map(|number| format!("{number:?}")))
            .or(boolean(text).map(|flag| flag.to_string()))
    });
    Some(bare.map_or_else(|| Literal::Text(text.to_owned()), Literal::Bare))
}

/// `reportable: false` silences an error whatever its `sentry_type`.
fn log(entry: &Entry<'_>, notes: &mut Notes) -> Option<&'static str> {
    let level = entry.get("sentry_type").and_then(|node| {
        let name = node.text().unwrap_or_default().trim_start_matches(':').to_ascii_lowercase();
        match name.as_str() {
            "none" => Some("off"),
            "debug" => Some("debug"),
            "info" => Some("info"),
            "warn" | "warning" => Some("warn"),
            "error" | "fatal" => Some("error"),
            _ => {
                notes.left_out(
                    node.site,
                    "`sentry_type`",
                    "it is not `none`, `debug`, `info`, `warn`, `error` or `fatal`",
                );
                None
            }
        }
    });
    let Some(node) = entry.get("reportable") else { return level };
    match node.text().and_then(boolean) {
        Some(true) => level.or(Some("error")),
        Some(false) => Some("off"),
        None => {
            notes.left_out(node.site, "`reportable`", "it is not `true` or `false`");
            level
        }
    }
}
