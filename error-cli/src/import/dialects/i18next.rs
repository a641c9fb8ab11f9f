//! i18next's texts, with `{{name, format}}` and `$t(key)`, under its default settings.

use std::collections::HashMap;
use std::rc::Rc;

use error_locale::diagnostic::Diagnostic;
use error_locale::language::Category;
use error_locale::source::Site;
use serde_json::Value as Json;

use super::Catalog;
use super::i18next_keys::{ORDINAL, is_version_3, version_3_suffix};
use crate::import::counts::MILLION;
use crate::import::languages::Language;
use crate::import::message::{
    COUNT, FieldType, MAX_DEPTH, Message, NO_GROUPING, Part, Select, SelectBy, fraction_digits,
    variable, without_format,
};
use crate::import::notes::Notes;
use crate::import::tree::{Node, Pair, Value};

/// What a plural selector counts for, besides its texts.
const SELECTOR_BYTES: usize = 64;
/// Options of `$t()` that are not variables.
const SETTINGS: [&str; 9] = [
    "lng",
    "lngs",
    "ns",
    "ordinal",
    "defaultValue",
    "replace",
    "formatParams",
    "interpolation",
    "postProcess",
];

/// What a `$t()` gives for a variable of the text that it names.
#[derive(Clone)]
enum Binding {
    Variable(String),
    Fixed(String),
}

impl Binding {
    fn size(&self) -> usize {
        let (Self::Variable(text) | Self::Fixed(text)) = self;
        text.len() + 1
    }
}

type Bindings = HashMap<String, Binding>;

pub(super) fn message<'a>(
    node: &Node<'a>,
    catalog: &Catalog<'a>,
    language: &Language<'a>,
    notes: &mut Notes,
) -> Result<Message, String> {
    Reader { catalog, language, notes, bytes: 0 }.value(node, &Bindings::new(), 0)
}

/// Says once for a file that values are no longer escaped.
pub(super) fn note_escaping(root: &Node<'_>, notes: &mut Notes) {
    if let Some(site) = first_escaped(root) {
        let diagnostic = Diagnostic::new(
            "the values of this file's `{{…}}` will be sent as they are, \
            though i18next escapes them for HTML unless `escapeValue` is off",
        );
        notes.note("unescaped", diagnostic.at(site.place()));
    }
}

fn first_escaped<'a>(node: &Node<'a>) -> Option<Site<'a>> {
    let mut insides = node.text().unwrap_or_default().split("{{").skip(1);
    if insides.any(|inside| !inside.starts_with('-') && !inside.starts_with("count}}")) {
        return Some(node.site);
    }
    node.children().iter().find_map(|pair| first_escaped(&pair.node))
}

struct Reader<'a, 'r> {
    catalog: &'r Catalog<'a>,
    language: &'r Language<'a>,
    notes: &'r mut Notes,
    /// How much has been read, since references can multiply a text.
    bytes: usize,
}

impl<'a, 'r> Reader<'a, 'r> {
    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.catalog.spend(&mut self.bytes, bytes)
    }

    fn value(
        &mut self,
        node: &Node<'a>,
        given: &Bindings,
        depth: usize,
    ) -> Result<Message, String> {
        if depth > MAX_DEPTH {
            return Err(format!("its `$t()` go in a circle, or more than {MAX_DEPTH} deep"));
        }
        match &node.value {
            Value::Forms(forms) => self.plural(forms, given, depth),
            _ => self.text(node, given, depth),
        }
    }

    fn plural(
        &mut self,
        forms: &[Pair<'a>],
        given: &Bindings,
        depth: usize,
    ) -> Result<Message, String> {
        self.spend(SELECTOR_BYTES)?;
        let find = |suffix: &str| forms.iter().position(|form| form.key == suffix);
        let is_ordinal = forms.iter().any(|form| form.key.starts_with(ORDINAL));
        let is_old = forms.iter().all(|form| form.key.is_empty() || is_version_3(&form.key));
        let by = if is_ordinal { SelectBy::Ordinal } else { SelectBy::Cardinal };
        let old_suffix = version_3_suffix(self.language.tag);
        let look_up = |count: u64, form: Category| {
            let first = if is_old {
                find(&old_suffix(count, form))
            } else if is_ordinal {
                find(&format!("{ORDINAL}{}", form.name()))
            } else {
                find("zero").filter(|_| count == 0)
            };
            first.or_else(|| find(form.name())).or_else(|| find(""))
        };
        let default = look_up(2, Category::OTHER).unwrap_or(forms.len() - 1);
        let counts = self.language.counts(by);
        if let Some((count, form)) = counts.samples().find(|(n, form)| look_up(*n, *form).is_none())
        {
            let message = format!(
                "there is no `_{}`, so `_{}` serves counts such as {count}, \
                for which i18next turns to another language",
                form.name(),
                forms[default].key
            );
            let diagnostic = Diagnostic::new(message).at(forms[0].site.place());
            match count < MILLION {
                true => self.notes.warn("default_form", diagnostic),
                false => self.notes.note("default_form", diagnostic),
            }
        }
        let pick = |count, form| look_up(count, form).unwrap_or(default);
        let variable = match given.get(COUNT) {
            None => COUNT.to_owned(),
            Some(Binding::Variable(name)) => name.clone(),
            Some(Binding::Fixed(text)) => {
                let sample = counts.samples().find(|(count, _)| count.to_string() == *text);
                let (count, form) = sample.ok_or(format!("its `$t()` has the count `{text}`"))?;
                return self.text(&forms[pick(count, form)].node, given, depth);
            }
        };
        let names: Vec<_> = forms.iter().map(|form| (form.key.as_str(), form.site)).collect();
        let keys = counts.keys(&names, default, pick, self.notes);
        let texts = forms.iter().map(|form| self.text(&form.node, given, depth));
        let texts = texts.collect::<Result<_, _>>()?;
        Ok(Message::of(Part::Select(Select { variable, by, keys, texts })))
    }

    fn text(&mut self, node: &Node<'a>, given: &Bindings, depth: usize) -> Result<Message, String> {
        let mut rest = node.text().unwrap_or_default();
        self.spend(rest.len())?;
        let mut message = Message::default();
        while let Some(c) = rest.chars().next() {
            if let Some(inside) = rest.strip_prefix("{{") {
                let (inside, after) = inside.split_once("}}").ok_or("a `{{` is not closed")?;
                message.push(self.placeholder(inside, node.site, given)?);
                rest = after;
            } else if let Some(inside) = rest.strip_prefix("$t(") {
                let end = closing_parenthesis(inside).ok_or("a `$t(` is not closed")?;
                message.append(self.reference(&inside[..end], node.site, given, depth)?);
                rest = &inside[end + 1..];
            } else {
                message.push_char(c);
                rest = &rest[c.len_utf8()..];
            }
        }
        Ok(message)
    }

    fn binding(&mut self, name: &str, site: Site<'_>, given: &Bindings) -> Result<Binding, String> {
        if name.is_empty() || name.contains(['{', '}', '\n']) {
            return Err(format!("`{{{{{name}}}}}` names no variable"));
        }
        Ok(match given.get(name) {
            Some(binding) => binding.clone(),
            None => Binding::Variable(variable(name, site, self.notes)),
        })
    }

    fn placeholder(
        &mut self,
        inside: &str,
        site: Site<'_>,
        given: &Bindings,
    ) -> Result<Part, String> {
        let inside = inside.strip_prefix('-').unwrap_or(inside);
        let (name, format) = inside.split_once(',').unwrap_or((inside, ""));
        let (name, format) = (name.trim(), format.trim());
        let binding = self.binding(name, site, given)?;
        if let (Binding::Variable(name), Some(options)) = (&binding, number_options(format)) {
            return Ok(Part::Number(name.clone(), FieldType::Decimal, options));
        }
        if !format.is_empty() {
            without_format(name, format, site, self.notes);
        }
        Ok(match binding {
            Binding::Variable(name) => Part::Variable(name),
            Binding::Fixed(text) => {
                self.spend(text.len())?;
                Part::Text(text)
            }
        })
    }

    /// The text that a `$t()` names. It is written out, since it may be outside `--root`.
    fn reference(
        &mut self,
        inside: &str,
        site: Site<'_>,
        given: &Bindings,
        depth: usize,
    ) -> Result<Message, String> {
        let (key, options) = inside.split_once(',').unwrap_or((inside, "{}"));
        let key = key.trim();
        let unknown = || format!("the options of `$t({key})` have no counterpart");
        let mut bindings = given.clone();
        self.spend(given.values().map(Binding::size).sum())?;
        for (name, value) in parse_options(options).ok_or_else(unknown)? {
            let binding = match (&value, placeholder_name(&value)) {
                _ if SETTINGS.contains(&name.as_str()) => return Err(unknown()),
                // A count in quotes picks no plural form.
                (Json::String(_), _) if name == COUNT => return Err(unknown()),
                (_, Some(_)) if name == "context" => return Err(unknown()),
                (_, Some(outer)) => self.binding(outer, site, given)?,
                (Json::String(text), None) if !text.contains("{{") => Binding::Fixed(text.clone()),
                (Json::Number(number), None) => Binding::Fixed(number.to_string()),
                _ => return Err(unknown()),
            };
            bindings.insert(name, binding);
        }
        let in_context = match bindings.get("context") {
            Some(Binding::Fixed(context)) => self.find(&format!("{key}_{context}")),
            _ => None,
        };
        let Some((catalog, target)) = in_context.or_else(|| self.find(key)) else {
            let language = &self.language.name;
            return Err(format!("`$t({key})` names no text in these files of `{language}`"));
        };
        let outer = std::mem::replace(&mut self.catalog, catalog);
        let message = self.value(&target, &bindings, depth + 1);
        self.catalog = outer;
        message
    }

    /// A key may start with its namespace, which is the name of a file: `common:seat`.
    fn find(&self, key: &str) -> Option<(&'r Catalog<'a>, Rc<Node<'a>>)> {
        let (catalog, key) = match key.split_once(':') {
            Some((namespace, key)) => {
                let is_named = |catalog: &&Catalog<'_>| {
                    let name = catalog.tree.site.source.path.rsplit(['/', '\\']).next();
                    name.and_then(|name| name.split('.').next()) == Some(namespace)
                };
                (self.language.catalogs.iter().find(is_named)?, key)
            }
            None => (self.catalog, key),
        };
        Some((catalog, catalog.text(key)?))
    }
}

fn closing_parenthesis(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (offset, c) in text.char_indices() {
        match c {
            '(' => depth += 1,
            ')' if depth == 0 => return Some(offset),
            ')' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The JSON after a key. A `{{name}}` without quotes is made `["name"]`, so that it parses.
fn parse_options(text: &str) -> Option<serde_json::Map<String, Json>> {
    let text = if text.contains('"') { text.to_owned() } else { text.replace('\'', "\"") };
    let (mut json, mut rest, mut quotes) = (String::new(), text.as_str(), 0);
    while let Some((before, inside)) = rest.split_once("{{") {
        let (name, after) = inside.split_once("}}")?;
        quotes += before.matches('"').count();
        json += before;
        json += &if quotes % 2 == 0 { format!("[\"{name}\"]") } else { format!("{{{{{name}}}}}") };
        rest = after;
    }
    serde_json::from_str(&(json + rest)).ok()
}

/// The variable that an option's whole value is.
fn placeholder_name(value: &Json) -> Option<&str> {
    let name = match value {
        Json::String(text) => text.strip_prefix("{{")?.strip_suffix("}}")?,
        _ => value.get(0)?.as_str()?,
    };
    Some(name.trim()).filter(|name| !name.contains(','))
}

/// The options for `number` or `number(minimumFractionDigits: 2)`, if `NUMBER()` has them.
fn number_options(format: &str) -> Option<Vec<String>> {
    let rest = format.strip_prefix("number")?.trim_start();
    if rest.is_empty() {
        return Some(Vec::new());
    }
    let (mut least, mut most, mut grouping) = (0, None, None);
    let written = rest.strip_prefix('(')?.strip_suffix(')')?.split(';');
    for option in written.filter(|option| !option.trim().is_empty()) {
        let (name, value) = option.split_once(':')?;
        match (name.trim(), value.trim()) {
            ("minimumFractionDigits", digits) => least = digits.parse().ok()?,
            ("maximumFractionDigits", digits) => most = Some(digits.parse().ok()?),
            ("useGrouping", "false") => grouping = Some(NO_GROUPING.to_owned()),
            _ => return None,
        }
    }
    let mut options = fraction_digits(least, most.unwrap_or(least.max(3)))?;
    options.extend(grouping);
    Some(options)
}
