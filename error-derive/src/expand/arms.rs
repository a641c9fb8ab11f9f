//! Gathers fields of one type into one match arm, so that the compiler looks at the type once.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::tokens::bind_field;
use crate::model::{Field, Item};

/// Fields of several variants, which have one slot and one written type.
pub(super) struct Arm<'a> {
    pub(super) fields: Vec<&'a Field<'a>>,
    patterns: Vec<TokenStream>,
    /// The name that each pattern binds.
    pub(super) value: Ident,
}

/// The arms for each slot. A match on the pair of variant and slot is slower to compile.
pub(super) fn arms_by_slot<'a>(
    item: &'a Item<'a>,
    is_wanted: impl Fn(&Field<'_>) -> bool,
) -> BTreeMap<usize, Vec<Arm<'a>>> {
    let mut slots: BTreeMap<usize, Vec<Arm<'a>>> = BTreeMap::new();
    let mut positions = HashMap::new();
    for variant in &item.variants {
        for (slot, field) in variant.fields.iter().enumerate() {
            if !is_wanted(field) {
                continue;
            }
            let (pattern, value) = bind_field(item, variant, field);
            let arms = slots.entry(slot).or_default();
            let position = *positions.entry((slot, &field.written_type)).or_insert(arms.len());
            if position == arms.len() {
                arms.push(Arm { fields: Vec::new(), patterns: Vec::new(), value });
            }
            arms[position].fields.push(field);
            arms[position].patterns.push(pattern);
        }
    }
    slots
}

/// A match on `self`, which gives `otherwise` for the variants that no arm has.
pub(super) fn match_arms(
    item: &Item<'_>,
    arms: &[Arm<'_>],
    body_of: impl Fn(&Arm<'_>) -> TokenStream,
    otherwise: TokenStream,
) -> TokenStream {
    let mut output = TokenStream::new();
    let mut matched = 0;
    for arm in arms {
        let patterns = &arm.patterns;
        let body = body_of(arm);
        output.extend(quote!(#(#patterns)|* => #body,));
        matched += patterns.len();
    }
    if matched < item.variants.len() {
        output.extend(quote!(_ => #otherwise,));
    }
    quote!(match self { #output })
}
