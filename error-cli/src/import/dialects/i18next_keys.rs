//! i18next's keys: which suffixes are plural forms, and which of them a count takes.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use error_locale::diagnostic::Diagnostic;
use error_locale::language::{Category, Plurals, Tag};

use crate::import::counts::is_among;
use crate::import::notes::Notes;
use crate::import::tree::{Node, Pair, Peers, Value};

pub(super) const ORDINAL: &str = "ordinal_";

/// Version 3's rule for `_plural`: the languages where 0 is singular, and those that ignore it.
const PLURAL_ABOVE_ONE: &str = "ak am br fil fr ln mg mi oc pt tg ti tr uz wa";
const NOT_TWO_FORMS: &str = "ar be bo bs cs cy ga gd he hr ht id ja ka km ko kw ky lo lt lv ms mt \
    pl ro ru sk sl sr su th tt ug uk vi wo zh";

/// The forms that version 3 numbers `_0`, `_1` and so on, where its rule is CLDR's.
fn numbered_forms(language: Tag) -> &'static [&'static str] {
    if is_among(language, "be pl ru uk") {
        &["one", "few", "many"]
    } else if is_among(language, "bs cs hr lt ro sk sr") {
        &["one", "few", "other"]
    } else if is_among(language, "sl") {
        &["other", "one", "two", "few"]
    } else if is_among(language, "ar") {
        &["zero", "one", "two", "few", "many", "other"]
    } else if is_among(language, "id ja km ko lo ms th vi zh") {
        &["other"]
    } else {
        &[]
    }
}

/// The suffix that version 3 looks for first. The empty one is the key itself.
pub(super) fn version_3_suffix(language: Tag) -> impl Fn(u64, Category) -> String {
    let numbered = numbered_forms(language);
    let is_plural: fn(u64) -> bool = if is_among(language, NOT_TWO_FORMS) {
        |_| false
    } else if is_among(language, "is mk") {
        |count| count % 10 != 1 || count % 100 == 11
    } else if is_among(language, PLURAL_ABOVE_ONE) && Tag::parse("pt-PT") != Some(language) {
        |count| count > 1
    } else {
        |count| count != 1
    };
    move |count, form| match numbered.iter().position(|name| *name == form.name()) {
        Some(index) => index.to_string(),
        None if is_plural(count) => "plural".to_owned(),
        None => String::new(),
    }
}

pub(super) fn is_version_3(suffix: &str) -> bool {
    matches!(suffix, "plural" | "0" | "1" | "2" | "3" | "4" | "5")
}

/// A key without the suffix that may be a plural form, and that suffix.
fn split(key: &str) -> (&str, &str) {
    match key.rsplit_once('_') {
        Some((base, form)) if Category::named(form).is_some() => {
            let base = base.strip_suffix("_ordinal").unwrap_or(base);
            (base, &key[base.len() + 1..])
        }
        Some((base, form)) if is_version_3(form) => (base, form),
        _ => (key, ""),
    }
}

/// `step_one` beside `step_two`, `too_many` beside `too_few`, `error_1` beside `error_2` and a
/// lone `reason_other` are keys like any other.
fn are_forms(forms: &[Pair<'_>], language: Tag) -> bool {
    let has = |suffix: &str| forms.iter().any(|form| form.key == suffix);
    let numbered = numbered_forms(language).len();
    let own: Vec<&str> = Plurals::cardinal(language).categories().map(Category::name).collect();
    let has_own = |suffix: &str| own.contains(&suffix) && has(suffix);
    let has_count =
        forms.iter().filter_map(|form| form.node.text()).any(|text| text.contains("{{count"));
    forms.iter().any(|form| form.key.starts_with(ORDINAL))
        || has("other") && (own.len() == 1 || has_count || ["", "zero", "one"].into_iter().any(has))
        || (has("one") || has("other")) && ["few", "many"].into_iter().any(has_own)
        || has("") && ["zero", "one", "plural"].into_iter().any(has)
        || numbered > 0
            && (0..numbered).all(|index| has(&index.to_string()))
            && !has(&numbered.to_string())
}

/// Makes one value of `left_one` and `left_other`, under `left`. A translation follows `originals`.
pub(super) fn gather_forms<'a>(
    node: &Rc<Node<'a>>,
    language: Tag,
    originals: &[&Node<'a>],
) -> Rc<Node<'a>> {
    if !node.is_map() {
        return Rc::clone(node);
    }
    let mut by_base: HashMap<&str, Vec<Pair<'a>>> = HashMap::new();
    let peers = Peers::new(originals);
    let is_plural =
        |key: &str| peers.get(key).iter().any(|own| matches!(own.value, Value::Forms(_)));
    let may_be_form = |pair: &&Pair<'_>| {
        let is_message = peers.get(&pair.key).iter().any(|own| own.text().is_some());
        pair.node.text().is_some() && (!is_message || split(&pair.key).1.is_empty())
    };
    for pair in node.pairs().iter().filter(may_be_form) {
        let (base, suffix) = split(&pair.key);
        by_base.entry(base).or_default().push(Pair { key: suffix.to_owned(), ..pair.clone() });
    }
    by_base.retain(|base, forms| {
        forms.iter().any(|form| !form.key.is_empty())
            && (is_plural(base) || are_forms(forms, language))
    });
    let mut pairs = Vec::new();
    for pair in node.pairs() {
        let base = split(&pair.key).0;
        let Some(forms) = by_base.get_mut(base).filter(|_| may_be_form(&pair)) else {
            let node = gather_forms(&pair.node, language, peers.get(&pair.key));
            pairs.push(Pair { node, ..pair.clone() });
            continue;
        };
        let mut add = |key: String, forms: Vec<Pair<'a>>| {
            let site = forms[0].site;
            pairs.push(Pair { key, site, node: Node::new(site, Value::Forms(forms)) });
        };
        let forms = std::mem::take(forms);
        let is_ordinal = |form: &Pair<'_>| form.key.starts_with(ORDINAL);
        let is_cardinal = |form: &Pair<'_>| !is_ordinal(form) && !form.key.is_empty();
        if forms.iter().any(is_ordinal) && forms.iter().any(is_cardinal) {
            add(base.to_owned(), forms.iter().filter(|form| !is_ordinal(form)).cloned().collect());
            add(format!("{base}_ordinal"), forms);
        } else if !forms.is_empty() {
            add(base.to_owned(), forms);
        }
    }
    Node::new(node.site, Value::Map(pairs))
}

/// A file does not say whether `seat_taken` is a key or `seat` in a context.
pub(super) fn note_contexts(node: &Node<'_>, notes: &mut Notes) {
    let texts = || node.pairs().iter().filter(|pair| !pair.node.is_map());
    let keys: HashSet<&str> = texts().map(|pair| pair.key.as_str()).collect();
    for pair in texts() {
        if let Some((base, context)) = pair.key.rsplit_once('_')
            && context != "ordinal"
            && keys.contains(base)
        {
            let message = format!(
                "`{}` is an error of its own, though it may be `{base}` in the context `{context}`",
                pair.key
            );
            let help = "return it where the code passed that context";
            notes.note("context", Diagnostic::new(message).at(pair.site.place()).help(help));
        }
    }
    for pair in node.pairs() {
        note_contexts(&pair.node, notes);
    }
}
