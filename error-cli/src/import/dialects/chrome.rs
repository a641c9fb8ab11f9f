//! The texts of a browser extension's `messages.json`, with `$NAME$` and `$1`.

use std::collections::HashMap;

use error_locale::MAX_MESSAGE_BYTES;

use super::TOO_LARGE;
use crate::import::message::{Message, Part};
use crate::import::tree::{Node, Pair};

fn placeholders<'n, 'a>(node: &'n Node<'a>) -> &'n [Pair<'a>] {
    let member = node.about.as_ref().and_then(|about| about.get("placeholders"));
    member.map_or(&[], |pair| pair.node.pairs())
}

pub(in crate::import) fn has_placeholder(node: &Node<'_>) -> bool {
    node.text().is_some_and(|text| text.contains('$'))
        && placeholders(node).iter().any(|pair| pair.node.get("content").is_some())
}

pub(super) fn message(node: &Node<'_>) -> Result<Message, String> {
    let text = with_contents(node)?;
    let (mut message, mut rest) = (Message::default(), text.as_str());
    while let Some((before, after)) = rest.split_once('$') {
        message.push(Part::Text(before.to_owned()));
        let beyond = after.trim_start_matches('$');
        rest = if beyond.len() < after.len() {
            // A run of dollar signs loses its first.
            message.push(Part::Text(after[..after.len() - beyond.len()].to_owned()));
            beyond
        } else if let [digit @ b'1'..=b'9', ..] = after.as_bytes() {
            message.push(Part::Variable(format!("arg{}", char::from(*digit))));
            &after[1..]
        } else {
            return Err("Chrome drops a single `$` and what follows it; write `$$`".to_owned());
        };
    }
    message.push(Part::Text(rest.to_owned()));
    Ok(message)
}

/// Chrome writes out the named placeholders first, in whatever case they are.
fn with_contents(node: &Node<'_>) -> Result<String, String> {
    let each = placeholders(node).iter().filter_map(|pair| {
        Some((pair.key.to_ascii_lowercase(), pair.node.get("content")?.node.text()?))
    });
    let contents: HashMap<String, &str> = each.collect();
    let (mut text, mut rest) = (String::new(), node.text().unwrap_or_default());
    while let Some((before, after)) = rest.split_once('$') {
        text += before;
        let beyond =
            after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_@".contains(c));
        let name = &after[..after.len() - beyond.len()];
        rest = match beyond.strip_prefix('$').filter(|_| !name.is_empty()) {
            Some(beyond) => {
                let content = contents.get(&name.to_ascii_lowercase());
                text +=
                    content.ok_or(format!("Chrome refuses it, since `${name}$` is not defined"))?;
                beyond
            }
            None => {
                text.push('$');
                after
            }
        };
        if text.len() > MAX_MESSAGE_BYTES {
            return Err(TOO_LARGE.to_owned());
        }
    }
    Ok(text + rest)
}
