//! Reads YAML into trees that know their lines, with aliases and `<<` merges followed.
//!
//! Scalars stay as they were written, so that the language `no` and the code `007` survive.

use std::collections::HashMap;
use std::rc::Rc;

use error_locale::MAX_FILE_BYTES;
use error_locale::diagnostic::Diagnostic;
use error_locale::source::{Site, Source, floor_char_boundary};
use granit_parser::{ErrorKind, Event, Marker, Parser, ScalarStyle, ScanError, Tag};

use crate::import::notes::Notes;
use crate::import::tree::{Node, Pair, Value, check_depth, too_deep};

pub(super) const FENCE: &str = "delete the Markdown fence around it";
const FALSE_SPACE: &str = "a no-break space (U+00A0) is no space to YAML: type an ordinary one";

/// A list or a map whose end has not come yet.
struct Open<'a> {
    site: Site<'a>,
    anchor: usize,
    tag: Option<String>,
    /// A map's keys and values alternate.
    items: Vec<Rc<Node<'a>>>,
}

/// Each document of a file.
pub(super) fn read<'a>(
    source: &'a Source,
    notes: &mut Notes,
) -> Result<Vec<Rc<Node<'a>>>, Diagnostic> {
    let site_of =
        |marker: &Marker| Site { source, offset: marker.byte_offset().unwrap_or(marker.index()) };
    // The parser takes a NUL for the end of the file, and would drop the rest.
    if let Some(offset) = source.text.find('\0') {
        return Err(
            Diagnostic::new("this is not YAML: it holds a NUL character").at(source.place(offset))
        );
    }
    // A block of text at the end of the file ends as it does in Ruby.
    let options = granit_parser::options! {
        emit_comments: false,
        block_scalar_eof_without_line_feed: true,
    };
    let (mut documents, mut open) = (Vec::new(), Vec::<Open<'a>>::new());
    let mut anchors: HashMap<usize, Rc<Node<'a>>> = HashMap::new();
    let mut aliased_bytes = 0;
    for parsed in Parser::new_from_str_with_options(&source.text, options) {
        let (event, span) = parsed.map_err(|error| explain(&error, site_of(error.marker())))?;
        let site = site_of(&span.start);
        let (node, anchor) = match event {
            Event::SequenceStart { anchor_id, tag, .. }
            | Event::MappingStart { anchor_id, tag, .. } => {
                check_depth(open.len() + 1, site)?;
                open.push(Open {
                    site,
                    anchor: anchor_id,
                    tag: foreign(tag.as_deref()),
                    items: Vec::new(),
                });
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(Open { site, anchor, tag, items }) = open.pop() else { continue };
                let value = match (tag, event) {
                    (Some(tag), _) => Value::Tagged(tag),
                    (None, Event::SequenceEnd { .. }) => Value::List(items),
                    (None, _) => Value::Map(members(&items, notes)?),
                };
                (Node::new(site, value), anchor)
            }
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                if matches!(style, ScalarStyle::Plain { .. }) && has_false_space(&value) {
                    let diagnostic = Diagnostic::new(
                        "a no-break space makes this text, not indentation or a key",
                    );
                    notes.warn("ambiguous", diagnostic.at(site.place()).help(FALSE_SPACE));
                }
                (Node::new(site, scalar(value.into_owned(), style, tag.as_deref())), anchor_id)
            }
            Event::Alias { anchor_id, .. } => {
                let circular =
                    || Diagnostic::new("this alias is inside its own anchor").at(site.place());
                let node = anchors.get(&anchor_id).ok_or_else(circular)?;
                aliased_bytes += node.bytes;
                if aliased_bytes > MAX_FILE_BYTES {
                    return Err(Diagnostic::new("the file's aliases expand to more than 16 MiB")
                        .at(site.place()));
                }
                // A merge adds the map's members, and so no level.
                let is_merged = open
                    .last()
                    .and_then(|map| map.items.last())
                    .is_some_and(|key| is_merge_key(key));
                check_depth(
                    (open.len() + node.depth).saturating_sub(usize::from(is_merged)),
                    site,
                )?;
                (Rc::clone(node), 0)
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, Rc::clone(&node));
        }
        open.last_mut().map_or(&mut documents, |parent| &mut parent.items).push(node);
    }
    Ok(documents)
}

fn explain(error: &ScanError, site: Site<'_>) -> Diagnostic {
    // The parser looks ahead, and so can reach its own limit before we reach ours.
    if matches!(error.kind(), ErrorKind::RecursionLimitExceeded) {
        return too_deep(site);
    }
    let place = site.place();
    // It often notices a fault on the line after it.
    let mut near = site.source.text.lines().take(place.line).skip(place.line.saturating_sub(2));
    let help = if near.any(has_false_space) {
        Some(FALSE_SPACE)
    } else if place.excerpt.starts_with("```") {
        Some(FENCE)
    } else {
        place.excerpt.contains(": %").then_some("put a text that starts with `%` in quotes")
    };
    let mut diagnostic = Diagnostic::new(format!("this is not YAML: {}", error.info())).at(place);
    diagnostic.help.extend(help.map(str::to_owned));
    diagnostic
}

/// Whether a no-break space, as a web page leaves, indents a line or follows its key.
fn has_false_space(line: &str) -> bool {
    let line = line.trim_start_matches(' ');
    let after_key =
        line.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_<".contains(c));
    line.starts_with('\u{a0}') || after_key.starts_with(":\u{a0}")
}

/// The tag, unless its value can be read as if it had none. Older Ruby writes `!` before text.
fn foreign(tag: Option<&Tag>) -> Option<String> {
    let written = tag.filter(|tag| !tag.is_yaml_core_schema())?.original();
    let is_harmless =
        written == "!" || written.starts_with("!ruby/hash:") || written.starts_with("!map:");
    (!is_harmless).then_some(written)
}

fn scalar<'a>(text: String, style: ScalarStyle, tag: Option<&Tag>) -> Value<'a> {
    let core = tag.and_then(Tag::core_suffix);
    let is_bare = match tag {
        None => matches!(style, ScalarStyle::Plain { .. }),
        Some(_) => core.is_some_and(|name| name != "str"),
    };
    match foreign(tag) {
        Some(tag) => Value::Tagged(tag),
        None if is_bare && matches!(text.as_str(), "" | "~" | "null" | "Null" | "NULL") => {
            Value::Null
        }
        None => Value::Scalar { text, is_bare },
    }
}

fn is_merge_key(node: &Node<'_>) -> bool {
    node.bare_text() == Some("<<")
}

/// A map's own members win over merged ones, and of two with one key the later wins.
pub(super) fn members<'a>(
    items: &[Rc<Node<'a>>],
    notes: &mut Notes,
) -> Result<Vec<Pair<'a>>, Diagnostic> {
    let mut pairs: Vec<Pair<'a>> = Vec::new();
    // Each key's index, and whether the map has it itself.
    let mut known: HashMap<String, (usize, bool)> = HashMap::new();
    for [key, node] in items.as_chunks().0 {
        let is_own = !is_merge_key(key);
        let added = match key_text(key) {
            _ if !is_own => merged(node)?,
            Some(name) => {
                vec![Pair { key: name.to_owned(), site: key.site, node: Rc::clone(node) }]
            }
            None => {
                notes.left_out(
                    key.site,
                    "this member",
                    &format!("its key is {}", key.description()),
                );
                continue;
            }
        };
        for pair in added {
            let Some((index, was_own)) = known.get_mut(&pair.key) else {
                known.insert(pair.key.clone(), (pairs.len(), is_own));
                pairs.push(pair);
                continue;
            };
            let earlier = &mut pairs[*index];
            if *was_own && !earlier.node.agrees_with(&pair.node) {
                let (kind, message) = match is_own {
                    true => (
                        "duplicate",
                        format!("`{}` is given twice, and the later is taken", pair.key),
                    ),
                    false => (
                        "ambiguous",
                        format!(
                            "`{}` is kept as YAML has it, but Ruby lets a later `<<` replace it",
                            pair.key
                        ),
                    ),
                };
                let diagnostic =
                    Diagnostic::new(message).at(earlier.site.place()).at(key.site.place());
                let (kept, lost) =
                    if is_own { (&pair, Some(&*earlier.node)) } else { (&*earlier, None) };
                notes.warn_if_imported(kept, kind, diagnostic, lost);
            }
            if is_own || !*was_own {
                (*earlier, *was_own) = (pair, is_own);
            }
        }
    }
    Ok(pairs)
}

/// Ruby writes a symbol as `:title`, and Rails reads that key as it does `title`.
fn key_text<'n>(key: &'n Node<'_>) -> Option<&'n str> {
    let file = &key.site.source.text;
    let written = &file[floor_char_boundary(file, key.site.offset)..];
    // `null` is an ordinary name for an error.
    let null = ["null", "Null", "NULL"]
        .into_iter()
        .find(|name| key.is_null() && written.starts_with(name));
    key.bare_text().and_then(|text| text.strip_prefix(':')).or(key.text()).or(null)
}

/// What a `<<` adds. Of a list of maps the first wins, so it comes last.
fn merged<'a>(node: &Rc<Node<'a>>) -> Result<Vec<Pair<'a>>, Diagnostic> {
    let maps =
        if let Value::List(items) = &node.value { items } else { std::slice::from_ref(node) };
    if let Some(other) = maps.iter().find(|map| !map.is_map()) {
        let diagnostic =
            Diagnostic::new(format!("`<<` merges maps, and this is {}", other.description()));
        return Err(diagnostic
            .at(other.site.place())
            .help("write `<<: *name`, for a map marked `&name`"));
    }
    maps.iter().for_each(|map| map.is_merged.set(true));
    Ok(maps.iter().rev().flat_map(|map| map.pairs()).cloned().collect())
}
