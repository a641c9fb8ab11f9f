//! What a foreign error stands for: a rule's report, or one of our errors among its causes.

use std::collections::BTreeMap;

use error_locale::packed::variants::DELEGATES;

use super::Resolved;
use super::resolve::{History, MAX_WRAPPERS, Resolver};
use crate::error::{
    Cause, CommonError, Delegate, ErrorRef, ForeignRef, Found, Override, Recognized, Report, Repr,
    Rules, address_of, downcast,
};
use crate::upstream::Upstream;
use crate::value::text_of;

/// The renderer's part in resolving.
#[derive(Default)]
pub(crate) struct Mappings {
    pub(crate) rules: Rules,
    pub(crate) recognized: Recognized,
    pub(crate) by_code: BTreeMap<String, Override>,
}

/// The failure as it is before any renderer sees it.
pub(super) static NO_MAPPINGS: Mappings =
    Mappings { rules: Rules::NONE, recognized: Recognized::NONE, by_code: BTreeMap::new() };

/// What an integration makes of its crate's errors, after the application's own rules.
pub(crate) struct BuiltinRule(pub(crate) fn(Cause<'_>) -> Option<Report>);

inventory::collect!(BuiltinRule);

impl<'a> Resolver<'a, '_> {
    /// What a foreign error stands for: a rule's report, or an error among its causes that renders as
    /// itself.
    pub(super) fn recognize(
        &mut self,
        foreign: ForeignRef<'a>,
        history: &mut History,
        resolved: &mut Resolved<'a>,
    ) -> Option<ErrorRef<'a>> {
        let contexts = foreign.contexts();
        for link in foreign.links() {
            if let Some(next) =
                self.apply_rules(link, history).or_else(|| builtin_error(foreign, link))
            {
                return Some(next);
            }
            let own_contexts = contexts.iter().filter(|context| context.place == address_of(link));
            for found in Found::in_cause(link).into_iter().chain(own_contexts.copied()) {
                if self.mappings.recognized.admits(found) {
                    return Some(ErrorRef::Error(found.error));
                }
                // An `internal` variant hides its causes, whether or not it would render as itself.
                let delegates =
                    matches!(found.error.__row(), Some(row) if row.variant().has(DELEGATES));
                if delegates && matches!(found.error.__delegate(), Delegate::Internal) {
                    return None;
                }
                resolved.unrecognized.get_or_insert((found.finder.name)());
            }
        }
        None
    }

    /// What the rules make of an error that [`Report::internal`] hides.
    pub(super) fn map_hidden(
        &mut self,
        mut foreign: ForeignRef<'a>,
        history: &mut History,
    ) -> Option<ErrorRef<'a>> {
        'reports: for _ in 0..MAX_WRAPPERS {
            for link in foreign.links() {
                if let Some(next) = self.apply_rules(link, history) {
                    return Some(next);
                }
                // Its causes are another service's, which no rule for ours is meant for.
                if downcast::<Upstream>(link).is_some() {
                    return None;
                }
                // A report's `source` skips the error that it was made from.
                if let Some(report) = downcast::<Report>(link)
                    && let Repr::Foreign(inner) = &report.0.repr
                {
                    foreign = inner.borrowed();
                    continue 'reports;
                }
            }
            break;
        }
        None
    }

    fn apply_rules(&mut self, link: Cause<'a>, history: &mut History) -> Option<ErrorRef<'a>> {
        if !history.has_used_rule
            && let Some(report) = self.mappings.rules.apply(link)
        {
            history.has_used_rule = true;
            return Some(self.keep(report, history));
        }
        if let Some(report) = inventory::iter::<BuiltinRule>().find_map(|rule| rule.0(link)) {
            return Some(self.keep(report, history));
        }
        tower_error(link)
    }
}

impl Mappings {
    /// A cause, if it renders as itself.
    #[cfg(feature = "__layer")]
    pub(crate) fn known_error<'e>(&self, link: Cause<'e>) -> Option<ErrorRef<'e>> {
        let admitted = Found::in_cause(link).filter(|found| self.recognized.admits(*found));
        builtin_error(ForeignRef::new(link), link)
            .or(admitted.map(|found| ErrorRef::Error(found.error)))
    }
}

/// A cause, if it is one of this crate's errors.
pub(super) fn builtin_error<'a>(foreign: ForeignRef<'a>, link: Cause<'a>) -> Option<ErrorRef<'a>> {
    if let Some(report) = foreign.downcast::<Report>(link) {
        return Some(ErrorRef::Report(report));
    }
    if let Some(upstream) = foreign.downcast::<Upstream>(link) {
        return Some(ErrorRef::Error(upstream));
    }
    Some(ErrorRef::Error(foreign.downcast::<CommonError>(link)?))
}

/// The error for a failure of tower's `timeout` or `load_shed`. To name their types would bring in
/// tokio's timers, so they are told by being empty and by their text.
fn tower_error(link: Cause<'_>) -> Option<ErrorRef<'static>> {
    if size_of_val(link) > 0 || Found::in_cause(link).is_some() {
        return None;
    }
    match text_of(&link).as_str() {
        "request timed out" => Some(ErrorRef::Error(&CommonError::GatewayTimeout)),
        "service overloaded" => Some(ErrorRef::Error(&CommonError::ServiceUnavailable)),
        _ => None,
    }
}
