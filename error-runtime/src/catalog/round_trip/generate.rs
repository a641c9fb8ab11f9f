//! Makes failures whose texts are awkward, and can each be told from every other.

use crate::catalog::Item;
use crate::error::{Report, Violation};

/// It starts a mark, which ends with the same letters.
const MARK: &str = "zq";
const AWKWARD: [&str; 8] = [
    "",
    " \"a\" \\ b",
    "\n\t\u{1}",
    " é 座 🦀",
    " </script>&amp;",
    " { $x } %s",
    " \u{2028}\u{202e}",
    " 1",
];

/// The marks in a text. No format escapes their letters.
pub(super) fn marks_in(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices(MARK).filter_map(|(start, _)| {
        let rest = &text[start + MARK.len()..];
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        (digits > 0 && rest[digits..].starts_with(MARK))
            .then(|| &text[start..start + digits + 2 * MARK.len()])
    })
}

pub(super) struct Generator<'a> {
    items: &'a [Item],
    state: u64,
    marks: usize,
}

impl<'a> Generator<'a> {
    pub(super) fn new(items: &'a [Item]) -> Self {
        Self { items, state: 1, marks: 0 }
    }

    /// A number below `bound`, from a linear congruential generator.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.state >> 33) as usize % bound
    }

    fn name(&mut self) -> String {
        self.marks += 1;
        format!("{MARK}{}{MARK}", self.marks)
    }

    fn text(&mut self) -> String {
        self.name() + AWKWARD[self.below(AWKWARD.len())]
    }

    pub(super) fn plain(&mut self, item: &Item) -> Report {
        item.worded(Some(&self.text()))
    }

    pub(super) fn any(&mut self) -> Report {
        match self.below(6) {
            0 => Report::validation(
                (0..=self.below(3)).map(|_| self.violation()).collect::<Vec<_>>(),
            ),
            1 => Report::batch(self.several()),
            2 => Report::partial([self.text()], self.several()),
            _ => self.single(),
        }
    }

    /// Each has a detail of its own, since a format may list equal errors once.
    fn several(&mut self) -> Vec<Report> {
        (0..2 + self.below(2)).map(|_| self.single().with_detail(self.text())).collect()
    }

    fn single(&mut self) -> Report {
        let item = &self.items[self.below(self.items.len())];
        let report = self.plain(item);
        match self.below(6) {
            0 => report.with_detail(self.text()),
            1 => report.with_meta("note", self.text()).with_meta("count", self.below(1000)),
            2 => report.with_link(format!("https://example.com/{}", self.name())),
            _ => report,
        }
    }

    fn violation(&mut self) -> Violation {
        let violation = match self.below(3) {
            0 => Violation::new("required"),
            1 => Violation::new("length").param("max", 20),
            _ => Violation::new("invalid").message(self.text()),
        };
        match self.below(4) {
            0 => violation.field(self.name()).index(self.below(3)).field(self.name()),
            _ => violation.field(self.name()),
        }
    }
}
