//! Gathers what an import leaves out, replaces or assumes.

use std::collections::{HashMap, HashSet};

use error_locale::diagnostic::{Diagnostic, Place};
use error_locale::source::Site;

use super::ledger::{Ledger, Position, Totals, each_text, position};
use super::tree::{Node, Pair, Value};
use crate::finding::{Finding, Severity};

#[derive(Default)]
pub(super) struct Notes {
    findings: Vec<Finding>,
    /// The language and the entry that is being read.
    spec: Option<(String, String)>,
    /// Warnings that wait to see whether `--root` takes their key or its value.
    /// Each has the number of texts that the file's tree lacks because of it.
    waiting: Vec<([Position; 2], Finding, usize)>,
    /// What each variable of each text is written as.
    pub(super) placeholders: HashMap<(Position, String), String>,
    pub(super) ledger: Ledger,
}

fn positions(pair: &Pair<'_>) -> [Position; 2] {
    [pair.site, pair.node.site].map(position)
}

impl Notes {
    /// Makes the findings that follow be about this entry.
    pub(super) fn enter(&mut self, language: &str, path: &str) {
        self.spec = Some((language.to_owned(), path.to_owned()));
    }

    pub(super) fn leave(&mut self) {
        self.spec = None;
    }

    /// Something in the input that the output does not have.
    pub(super) fn left_out(&mut self, site: Site<'_>, what: &str, why: &str) {
        self.ledger.name(site);
        self.warn(
            "left_out",
            Diagnostic::new(format!("{what} is left out: {why}")).at(site.place()),
        );
    }

    pub(super) fn warn(&mut self, kind: &'static str, diagnostic: Diagnostic) {
        self.add(Finding::new(Severity::Warning, kind, diagnostic));
    }

    pub(super) fn template(&mut self, name: &str, site: Site<'_>) {
        self.ledger.name(site);
        let message = format!("`{name}` is taken for a template, and is no error itself");
        self.note("template", Diagnostic::new(message).at(site.place()));
    }

    /// `lost` is a value that the file's tree will not have.
    pub(super) fn warn_if_imported(
        &mut self,
        pair: &Pair<'_>,
        kind: &'static str,
        diagnostic: Diagnostic,
        lost: Option<&Node<'_>>,
    ) {
        let mut texts = 0;
        lost.inspect(|node| each_text(node, &mut Vec::new(), &mut |_, _| texts += 1));
        let finding = Finding::new(Severity::Warning, kind, diagnostic);
        self.waiting.push((positions(pair), finding, texts));
    }

    /// Marks a key that leads to `--root`.
    pub(super) fn import_key(&mut self, pair: &Pair<'_>) {
        self.ledger.in_root.extend(positions(pair));
    }

    /// Marks all that is under `--root`.
    pub(super) fn import_tree(&mut self, node: &Node<'_>) {
        for pair in node.children() {
            self.import_key(pair);
            self.import_tree(&pair.node);
        }
        if let Value::List(items) = &node.value {
            self.ledger.in_root.extend(items.iter().map(|item| position(item.site)));
            items.iter().for_each(|item| self.import_tree(item));
        }
    }

    /// Gives the warnings that waited: all of them, or those about what was marked.
    ///
    /// Returns the totals of the texts that they name, which are in no tree.
    pub(super) fn release(&mut self, has_root: bool) -> Totals {
        let mut lost = Totals::default();
        for (positions, finding, texts) in self.waiting.drain(..) {
            lost.found += texts;
            if !has_root || positions.iter().any(|own| self.ledger.in_root.contains(own)) {
                self.findings.push(finding);
                lost.left_out += texts;
            } else {
                lost.outside_root += texts;
            }
        }
        lost
    }

    pub(super) fn note(&mut self, kind: &'static str, diagnostic: Diagnostic) {
        self.add(Finding::new(Severity::Note, kind, diagnostic));
    }

    fn add(&mut self, finding: Finding) {
        self.findings.push(match &self.spec {
            Some((language, path)) => finding.about(language, path),
            None => finding,
        });
    }

    /// By file and line, and once for a line that many entries merge.
    pub(super) fn finish(mut self) -> Vec<Finding> {
        let mut seen = HashSet::new();
        self.findings.retain(|finding| seen.insert(finding.diagnostic.to_string()));
        self.findings.sort_by_cached_key(|finding| {
            finding.diagnostic.places.last().map(|place| (place.path.clone(), place.line))
        });
        self.findings
    }

    pub(super) fn nothing_to_import<'a>(self, paths: impl Iterator<Item = &'a str>) -> Diagnostic {
        const MAX_REASONS: usize = 5;
        let findings = self.finish();
        let causes = findings.iter().filter(|finding| finding.kind != "assumed_language");
        let reasons =
            causes.take(MAX_REASONS).map(|finding| match finding.diagnostic.places.last() {
                Some(place) => format!("{} ({place})", finding.diagnostic.message),
                None => finding.diagnostic.message.clone(),
            });
        let mut diagnostic = Diagnostic::new("there are no errors to import");
        diagnostic.places = paths.map(Place::file).collect();
        diagnostic.help = reasons.collect();
        diagnostic
    }
}
