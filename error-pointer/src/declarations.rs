//! Rust's names for the fields of structs, in their order, which serde does not tell and `Debug` does.

use std::collections::HashSet;
use std::fmt::{self, Debug, Write};
use std::mem;

/// The structs in a value, each with the names of its fields.
#[derive(Clone, Debug, Default)]
pub struct Declarations(HashSet<(String, Vec<String>)>);

impl Declarations {
    /// Reads them from the value's `Debug`, and keeps nothing else of it.
    pub fn of(value: &dyn Debug) -> Self {
        let mut scanner = Scanner::default();
        // What a failing `Debug` wrote until then still holds.
        let _ = write!(scanner, "{value:?}");
        scanner.found
    }

    /// The fields of each struct that has this type's name, in any module.
    pub(crate) fn of_type(&self, type_name: &str) -> impl Iterator<Item = &[String]> {
        let name = type_name.split('<').next().and_then(|path| path.rsplit("::").next());
        self.0
            .iter()
            .filter(move |(own, _)| Some(own.as_str()) == name)
            .map(|(_, fields)| &fields[..])
    }
}

/// Finds each `Name { field: …, field: … }` outside quotes.
#[derive(Default)]
struct Scanner {
    found: Declarations,
    /// The structs, maps and sets around the place at hand. Only a struct has a name.
    open: Vec<(String, Vec<String>)>,
    word: String,
    previous: char,
    quote: Option<char>,
    is_escaped: bool,
}

impl Scanner {
    fn read(&mut self, next: char) {
        let previous = mem::replace(&mut self.previous, next);
        if let Some(quote) = self.quote {
            self.quote = Some(quote).filter(|_| self.is_escaped || next != quote);
            self.is_escaped = !self.is_escaped && next == '\\';
            return;
        }
        match next {
            '"' | '\'' => self.quote = Some(next),
            '{' => self.open.push((mem::take(&mut self.word), Vec::new())),
            '}' => self.found.0.extend(self.open.pop().filter(|(name, _)| !name.is_empty())),
            ' ' if previous == ':' => {
                let field = mem::take(&mut self.word);
                if let Some((_, fields)) = self.open.last_mut().filter(|(name, _)| !name.is_empty())
                {
                    fields.push(field);
                }
            }
            ' ' | ':' => {}
            _ if next == '_' || next.is_alphanumeric() => self.word.push(next),
            _ => self.word.clear(),
        }
    }
}

impl Write for Scanner {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().for_each(|next| self.read(next));
        Ok(())
    }
}
