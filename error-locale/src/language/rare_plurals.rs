//! CLDR's plural rules for the languages that ICU4X's compiled data leaves out.

use fixed_decimal::UnsignedDecimal;
use icu_plurals::PluralCategory::{self, Few, Many, One, Other, Two, Zero};

use self::Rare::{Like, Own};
use super::tag::Tag;

#[derive(Clone, Copy)]
pub(super) enum Rare {
    /// The rules of a language that ICU4X has.
    Like(&'static str),
    Own(Rule),
}

pub(super) type Rule = fn(Digits) -> PluralCategory;

/// ICU4X answers alike for a language with one form and for an unknown one, so those are here too.
const CARDINAL: [(&str, Rare); 13] = [
    (
        "bm bo dz hnj id ig ii ja jbo jv kde kea km ko lkt lo ms my nqo osa sah ses sg su th to tpi wo yo yue zh",
        Like("ja"),
    ),
    (
        "an asa bal bem bez ce cgg ckb dv fur gsw haw jgo jmc kaj kcg kkj kl ksb lg mas mgo nah nd nnh nr ny nyn os pap rof rwk saq sdh seh sn ss ssy teo tig ts ve vo vun wae xog",
        Like("tr"),
    ),
    ("io yi", Like("en")),
    ("guw ln mg wa", Like("ak")),
    ("iu naq se sma smi smj smn sms", Like("sat")),
    ("ff kab", Like("hy")),
    ("ars", Like("ar")),
    ("gv", Own(manx)),
    ("kw", Own(cornish)),
    ("lag", Own(langi)),
    ("sgs", Own(samogitian)),
    ("shi", Own(tachelhit)),
    ("tzm", Own(tamazight)),
];

const ORDINAL: [(&str, Rare); 2] = [("bal", Like("fr")), ("kw", Own(cornish_ordinal))];

pub(super) fn cardinal(tag: Tag) -> Option<Rare> {
    find(&CARDINAL, tag)
}

pub(super) fn ordinal(tag: Tag) -> Option<Rare> {
    find(&ORDINAL, tag)
}

fn find(table: &[(&str, Rare)], tag: Tag) -> Option<Rare> {
    let is_named = |name: &str| Tag::parse(name) == Some(tag.language());
    table.iter().find(|(names, _)| names.split(' ').any(is_named)).map(|(_, rare)| *rare)
}

/// The forms that a rule gives, with repeats. Each rule here shows them all on these few numbers.
pub(super) fn forms(rule: Rule) -> impl Iterator<Item = PluralCategory> {
    let half = Digits { integer: 0, shows_fraction: true, is_whole: false };
    (0..100).map(Digits::whole).chain([half]).map(rule)
}

/// What the rules ask of a number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Digits {
    integer: u64,
    /// True of `1.0`.
    shows_fraction: bool,
    /// Also true of `1.0`.
    is_whole: bool,
}

impl Digits {
    pub(super) fn whole(integer: u64) -> Self {
        Self { integer, shows_fraction: false, is_whole: true }
    }

    pub(super) fn of(number: &UnsignedDecimal) -> Self {
        Self {
            integer: (0..18).rev().fold(0, |sum, at| sum * 10 + u64::from(number.digit_at(at))),
            shows_fraction: *number.magnitude_range().start() < 0,
            is_whole: number.nonzero_magnitude_end() >= 0,
        }
    }

    fn value(self) -> Option<u64> {
        self.is_whole.then_some(self.integer)
    }
}

fn manx(number: Digits) -> PluralCategory {
    match number.integer % 10 {
        _ if number.shows_fraction => Many,
        1 => One,
        2 => Two,
        _ if number.integer.is_multiple_of(20) => Few,
        _ => Other,
    }
}

fn cornish(number: Digits) -> PluralCategory {
    let is_round = |n: u64| {
        n.is_multiple_of(1000) && matches!(n % 100_000, 1000..=20_000 | 40_000 | 60_000 | 80_000)
            || n % 1_000_000 == 100_000
    };
    match number.value() {
        Some(0) => Zero,
        Some(1) => One,
        Some(n) if n % 20 == 2 || is_round(n) => Two,
        Some(n) if n % 20 == 3 => Few,
        Some(n) if n % 20 == 1 => Many,
        _ => Other,
    }
}

fn cornish_ordinal(number: Digits) -> PluralCategory {
    match number.value() {
        Some(n) if matches!(n % 20, 1..=4) => One,
        Some(n) if n % 100 == 5 => Many,
        _ => Other,
    }
}

fn langi(number: Digits) -> PluralCategory {
    match number.value() {
        Some(0) => Zero,
        _ if number.integer < 2 => One,
        _ => Other,
    }
}

fn samogitian(number: Digits) -> PluralCategory {
    match number.value() {
        None => Many,
        Some(2) => Two,
        Some(n) if n.is_multiple_of(10) || matches!(n % 100, 11..=19) => Other,
        Some(n) if n % 10 == 1 => One,
        Some(_) => Few,
    }
}

fn tachelhit(number: Digits) -> PluralCategory {
    match number.value() {
        _ if number.integer == 0 => One,
        Some(1) => One,
        Some(2..=10) => Few,
        _ => Other,
    }
}

fn tamazight(number: Digits) -> PluralCategory {
    if matches!(number.value(), Some(0 | 1 | 11..=99)) { One } else { Other }
}
