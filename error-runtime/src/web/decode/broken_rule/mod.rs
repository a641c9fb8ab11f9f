//! Where in a request's input a rule of the `validator` crate was broken.

mod locator;
mod name_search;
mod pointer;
mod rejected;

use serde::de::DeserializeOwned;
use serde_json::Value;

use self::locator::Locator;
use super::complaint::Complaint;
use super::document::{Document, unquote};
use super::trials::Check;
use super::{json, parameters};

/// The input of a request that decoded well, as JSON.
pub(crate) struct Sent {
    text: String,
    check: Check,
}

impl Sent {
    pub(crate) fn body<T: DeserializeOwned>(body: &[u8]) -> Self {
        // serde_json does not check the encoding of a string that the type ignores.
        Self { text: String::from_utf8_lossy(body).into_owned(), check: json::check::<T> }
    }

    /// A query is an object of strings.
    pub(crate) fn query<T: DeserializeOwned>(query: &str) -> Self {
        let mut members = Vec::new();
        for (key, value) in form_urlencoded::parse(query.as_bytes()) {
            members.push(format!("{}:{}", Value::from(key), Value::from(value)));
        }
        Self { text: format!("{{{}}}", members.join(",")), check: check_as_query::<T> }
    }

    /// It is `None` if a lenient type has decoded what is not JSON.
    pub(crate) fn document(&self) -> Option<Document<'_>> {
        Document::parse(&self.text)
    }

    pub(crate) fn locator<'a>(&self, document: &'a Document<'a>) -> Locator<'a> {
        Locator::new(document, self.check)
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
