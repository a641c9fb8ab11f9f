//! Checks that `decode` stands where it has an effect.

use crate::errors::Errors;
use crate::model::{Item, Kind};

pub(super) fn check(item: &Item<'_>, errors: &mut Errors) {
    for variant in &item.variants {
        let Some(decode) = variant.attrs.inherited.decode else { continue };
        if !decode.is_on {
            continue;
        }
        if item.is_enum() {
            let help = "put it on the enum; a variant takes only `decode = false`";
            errors.with_help(decode.span, "`decode` is for a whole type", help);
        } else if variant.kind.delegates() && variant.kind != Kind::Transparent {
            let message = format!("no record holds what `{}` is made of", variant.name);
            errors.with_help(decode.span, message, "remove `decode`");
        }
    }
}
