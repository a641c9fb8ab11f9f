//! Gathers what a file's texts and keys show of the library that it was written for.

use std::collections::{BTreeMap, HashSet};

use error_locale::source::Site;

use crate::import::dialects::{chrome, rails};
use crate::import::extras::status;
use crate::import::tree::Node;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    /// A map of plural forms, or one with a `status`, or `%<n>d`.
    RailsOnly,
    /// `{{name}}` or `$t(key)`.
    DoubleBraces,
    /// `left_one` beside `left_other`.
    PluralSuffix,
    /// `left_other`, which is all that a language with one form has.
    OtherSuffix,
    /// `{n, plural, …}`, `select`, or a `defaultMessage`.
    IcuOnly,
    /// `{name}`.
    Named,
    /// `{0}`.
    Numbered,
    /// `'{`, which is a quotation to ICU alone.
    QuotedBrace,
    TwoApostrophes,
    /// `${name}`, `\{` or `{a.key}`.
    BeanOnly,
    /// `$NAME$`, with its `placeholders`.
    ChromeOnly,
    /// `$1` or `$$`, in an entry of Chrome's shape.
    Dollars,
}

#[derive(Default)]
pub(super) struct Signs<'a> {
    /// The first place that shows each.
    pub(super) first: BTreeMap<Sign, Site<'a>>,
    /// The names in `%{name}`, which may be a percent sign before ICU's `{name}`.
    pub(super) after_percent: BTreeMap<String, Site<'a>>,
    /// The names in `{name}%`.
    pub(super) percentages: HashSet<String>,
}

impl<'a> Signs<'a> {
    fn add(&mut self, sign: Sign, is_shown: bool, site: Site<'a>) {
        if is_shown {
            self.first.entry(sign).or_insert(site);
        }
    }

    pub(super) fn gather(&mut self, node: &Node<'a>) {
        let about = |member: &str| node.about.as_ref().and_then(|about| about.get(member));
        self.add(Sign::IcuOnly, about("defaultMessage").is_some(), node.site);
        if let Some(text) = node.text() {
            self.add(Sign::ChromeOnly, chrome::has_placeholder(node), node.site);
            let has_dollars =
                text.split('$').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
            self.add(
                Sign::Dollars,
                about("message").is_some() && (has_dollars || text.contains("$$")),
                node.site,
            );
            return self.read(text, node.site);
        }
        let keys: HashSet<&str> = node.pairs().iter().map(|pair| pair.key.as_str()).collect();
        let is_plural = keys.contains("one") && keys.contains("other") && rails::is_plural(node);
        let has_status = node.get("status").is_some_and(|pair| status(&pair.node).is_some())
            && ["title", "detail", "code"].iter().any(|member| keys.contains(member));
        self.add(Sign::RailsOnly, is_plural || has_status, node.site);
        for pair in node.pairs() {
            let is_suffixed = match pair.key.rsplit_once('_') {
                Some((base, "other" | "many" | "zero")) => {
                    keys.contains(format!("{base}_one").as_str())
                }
                Some((base, "plural")) => keys.contains(base),
                _ => false,
            };
            self.add(Sign::PluralSuffix, is_suffixed, pair.site);
            self.add(Sign::OtherSuffix, pair.key.ends_with("_other"), pair.site);
            self.gather(&pair.node);
        }
    }

    fn read(&mut self, text: &str, site: Site<'a>) {
        self.add(Sign::TwoApostrophes, text.contains("''"), site);
        self.add(Sign::QuotedBrace, text.contains("'{") || text.contains("'}"), site);
        self.add(Sign::BeanOnly, text.contains("\\{") || text.contains("\\$"), site);
        self.add(Sign::RailsOnly, text.contains("%<") && rails::has_placeholder(text), site);
        self.add(Sign::DoubleBraces, text.contains("$t("), site);
        for (start, _) in text.match_indices('{') {
            let (before, inside) = (&text[..start], text[start + 1..].trim_start());
            let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
            let (name, after) = (&inside[..inside.len() - after.len()], after.trim_start());
            if before.ends_with('{') {
                self.add(Sign::DoubleBraces, !name.is_empty() || inside.starts_with('-'), site);
                continue;
            }
            let Some(first) = name.chars().next() else { continue };
            let kind = after.strip_prefix(',').map(str::trim_start).unwrap_or_default();
            if kind.starts_with("plural") || kind.starts_with("select") {
                // Its own texts may start with a variable, as in `one {{name}}`.
                return self.add(Sign::IcuOnly, true, site);
            }
            if before.ends_with('%') && after.starts_with('}') {
                self.after_percent.entry(name.to_owned()).or_insert(site);
                continue;
            }
            if after.strip_prefix('}').is_some_and(|rest| rest.trim_start().starts_with('%')) {
                self.percentages.insert(name.to_owned());
            }
            let is_number = first.is_ascii_digit();
            let sign = if is_number { Sign::Numbered } else { Sign::Named };
            self.add(sign, after.starts_with(['}', ',']), site);
            self.add(
                Sign::BeanOnly,
                !is_number && (before.ends_with('$') || after.starts_with('.')),
                site,
            );
        }
    }
}
