//! Where Flutter's gen-l10n departs from ICU MessageFormat: its plurals, and formats kept in `@key`.

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Category;
use error_locale::source::Site;

use crate::import::counts::{Counts, unused_form};
use crate::import::message::{FieldType, Message, Part, Select, SelectBy, without_format};
use crate::import::notes::Notes;
use crate::import::tree::Node;

/// How gen-l10n reads one text.
#[derive(Clone, Copy)]
pub(super) struct Rules<'p, 'a> {
    /// The text's own, and then those of the source's text.
    placeholders: [Option<&'p Node<'a>>; 2],
    pub(super) uses_escaping: bool,
}

impl<'p, 'a> Rules<'p, 'a> {
    pub(super) fn of(
        node: &'p Node<'a>,
        original: Option<&'p Node<'a>>,
        uses_escaping: bool,
        notes: &mut Notes,
    ) -> Self {
        if !uses_escaping {
            report_escaping(node, notes);
        }
        let of =
            |node: Option<&'p Node<'a>>| Some(&*node?.about.as_ref()?.get("placeholders")?.node);
        Self { placeholders: [of(Some(node)), of(original)], uses_escaping }
    }

    /// A number is grouped only if its placeholder has a format.
    pub(super) fn part(
        self,
        written: &str,
        name: String,
        site: Site<'_>,
        notes: &mut Notes,
    ) -> Part {
        let own = self.placeholders.into_iter().flatten().find_map(|all| all.get(written));
        let member = |key: &str| own?.node.get(key)?.node.text();
        match (member("type"), member("format")) {
            (Some("int"), Some("decimalPattern")) => {
                Part::Number(name, FieldType::Integer, Vec::new())
            }
            (Some("double" | "num"), Some("decimalPattern")) => {
                Part::Number(name, FieldType::Decimal, Vec::new())
            }
            (Some("int" | "double" | "num" | "DateTime"), Some(format)) => {
                without_format(written, format, site, notes);
                Part::Variable(name)
            }
            _ => Part::Variable(name),
        }
    }
}

/// The setting that changes an apostrophe's meaning is in `l10n.yaml`, which is not imported.
fn report_escaping(node: &Node<'_>, notes: &mut Notes) {
    if node.text().is_some_and(|text| text.contains("''")) {
        let diagnostic =
            Diagnostic::new("`''` stays two apostrophes, as gen-l10n has it by default");
        let help = "if `l10n.yaml` has `use-escaping: true`, pass `--from arb-escaped`";
        notes.warn("ambiguous", diagnostic.at(node.site.place()).help(help));
    }
}

/// `=1` is another name for `one`, and the counts 0, 1 and 2 take their forms in every language.
pub(super) fn plural(
    variable: String,
    written: Vec<(String, Message)>,
    counts: &Counts,
    site: Site<'_>,
    notes: &mut Notes,
) -> Result<Message, String> {
    let (mut forms, mut texts): (Vec<(&str, Site<'_>)>, Vec<Message>) = (Vec::new(), Vec::new());
    for (key, text) in written {
        let form = match key.as_str() {
            "=0" => "zero",
            "=1" => "one",
            "=2" => "two",
            key => Category::named(key).ok_or(format!("gen-l10n refuses the form `{key}`"))?.name(),
        };
        match forms.iter().position(|(earlier, _)| *earlier == form) {
            Some(index) => {
                unused_form(&format!("the first {form}"), site, notes);
                texts[index] = text;
            }
            None => {
                forms.push((form, site));
                texts.push(text);
            }
        }
    }
    let find = |form: &str| forms.iter().position(|(own, _)| *own == form);
    let other = forms.len() - 1;
    let pick = |count: u64, form: Category| {
        let exact = ["zero", "one", "two"].get(count as usize).and_then(|form| find(form));
        let few = find("few").filter(|_| form.name() == "two");
        exact.or(find(form.name())).or(few).unwrap_or(other)
    };
    let keys = counts.keys(&forms, other, pick, notes);
    Ok(Message::of(Part::Select(Select { variable, by: SelectBy::Cardinal, keys, texts })))
}
