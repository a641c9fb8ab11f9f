//! Makes Rust and Fluent names of a catalog's keys, which can be any text.

use std::collections::{HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};

/// Words that say nothing in the name of a group of errors.
const FILLERS: [&str; 6] = ["error", "errors", "exception", "exceptions", "message", "messages"];
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";
/// The keywords that `r#` does not make names of.
const PATH_KEYWORDS: [&str; 3] = ["crate", "self", "super"];

/// Hands out each name once.
#[derive(Default)]
pub(super) struct Namespace {
    taken: HashSet<String>,
    /// The last number that was put after each name.
    numbers: HashMap<String, usize>,
}

impl Namespace {
    pub(super) fn without(reserved: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { taken: reserved.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// The first choice if it is free, or else the second, with a number if need be.
    pub(super) fn claim(&mut self, first: String, second: String, separator: &str) -> String {
        let mut name = if self.taken.contains(&first) { second.clone() } else { first };
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(second.clone()).or_insert(1);
            *number += 1;
            name = format!("{second}{separator}{number}");
        }
        name
    }

    pub(super) fn claim_numbered(&mut self, name: String, separator: &str) -> String {
        self.claim(name.clone(), name, separator)
    }
}

/// The ASCII words of some keys, in lower case.
fn words(keys: &[String]) -> Vec<String> {
    let ascii = keys.join(" ").replace(|c: char| !c.is_ascii_alphanumeric(), " ");
    ascii.to_snake_case().split_terminator('_').map(str::to_owned).collect()
}

fn telling_words(keys: &[String]) -> Vec<String> {
    words(keys).into_iter().filter(|word| !FILLERS.contains(&word.as_str())).collect()
}

/// The words, with `start` before them unless they begin with a letter.
fn lettered(mut words: Vec<String>, start: &str) -> Vec<String> {
    if !words.first().is_some_and(|word| word.starts_with(char::is_alphabetic)) {
        words.insert(0, start.to_owned());
    }
    words
}

fn camel(words: &[String]) -> String {
    words.join("_").to_upper_camel_case()
}

/// A short name for a group's enum, and a longer one in case that is taken.
pub(super) fn enum_names(group: &[String], root_length: usize) -> (String, String) {
    let below_root = telling_words(&group[root_length..]);
    let short = if below_root.is_empty() { telling_words(group) } else { below_root };
    let name = |words| camel(&lettered(words, "app")) + "Error";
    (name(short), name(words(group)))
}

pub(super) fn variant(path: &[String]) -> String {
    camel(&lettered(words(&path[path.len() - 1..]), "error"))
}

/// The id of an entry's message. It never starts as the library's own do.
pub(super) fn message_id(path: &[String]) -> String {
    let (group, own) = path.split_at(path.len() - 1);
    let id = lettered([telling_words(group), words(own)].concat(), "error").join("-");
    if format!("{id}-").starts_with(error_locale::wording::PREFIX) {
        format!("app-{id}")
    } else {
        id
    }
}

/// The placeholder's own name, if Fluent allows it.
pub(super) fn variable(name: &str) -> String {
    let ascii = name.chars().map(|c| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '-' => c.to_string(),
        _ if c.is_ascii() => "_".to_owned(),
        _ => format!("u{:x}", u32::from(c)),
    });
    let ascii: String = ascii.collect();
    if ascii.starts_with(char::is_alphabetic) { ascii } else { format!("arg{ascii}") }
}

/// A field's name, still without `r#`.
pub(super) fn field(variable: &str) -> String {
    let name = variable.to_snake_case();
    if PATH_KEYWORDS.contains(&name.as_str()) { name + "_value" } else { name }
}

pub(super) fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').chain(PATH_KEYWORDS).any(|keyword| keyword == name)
}
