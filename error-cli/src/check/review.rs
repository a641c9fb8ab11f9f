//! Notes the messages that `sync` drafted and that nobody has reviewed.

use error_locale::diagnostic::Diagnostic;
use error_locale::parsed::{Definition, Locale};

use crate::finding::{Finding, Severity};
use crate::marks::REVIEW_MARK;

pub(super) fn check(locale: &Locale) -> Vec<Finding> {
    let mut findings = Vec::new();
    for definition in locale.definitions().filter(|definition| is_marked(*definition)) {
        let key = definition.id();
        let diagnostic = Diagnostic::new(format!("`{}` has a draft for `{key}`", locale.name))
            .at(definition.site().place())
            .help(format!("see that it suits a client, and delete the `{REVIEW_MARK}` comment"));
        let finding = Finding::new(Severity::Note, "unreviewed_message", diagnostic);
        findings.push(finding.about(&locale.name, key));
    }
    findings
}

fn is_marked(definition: Definition<'_>) -> bool {
    let above = &definition.file.source.text[..definition.entry.id.start];
    for line in above.lines().rev().take_while(|line| line.starts_with('#')) {
        // `# Reviewed` and `# Review page` are somebody's own comments.
        if let Some(rest) = line.trim_end().strip_prefix(REVIEW_MARK)
            && (rest.is_empty() || rest.starts_with(':'))
        {
            return true;
        }
    }
    false
}
