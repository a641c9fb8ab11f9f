//! The placeholders of libraries that we do not read, which stay text.

use error_locale::diagnostic::Diagnostic;

use super::Dialect;
use crate::import::notes::Notes;
use crate::import::tree::Node;

/// Go's templates, Polyglot's plural forms, and vue-i18n's references.
const MARKS: [&str; 3] = ["{{.", "||||", "@:"];
const PRINTF: [&str; 6] = ["%s", "%d", "%i", "%@", "%(", "%1$"];

pub(super) fn report_placeholders(node: &Node<'_>, dialect: Dialect, notes: &mut Notes) {
    for own in [node].into_iter().chain(node.children().iter().map(|form| &*form.node)) {
        if let Some(start) = own.text().and_then(|text| placeholder_in(text, dialect)) {
            let message = format!("`{start}` stays as it is, though it looks like a placeholder");
            let help = "export the file with ICU's placeholders";
            notes.warn("ambiguous", Diagnostic::new(message).at(own.site.place()).help(help));
        }
    }
}

fn placeholder_in(text: &str, dialect: Dialect) -> Option<&'static str> {
    // `50%ig` is German, and Rails's files have the formats of dates.
    let is_printf = |start: &&str| {
        let ends_a_word = |rest: &str| {
            !start.ends_with(char::is_alphabetic) || !rest.starts_with(char::is_alphabetic)
        };
        dialect != Dialect::Rails && text.split(start).skip(1).any(ends_a_word)
    };
    let braces = (dialect == Dialect::Plain).then_some("{{");
    // vue-i18n's and Laravel's plural forms.
    let has_count = ["{count}", "{n}", ":count"].into_iter().any(|count| text.contains(count));
    let bar = (has_count && dialect != Dialect::Properties).then_some("|");
    let mark = MARKS.into_iter().chain(braces).chain(bar).find(|mark| text.contains(mark));
    mark.or_else(|| PRINTF.into_iter().find(is_printf))
}
