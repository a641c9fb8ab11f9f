//! The impl of `Describe`, for catalogs, and the check for a code that nested enums repeat.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::{GenericParam, Type, WherePredicate, parse_quote};

use super::bounds::is_recursive;
use super::like::declared_table;
use super::tokens::{conversion_ranks, generated_at, impl_header, unsuffixed};
use crate::attr::value::items;
use crate::field_type::{has_bound, innermost, is_generic, is_plain, written};
use crate::model::{Item, Kind, Variant};

pub(super) fn expand(item: &Item<'_>, bounds: &[WherePredicate]) -> TokenStream {
    let mut bounds = bounds.to_vec();
    let mut nested_types = Vec::new();
    for field in item.variants.iter().filter_map(Variant::transparent_field) {
        let ty = field.ty;
        if is_generic(ty, &item.input.generics) && !is_recursive(item, field) {
            bounds.push(parse_quote!(#ty: __api::Describe));
        }
        nested_types.push(ty);
    }
    for ty in printed_types(item) {
        if has_bound(ty, &item.input.generics, "ApiError") {
            bounds.push(parse_quote!(#ty: __api::Describe));
        }
    }
    let header = impl_header(item, quote!(__api::Describe), &bounds);
    let notes = notes(item);
    let declared = declared_table(item);
    let mut other_errors = TokenStream::new();
    for (row, variant) in item.variants.iter().enumerate() {
        other_errors.extend(add_delegate(row, variant));
    }
    if item.variants.iter().any(Variant::maps_upstream) {
        other_errors.extend(quote!(__catalog.add::<__api::Upstream>();));
    }
    let mut output = quote! {
        #header {
            const __CODES: __api::CodeTree = {
                use __api::Undescribed as _;
                __api::CodeTree::new(&#declared, &[#(__api::Probe::<#nested_types>::CODES),*])
            };
            fn __describe(__catalog: &mut __api::Collector) {
                use __api::Undescribed as _;
                if __catalog.table(&__TABLE, #notes) {
                    #other_errors
                }
            }
        }
    };
    if !nested_types.is_empty() || item.has_likes() {
        output.extend(repeated_code_check(item));
    }
    output
}

/// What only a catalog needs, so that a binary without one holds none of it.
fn notes(item: &Item<'_>) -> TokenStream {
    let mut docs = Vec::new();
    let mut deprecations = Vec::new();
    for (row, variant) in item.variants.iter().enumerate() {
        let doc = &variant.doc;
        if !doc.is_empty() {
            let row = unsuffixed(row);
            docs.push(quote!((#row, ::core::concat!(#(#doc, "\n"),*))));
        }
        if let Some(note) = &variant.deprecation {
            let row = unsuffixed(row);
            deprecations.push(quote!((#row, #note)));
        }
    }
    let printed = printed_types(item);
    quote! {
        __api::Notes {
            printed: &[#(__api::Probe::<#printed>::describe),*],
            docs: &[#(#docs),*],
            deprecations: &[#(#deprecations),*],
            field_types: <Self as __api::ApiError>::__field_types,
        }
    }
}

/// The types of the parameters that may be errors, each once.
fn printed_types<'a>(item: &Item<'a>) -> Vec<&'a Type> {
    let mut seen = HashSet::new();
    let params = item.fields().filter(|field| field.is_param && !field.attrs.text.is_present());
    let types = params.map(|field| innermost(field.ty));
    types.filter(|ty| !is_plain(ty) && seen.insert(written(ty))).collect()
}

/// The method of `ApiError` that gives each field's type, for a catalog and for loaded text.
pub(super) fn field_types_method(item: &Item<'_>) -> Option<TokenStream> {
    let FieldTypes { types, by_field } = FieldTypes::of(item);
    if types.is_empty() {
        return None;
    }
    Some(quote! {
        fn __field_types() -> __api::Vec<__api::ParamType> {
            use __api::probes::*;
            __api::field_types(
                &[#(#types),*],
                &[#(#by_field),*],
            )
        }
    })
}

/// The types to ask the compiler about.
struct FieldTypes {
    /// An expression for each type of a rendered field, once.
    types: Vec<TokenStream>,
    /// One more than the index of each field's type, or zero if the field is not rendered.
    by_field: Vec<Literal>,
}

impl FieldTypes {
    fn of(item: &Item<'_>) -> Self {
        let mut types = Vec::new();
        let mut by_field = Vec::new();
        let mut numbers = HashMap::new();
        for field in item.fields() {
            if !field.is_rendered() {
                by_field.push(unsuffixed(0));
                continue;
            }
            let number = *numbers.entry(&field.written_type).or_insert(types.len() + 1);
            if number > types.len() {
                let (ty, ranks) = (field.ty, conversion_ranks(field));
                let into_text = field.attrs.text.is_present().then(|| quote!(.into_text()));
                types.push(quote!((#ranks __api::Probe::<#ty>::NEW).param_type() #into_text));
            }
            by_field.push(unsuffixed(number));
        }
        Self { types, by_field }
    }
}

/// Adds to the catalog what a variant renders in place of itself.
fn add_delegate(row: usize, variant: &Variant<'_>) -> TokenStream {
    let listed = items(&variant.attrs.may_return);
    let has_list = variant.attrs.may_return.is_some();
    match variant.kind {
        Kind::Internal => quote!(__catalog.internal();),
        Kind::Foreign if has_list => quote!(__catalog.internal(); #(__catalog.add::<#listed>();)*),
        Kind::Foreign => quote!(__catalog.internal(); __catalog.open();),
        Kind::With if has_list && variant.own_text.is_some() => quote! {
            __catalog.reworded(__TABLE.row(#row), |__catalog| { #(__catalog.add::<#listed>();)* });
        },
        Kind::With if has_list => quote!(#(__catalog.add::<#listed>();)*),
        Kind::With => quote!(__catalog.open();),
        Kind::Transparent => {
            // Validation has made sure that there is one.
            let ty = variant.source().map(|field| field.ty);
            quote! {
                __catalog.nested(__api::Probe::<#ty>::describe, #has_list);
                #(__catalog.add::<#listed>();)*
            }
        }
        Kind::Keyed(_) | Kind::Untranslated | Kind::Display => TokenStream::new(),
    }
}

/// A generic type's codes are not known here; a catalog checks those.
fn repeated_code_check(item: &Item<'_>) -> Option<TokenStream> {
    let mut lifetimes = Vec::new();
    for parameter in &item.input.generics.params {
        let GenericParam::Lifetime(_) = parameter else { return None };
        lifetimes.push(quote!('static));
    }
    let ident = &item.input.ident;
    let tree = quote!(<#ident<#(#lifetimes),*> as __api::Describe>::__CODES);
    Some(quote_spanned! {generated_at(ident.span())=>
        const _: () = if let __api::Some(message) = #tree.repeated_code::<{ #tree.buckets() }>() {
            ::core::panic!("{}", message.as_str())
        };
    })
}
