//! Makes a Fluent selector, which follows CLDR, choose the texts that another library's rule does.

use error_locale::diagnostic::Diagnostic;
use error_locale::language::{Category, Plurals, Tag};
use error_locale::source::Site;

use super::notes::Notes;

/// The greatest count that may get a key of its own.
pub(super) const MAX_EXACT: u64 = 100;
pub(super) const MILLION: u64 = 1_000_000;

/// Counts that tell all plural rules apart, with the form that each has in one language.
pub(super) struct Counts {
    samples: Vec<(u64, Category)>,
    pub(super) categories: Vec<Category>,
}

impl Counts {
    pub(super) fn new(rules: &Plurals) -> Self {
        // Rules look at the last two digits, and at whole thousands and millions.
        let counts = (0..=220).chain(1000..=1022).chain([100_000, MILLION, MILLION + 1]);
        Self {
            samples: counts.map(|count| (count, rules.of_integer(count.into()))).collect(),
            categories: rules.categories().collect(),
        }
    }

    pub(super) fn samples(&self) -> impl Iterator<Item = (u64, Category)> {
        self.samples.iter().copied()
    }

    /// The keys of a selector that gives each count the text that `pick` does.
    ///
    /// `forms` names the texts, and `default` is the one for fractions.
    pub(super) fn keys(
        &self,
        forms: &[(&str, Site<'_>)],
        default: usize,
        pick: impl Fn(u64, Category) -> usize,
        notes: &mut Notes,
    ) -> Vec<(String, usize)> {
        let named = |category: Category| forms.iter().position(|form| form.0 == category.name());
        let mut usual = [default; 6];
        for category in &self.categories {
            let mut votes = vec![(0, 0); forms.len()];
            for (count, _) in self.samples().filter(|(_, own)| own == category) {
                let (total, greatest) = &mut votes[pick(count, *category)];
                (*total, *greatest) = (*total + 1, count);
            }
            let voted = (0..forms.len()).filter(|index| votes[*index].0 > 0);
            let winner = voted.max_by_key(|index| votes[*index]);
            usual[usize::from(category.0)] = winner.or(named(*category)).unwrap_or(default);
        }
        let usual = |category: Category| usual[usize::from(category.0)];

        // Fluent takes the first variant that fits, so exact numbers go first.
        let mut keys = Vec::new();
        for (count, category) in self.samples() {
            let index = pick(count, category);
            if index == usual(category) {
                continue;
            }
            if count > MAX_EXACT {
                let (form, site) = forms[index];
                let message = format!(
                    "counts such as {count} take `{form}` today, and will take `{}`, by CLDR's rules",
                    forms[usual(category)].0
                );
                notes.warn("differs", Diagnostic::new(message).at(site.place()));
                break;
            }
            keys.push((count.to_string(), index));
        }
        let other = usual(Category::OTHER);
        for category in self.categories.iter().copied().filter(|own| *own != Category::OTHER) {
            if usual(category) != other || named(category).is_some() {
                keys.push((category.name().to_owned(), usual(category)));
            }
        }
        keys.push(("other".to_owned(), other));
        for (index, (form, site)) in forms.iter().enumerate() {
            if !form.is_empty() && !keys.iter().any(|(_, used)| *used == index) {
                unused_form(form, *site, notes);
            }
        }
        keys
    }
}

pub(super) fn unused_form(form: &str, site: Site<'_>, notes: &mut Notes) {
    notes.ledger.name(site);
    let message = format!("`{form}` is left out: no count takes it in this language");
    notes.note("unused_form", Diagnostic::new(message).at(site.place()));
}

/// Whether a list of languages, with spaces between them, has this one in any region.
pub(super) fn is_among(language: Tag, list: &str) -> bool {
    let id = language.to_icu();
    list.split_whitespace().any(|name| name == id.language.as_str())
}
