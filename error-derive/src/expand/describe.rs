//! The impl of `Describe`, for catalogs, and the check for a code that nested enums repeat.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{GenericParam, Type, WherePredicate, parse_quote};

use super::{impl_header, names_itself, number};
use crate::field_type::{Plain, is_generic};
use crate::model::{Field, Item, Kind, Variant};

pub(super) fn expand(item: &Item<'_>, bounds: &[WherePredicate]) -> TokenStream {
    let nested: Vec<&Field<'_>> = item
        .variants
        .iter()
        .filter(|variant| variant.kind == Kind::Transparent)
        .flat_map(|variant| &variant.fields)
        .collect();
    let generic = nested
        .iter()
        .filter(|field| is_generic(field.ty, &item.input.generics) && !names_itself(item, field));
    let mut bounds = bounds.to_vec();
    bounds.extend(
        generic.map(|Field { ty, .. }| -> WherePredicate { parse_quote!(#ty: __api::Describe) }),
    );
    let header = impl_header(item, quote!(__api::Describe), &bounds);
    let nested_types = nested.iter().map(|field| field.ty);
    let (notes, others) = (notes(item), item.variants.iter().map(reached));
    let upstream = item
        .variants
        .iter()
        .any(Variant::maps_upstream)
        .then(|| quote!(__catalog.add::<__api::Upstream>();));
    let check = (!nested.is_empty()).then(|| code_check(item));
    quote! {
        #header {
            const __CODES: __api::CodeTree = {
                use __api::Undescribed as _;
                __api::CodeTree::new(&__TABLE, &[#(__api::Probe::<#nested_types>::CODES),*])
            };
            fn __describe(__catalog: &mut __api::Collector) {
                use __api::{Undescribed as _, conversions::*};
                if __catalog.table(&__TABLE, #notes) {
                    #(#others)*
                    #upstream
                }
            }
        }
        #check
    }
}

/// What only a catalog needs, so that a binary without one holds none of it.
fn notes(item: &Item<'_>) -> TokenStream {
    let by_row = |text: fn(&'_ Variant<'_>) -> Option<String>| {
        let pairs = item
            .variants
            .iter()
            .enumerate()
            .filter_map(|(row, variant)| Some((number(row), text(variant)?)));
        let pairs = pairs.map(|(row, text)| quote!((#row, #text)));
        quote!(&[#(#pairs),*])
    };
    let docs = by_row(|variant| Some(variant.doc.clone()).filter(|doc| !doc.is_empty()));
    let deprecations = by_row(|variant| variant.deprecation.clone());
    let mut probed: Vec<&Type> = Vec::new();
    let fields = item.variants.iter().flat_map(|variant| &variant.fields);
    let letters = fields.map(|field| match field.plain {
        Some(Plain::Integer) => 'i',
        Some(Plain::Float) => 'f',
        Some(Plain::Bool) => 'b',
        None if field.is_read() => {
            probed.push(field.ty);
            '?'
        }
        Some(Plain::Text) | None => 's',
    });
    let letters: String = letters.collect();
    quote! {
        __api::Notes {
            docs: #docs,
            deprecations: #deprecations,
            field_types: #letters,
            probed_types: &[#((&&&&__api::Probe::<#probed>::NEW).param_type()),*],
        }
    }
}

/// Adds what a variant renders in place of itself.
fn reached(variant: &Variant<'_>) -> TokenStream {
    let listed = variant.attrs.may_return.iter().flat_map(|list| &list.0);
    let is_closed = variant.attrs.may_return.is_some();
    match (&variant.kind, variant.fields.first()) {
        (Kind::Internal, _) => quote!(__catalog.internal();),
        (Kind::With, _) if !is_closed => quote!(__catalog.open();),
        (Kind::With, _) => quote!(#(__catalog.add::<#listed>();)*),
        (Kind::Transparent, Some(Field { ty, .. })) => quote! {
            __catalog.nested(__api::Probe::<#ty>::describe, #is_closed);
            #(__catalog.add::<#listed>();)*
        },
        _ => TokenStream::new(),
    }
}

/// A generic type's codes are not known here; a catalog checks those.
fn code_check(item: &Item<'_>) -> Option<TokenStream> {
    let lifetimes =
        item.input.generics.params.iter().map(|parameter| {
            matches!(parameter, GenericParam::Lifetime(_)).then(|| quote!('static))
        });
    let (ident, lifetimes) = (&item.input.ident, lifetimes.collect::<Option<Vec<_>>>()?);
    let tree = quote!(<#ident<#(#lifetimes),*> as __api::Describe>::__CODES);
    Some(quote_spanned! {proc_macro2::Span::call_site().located_at(ident.span())=>
        const _: () = if let __api::Some(message) = #tree.repeated_code::<{ #tree.buckets() }>() {
            ::core::panic!("{}", message.as_str())
        };
    })
}
