//! Refuses attributes that contradict each other or cannot be rendered.

mod decode;
mod repeats;
mod values;
mod variant;

pub(crate) use self::decode::decoded_fields;
pub(crate) use self::values::{check_one_of, is_fluent_id};
use crate::errors::Errors;
use crate::model::Item;

pub(crate) fn validate(item: &Item<'_>, errors: &mut Errors) {
    values::check_type(&item.attrs, errors);
    values::check_inherited(&item.defaults, errors);
    for variant in &item.variants {
        values::check_variant(&variant.attrs, errors);
        variant::check(variant, errors);
    }
    decode::check(item, errors);
    repeats::check_codes(item, errors);
    repeats::check_upstreams(item, errors);
}
