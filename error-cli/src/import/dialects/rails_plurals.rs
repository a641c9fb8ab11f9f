//! The plural form that Rails takes for a count, with the gem rails-i18n.

use error_locale::language::{Category, Tag};

use crate::import::counts::is_among;

const ONE_FORM: &str = "az fa id ja km kn ko lo ms pap th vi wo yue zh";
const ONE_WITH_ZERO: &str = "fil fr hi mg ml mr or pa tl";
const AS_CLDR: &str = "ar be bs cs gd hr hsb lt pl ro ru sk sl sr uk";
/// The gem gives these two forms on purpose, though CLDR has more.
const ONE_AND_OTHER: &str = "ca es he it pt";

/// A rule is given a count and the form that CLDR has for it.
type Rule = fn(u64, Category) -> &'static str;

/// What Rails does in a language for which the gem has no rule.
pub(super) const BUILT_IN: Rule = |count, _| if count == 1 { "one" } else { "other" };

/// The gem's rule, where it is not the built-in one or CLDR has more forms than that.
pub(super) fn rule(language: Tag) -> Option<Rule> {
    let rules: [(&str, Rule); 6] = [
        (AS_CLDR, |_, form| form.name()),
        (ONE_FORM, |_, _| "other"),
        (ONE_WITH_ZERO, |count, _| if count <= 1 { "one" } else { "other" }),
        (ONE_AND_OTHER, BUILT_IN),
        ("lv", |count, _| if count % 10 == 1 && count % 100 != 11 { "one" } else { "other" }),
        ("mk", |count, _| if count % 10 == 1 && count != 11 { "one" } else { "other" }),
    ];
    rules.into_iter().find(|(list, _)| is_among(language, list)).map(|(_, rule)| rule)
}
