//! Each language's messages by code, for clients that translate.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use error_catalog::Document;
use serde_json::{Value, json};

/// One error's text in one language.
#[derive(Clone, PartialEq, Eq, Hash, serde::Serialize)]
struct Message<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<&'a String>,
    /// For each parameter that is an `ApiValue`, the word of each name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    values: BTreeMap<&'a str, BTreeMap<&'a str, &'a str>>,
}

pub(crate) fn by_language(catalog: &Document) -> String {
    let mut messages: BTreeMap<(&String, &String), Vec<Message<'_>>> = BTreeMap::new();
    let mut seen = HashSet::new();
    for entry in &catalog.errors {
        let languages: BTreeSet<&String> = entry.title.keys().chain(entry.detail.keys()).collect();
        for language in languages {
            let title = entry.title.get(language);
            let detail = entry.detail.get(language);
            let mut message = Message { title, detail, values: BTreeMap::new() };
            for param in &entry.params {
                for value in &param.values {
                    if let Some(word) = value.text.get(language) {
                        message.values.entry(&param.name).or_default().insert(&value.name, word);
                    }
                }
            }
            if seen.insert((language, &entry.code, message.clone())) {
                messages.entry((language, &entry.code)).or_default().push(message);
            }
        }
    }
    let mut document = json!({});
    for ((language, code), messages) in messages {
        document[language][code] = of_code(&messages);
    }
    format!("{document:#}\n")
}

/// The first error of a shared code stands for it, and those that read otherwise go under it.
fn of_code(messages: &[Message<'_>]) -> Value {
    let mut object = json!(messages[0]);
    if messages.len() > 1 {
        object["alternatives"] = json!(messages[1..]);
    }
    object
}
