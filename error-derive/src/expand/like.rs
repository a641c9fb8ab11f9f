//! What `like` needs: a way from a value to its row in a constant, and each variant's target.
//!
//! A derive cannot see another type. So the compiler finds and checks each target, and the runtime
//! merges the rows once.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{LifetimeParam, Path, parse_quote};

use super::extras::DistinctExtras;
use super::table::packed_log_level;
use super::tokens::{generated_at, unsuffixed, variant_path};
use crate::inherited::Inherited;
use crate::model::Item;

/// The static that the compiler can read. Without `like`, it is the one that is rendered.
pub(super) fn declared_table(item: &Item<'_>) -> TokenStream {
    if item.has_likes() { quote!(__DECLARED) } else { quote!(__TABLE) }
}

pub(super) fn row_method(item: &Item<'_>) -> TokenStream {
    if item.variants.is_empty() {
        return with_row_method(item, quote!(match *self {}));
    }
    let table = declared_table(item);
    let paths = item.variants.iter().map(|variant| variant_path(item, variant));
    let rows = (0..item.variants.len()).map(unsuffixed);
    with_row_method(item, quote!(#table.row(match self { #(#paths { .. } => #rows,)* })))
}

pub(super) fn stand_in(item: &Item<'_>) -> TokenStream {
    with_row_method(item, quote!(__api::Row::STAND_IN))
}

/// It is inherent, since a constant cannot call a trait's method.
fn with_row_method(item: &Item<'_>, body: TokenStream) -> TokenStream {
    let ident = &item.input.ident;
    let mut generics = item.input.generics.clone();
    // A second mention of each lifetime keeps the lint `single_use_lifetimes` quiet.
    for LifetimeParam { lifetime, .. } in item.input.generics.lifetimes() {
        generics
            .make_where_clause()
            .predicates
            .push(parse_quote!(&#lifetime (): ::core::marker::Sized));
    }
    let (parameters, arguments, clause) = generics.split_for_impl();
    quote! {
        impl #parameters #ident #arguments #clause {
            #[doc(hidden)]
            #[inline]
            pub const fn __declared_row(&self) -> __api::Row { #body }
        }
    }
}

/// The table's `likes`.
pub(super) fn likes(item: &Item<'_>, extras: &mut DistinctExtras) -> TokenStream {
    if !item.has_likes() {
        return quote!(&[]);
    }
    let defaults = Inherited::of(&item.defaults);
    let enum_log = packed_log_level(&defaults);
    let enum_extras = extras.add_defaults(&defaults);
    let mut likes = Vec::new();
    for variant in &item.variants {
        let Some(target) = &variant.like else {
            likes.push(quote!(__api::None));
            continue;
        };
        let target = target_row(item, target);
        let has_own_code = variant.attrs.code.is_some();
        likes.push(quote! {
            __api::Some(__api::Like {
                target: #target,
                has_own_code: #has_own_code,
                enum_log: #enum_log,
                enum_extras: #enum_extras,
            })
        });
    }
    quote!({
        use __api::NoLikeTarget as _;
        &[#(#likes),*]
    })
}

fn target_row(item: &Item<'_>, target: &Path) -> TokenStream {
    // A static has no `Self`, and none of the type's parameters.
    let mut target = target.clone();
    if let Some(first) = target.segments.first_mut()
        && first.ident == "Self"
    {
        let span = first.ident.span();
        first.ident = item.input.ident.clone();
        first.ident.set_span(span);
    }
    if let Some(index) = own_unit_variant(item, &target) {
        return quote!(__DECLARED.row(#index));
    }
    // A constant cannot drop a value whose type has a destructor.
    quote_spanned! {generated_at(last_name(&target))=> {
        let __target = #target;
        let __row = __target.__declared_row();
        __api::forget(__target);
        __row
    }}
}

fn own_unit_variant(item: &Item<'_>, target: &Path) -> Option<usize> {
    let segments = &target.segments;
    if segments.len() != 2 || segments[0].ident != item.input.ident {
        return None;
    }
    item.variants.iter().position(|variant| variant.is_unit && *variant.ident == segments[1].ident)
}

fn last_name(path: &Path) -> Span {
    path.segments.last().map_or(path.span(), |last| last.ident.span())
}

/// Has the compiler check that each target has a code to give.
pub(super) fn checks(item: &Item<'_>) -> TokenStream {
    let mut checked = HashSet::new();
    let mut checks = TokenStream::new();
    for (index, variant) in item.variants.iter().enumerate() {
        if let Some(target) = &variant.like
            && checked.insert(target.to_token_stream().to_string())
        {
            checks.extend(quote_spanned! {generated_at(last_name(target))=>
                const _: () = if let __api::Some(message) = __DECLARED.row(#index).like_fault() {
                    ::core::panic!("{}", message)
                };
            });
        }
    }
    checks
}
