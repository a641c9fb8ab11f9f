//! Where in a request's input a validation rule was broken.

mod locator;
mod name_search;

use serde::de::DeserializeOwned;
use serde_json::Value;

use self::locator::Locator;
use crate::document::{Document, unquote};
use crate::rust_path::Locate;
use crate::trials::{Check, Complaint};
use crate::{json, parameters};

/// The input of a request that decoded well, as JSON.
pub struct Sent {
    text: String,
    check: Check,
}

impl Sent {
    /// A JSON body.
    pub fn body<T: DeserializeOwned>(body: &[u8]) -> Self {
        // serde_json does not check the encoding of a string that the type ignores.
        Self { text: String::from_utf8_lossy(body).into_owned(), check: json::check::<T> }
    }

    /// A query is an object of strings.
    pub fn query<T: DeserializeOwned>(query: &str) -> Self {
        let mut members = Vec::new();
        for (key, value) in form_urlencoded::parse(query.as_bytes()) {
            members.push(format!("{}:{}", Value::from(key), Value::from(value)));
        }
        Self { text: format!("{{{}}}", members.join(",")), check: check_as_query::<T> }
    }

    /// Lends `walk` a function that finds the values which rules have rejected.
    pub fn locate<T>(&self, walk: impl FnOnce(Locate<'_>) -> T) -> T {
        // A lenient type may have decoded what is not JSON.
        let Some(document) = Document::parse(&self.text) else {
            return walk(&mut |path, _| path.steps_from(0));
        };
        let mut locator = Locator::new(&document, self.check);
        walk(&mut |path, value| locator.steps_to(path, value))
    }
}

fn check_as_query<T: DeserializeOwned>(text: &str) -> Option<Complaint> {
    let document = Document::parse(text)?;
    let mut query = form_urlencoded::Serializer::new(String::new());
    for member in document.root().children() {
        let value = if member.text() == "null" { "".into() } else { unquote(member.text()) };
        query.append_pair(member.key().unwrap_or_default(), &value);
    }
    parameters::check_query::<T>(&query.finish())
}
