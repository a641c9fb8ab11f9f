//! The `where` clauses of a generic type's impls.

use error_locale::check::Need;
use syn::{Type, WherePredicate, parse_quote};

use crate::field_type::{
    element, has_bound, innermost, is_generic, is_value_parameter, mentions, pointee,
};
use crate::model::{Field, Item, Kind};

/// A type parameter gets a bound only where its value is rendered.
pub(super) fn for_api_error(item: &Item<'_>) -> Vec<WherePredicate> {
    let generics = &item.input.generics;
    let mut bounds = vec![parse_quote!(Self: __api::Debug)];
    for variant in &item.variants {
        if *variant.text() == Kind::Display && !generics.params.is_empty() {
            bounds.push(parse_quote!(Self: __api::Display));
        }
        for (slot, field) in variant.fields.iter().enumerate() {
            if !is_generic(field.ty, generics) {
                continue;
            }
            let ty = field.ty;
            let element = element(ty);
            let is_source = variant.source_slot() == Some(slot);
            if is_source && variant.kind == Kind::Foreign {
                bounds.push(parse_quote!(#ty: __api::Error + 'static));
            } else if is_source && !is_recursive(item, field) && !is_collection(ty) {
                bounds.push(parse_quote!(#ty: __api::Transparent));
            } else if is_value_parameter(ty, generics)
                || has_bound(ty, generics, "ApiError")
                    && field.needs.is_empty()
                    && !field.attrs.text.is_present()
            {
                // It has a text of its own.
            } else if field.has_need(|need| matches!(need, Need::Number | Need::Count)) {
                bounds.push(parse_quote!(#element: __api::Number));
            } else if field.has_need(|need| *need == Need::Instant) {
                let instant = innermost(ty);
                bounds.push(parse_quote!(#instant: __api::Instant));
            } else if field.is_rendered() || field.is_location {
                bounds.push(parse_quote!(#element: __api::Display));
            }
        }
    }
    bounds
}

/// No option or list is an error. With a bound that said so, the compiler would not name that fault.
fn is_collection(ty: &Type) -> bool {
    let Type::Path(path) = pointee(ty) else { return !std::ptr::eq(element(ty), ty) };
    let is_std =
        |name: &syn::Ident| ["Result", "HashMap", "BTreeMap"].iter().any(|known| name == known);
    !std::ptr::eq(element(pointee(ty)), pointee(ty))
        || path.path.segments.last().is_some_and(|last| is_std(&last.ident))
}

/// A bound on a field that holds the type itself would ask for the impl that it stands on.
pub(super) fn is_recursive(item: &Item<'_>, field: &Field<'_>) -> bool {
    mentions(field.ty, &|ident| *ident == item.input.ident)
}
