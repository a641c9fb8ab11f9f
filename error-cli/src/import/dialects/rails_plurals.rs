//! The plural form that Rails takes for a count, with the gem rails-i18n.

use error_locale::language::{Category, Tag};

use crate::import::counts::is_among;

const ONE_FORM: &str = "az dz fa id ja ka km kn ko lo ms my pap th vi wo yue zh";
const ONE_WITH_ZERO: &str = "fil fr hi mg ml mr or pa";
const EAST_SLAVIC: &str = "be bs hr ru sr uk";
const AS_CLDR: &str = "ar cs cy gd hsb is lt mk pl ro sk sl";

/// A language's rule, which is given a count and the form that CLDR has for it.
pub(super) fn rule(language: Tag) -> fn(u64, Category) -> &'static str {
    if is_among(language, AS_CLDR) {
        |_, form| form.name()
    } else if is_among(language, ONE_FORM) {
        |_, _| "other"
    } else if is_among(language, ONE_WITH_ZERO) {
        |count, _| if count <= 1 { "one" } else { "other" }
    } else if is_among(language, EAST_SLAVIC) {
        |_, form| if form == Category::OTHER { "many" } else { form.name() }
    } else if is_among(language, "lv") {
        |count, _| if count % 10 == 1 && count % 100 != 11 { "one" } else { "other" }
    } else {
        // This is also what Rails does in a language for which the gem has no rule.
        |count, _| if count == 1 { "one" } else { "other" }
    }
}
