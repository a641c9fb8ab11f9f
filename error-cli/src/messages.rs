//! Each language's messages by code, for clients that translate.

use error_runtime::__private::{Document, Entry};
use serde_json::{Map, Value, json};

pub(crate) fn by_language(catalog: &Document) -> String {
    let by_code = catalog.by_code();
    let languages = catalog.languages().into_iter().map(|language| {
        let messages = by_code
            .iter()
            .filter_map(|(code, entries)| Some(((*code).to_owned(), of_code(entries, language)?)));
        (language.to_owned(), Value::Object(messages.collect()))
    });
    format!("{:#}\n", Value::Object(languages.collect()))
}

/// The first error of a shared code stands for it, and those that read otherwise go under it.
fn of_code(entries: &[&Entry], language: &str) -> Option<Value> {
    let mut distinct = Vec::new();
    for message in entries.iter().filter_map(|entry| message(entry, language)) {
        if !distinct.contains(&message) {
            distinct.push(message);
        }
    }
    let (first, others) = distinct.split_first_mut()?;
    if !others.is_empty() {
        first["alternatives"] = json!(others);
    }
    Some(first.take())
}

fn message(entry: &Entry, language: &str) -> Option<Value> {
    let members: Map<String, Value> = [("title", &entry.title), ("detail", &entry.detail)]
        .into_iter()
        .filter_map(|(name, texts)| Some((name.to_owned(), json!(texts.get(language)?))))
        .collect();
    (!members.is_empty()).then_some(Value::Object(members))
}
