//! The impl of `Decode`: how each variant is built from a record's parameters.

use std::collections::HashMap;

use error_locale::check::Need;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type, WherePredicate, parse_quote};

use super::bounds::is_recursive;
use super::tokens::{generated_at, impl_header, unsuffixed, variant_path};
use crate::field_type::{
    element, has_bound, is_generic, is_value_parameter, mentions, pointee, stands_alone,
};
use crate::model::{Field, Item, Kind, Origin, Variant};

pub(super) fn expand(item: &Item<'_>, api_error_bounds: &[WherePredicate]) -> TokenStream {
    if !item.decodes() {
        return TokenStream::new();
    }
    let mut readers = Readers::default();
    let mut arms = TokenStream::new();
    for (row, variant) in item.variants.iter().enumerate() {
        let body = if variant.is_decodable() {
            construct(item, variant, &mut readers)
        } else if let Some(claim) = claim_codes(variant) {
            claim
        } else {
            continue;
        };
        let row = unsuffixed(row);
        arms.extend(quote!(#row => #body,));
    }
    // With the same bounds, a generic field is read in the form in which it was written.
    let mut all_bounds = api_error_bounds.to_vec();
    all_bounds.extend(bounds(item));
    let header = impl_header(item, quote!(__api::Decode), &all_bounds);
    let readers = readers.definitions;
    let default_checks = default_checks(item);
    quote! {
        #header {
            fn __decode(__decoder: &mut __api::Decoder<'_>) -> __api::Option<Self> {
                use __api::{Undescribed as _, decode_probes::*};
                #readers
                __decoder.search(&__TABLE, |__decoder, __row| match __row {
                    #arms
                    _ => __api::None,
                })
            }
        }
        #default_checks
    }
}

pub(super) fn stand_in(item: &Item<'_>) -> TokenStream {
    if !item.decodes() {
        return TokenStream::new();
    }
    let header = impl_header(item, quote!(__api::Decode), &[]);
    quote! {
        #header {
            fn __decode(_: &mut __api::Decoder<'_>) -> __api::Option<Self> { __api::None }
        }
    }
}

/// An expression that makes the variant, or returns `None`.
fn construct(item: &Item<'_>, variant: &Variant<'_>, readers: &mut Readers) -> TokenStream {
    // The name keeps the span of the signature, and each call takes its field's.
    let decoder = quote!(__decoder);
    let mut decoded = Vec::new();
    let mut defaults = Vec::new();
    for field in &variant.fields {
        let Field { member, ty, name, .. } = field;
        let span = generated_at(ty.span());
        match variant.origin(field) {
            Origin::Parameter => {
                let reader = readers.of(field);
                decoded.push(quote!(#member: #reader(#decoder.param(#name)?)?));
            }
            Origin::Meta => {
                let reader = readers.of(field);
                decoded.push(quote!(#member: #reader(#decoder.meta(#name)?)?));
            }
            Origin::Location => defaults.push(quote_spanned! {span=>
                #member: { use __api::location::Unknown as _; __api::Probe::<#ty>::unknown_place() }
            }),
            Origin::RetryAfter => {
                let reader = readers.of(field);
                decoded.push(quote!(#member: #decoder.retry_after(#name, #reader)?));
            }
            Origin::NestedError => decoded.push(
                quote_spanned!(span=> #member: <#ty as __api::DecodeNested>::decode(#decoder)?),
            ),
            // `default_checks` words the error for these.
            Origin::Default if stands_alone(ty, &item.input.generics) => {
                defaults.push(quote!(#member: __api::Probe::<#ty>::default_value()?));
            }
            Origin::Default => {
                defaults.push(quote_spanned!(span=> #member: __api::DefaultField::value()));
            }
        }
    }
    // The defaults come last, so that none is made for a variant that is not the record's.
    let path = variant_path(item, variant);
    quote!(__api::Some(#path { #(#decoded,)* #(#defaults,)* }))
}

/// A variant that is never built still sends codes, which no other variant may then be taken for.
/// The decoder sees those in the table by itself.
fn claim_codes(variant: &Variant<'_>) -> Option<TokenStream> {
    if matches!(variant.kind, Kind::Internal | Kind::Foreign) {
        return Some(quote!(__decoder.claim_internal()));
    }
    let field = variant.transparent_field()?;
    let ty = pointee(field.ty);
    Some(quote!(__decoder.claim_if(|__code| __api::Probe::<#ty>::CODES.contains(__code))))
}

/// A function from JSON for each type of parameter, so that the compiler looks at the type once.
#[derive(Default)]
struct Readers {
    names: HashMap<String, Ident>,
    definitions: TokenStream,
}

impl Readers {
    fn of(&mut self, field: &Field<'_>) -> Ident {
        if let Some(name) = self.names.get(&field.written_type) {
            return name.clone();
        }
        let name = format_ident!("__read_{}", self.names.len());
        let ty = field.ty;
        // A field that is sent as its `Display` is read with `FromStr`, whatever else its type has.
        let span = generated_at(ty.span());
        let ranks = if field.attrs.text.is_present() {
            quote_spanned!(span=> &&)
        } else {
            quote_spanned!(span=> &&&&&)
        };
        // It looks inside two containers, as in `Vec<Arc<Url>>`.
        self.definitions.extend(quote_spanned! {generated_at(ty.span())=>
            let #name = |__json: __api::ParamJson<'_>| {
                __api::Reader::<#ty>::NEW.open(__json, |__outer, __json| {
                    __outer.open(__json, |__inner, __json| (#ranks __inner).read(__json))
                })
            };
        });
        self.names.insert(field.written_type.clone(), name.clone());
        name
    }
}

/// The fields of the variants that are built.
fn built_fields<'a>(item: &'a Item<'a>) -> impl Iterator<Item = (&'a Variant<'a>, &'a Field<'a>)> {
    let variants = item.variants.iter().filter(|variant| variant.is_decodable());
    variants.flat_map(|variant| variant.fields.iter().map(move |field| (variant, field)))
}

/// Has the compiler check each field that needs a `Default`. A constant's error can name the field.
fn default_checks(item: &Item<'_>) -> TokenStream {
    let mut checks = TokenStream::new();
    for (variant, field) in built_fields(item) {
        let ty = field.ty;
        if matches!(variant.origin(field), Origin::Default)
            && stands_alone(ty, &item.input.generics)
        {
            let message = missing_default_message(variant, field);
            checks.extend(quote_spanned! {generated_at(ty.span())=>
                const _: () = {
                    use __api::decode_probes::*;
                    ::core::assert!(__api::Probe::<#ty>::HAS_DEFAULT, "{}", #message)
                };
            });
        }
    }
    checks
}

fn missing_default_message(variant: &Variant<'_>, field: &Field<'_>) -> String {
    let member = &field.member;
    format!(
        "the field `{}` of `{}` is marked `default`, but its type has no `Default`\n   \
         = help: give its type a `Default`, or put it in an `Option`",
        quote!(#member),
        variant.name,
    )
}

/// What decoding asks of the fields that mention a type parameter.
fn bounds(item: &Item<'_>) -> Vec<WherePredicate> {
    let mut bounds = Vec::new();
    for (variant, field) in built_fields(item) {
        let ty = field.ty;
        if !is_generic(ty, &item.input.generics) {
            continue;
        }
        match variant.origin(field) {
            Origin::Parameter | Origin::Meta if is_value_parameter(ty, &item.input.generics) => {}
            Origin::Parameter | Origin::Meta
                if has_bound(ty, &item.input.generics, "ApiError")
                    && !field.attrs.text.is_present() =>
            {
                let error = element(ty);
                bounds.push(parse_quote!(#error: __api::DecodeNested));
            }
            Origin::Parameter | Origin::Meta | Origin::RetryAfter => {
                bounds.extend(parameter_bounds(field))
            }
            Origin::NestedError if is_recursive(item, field) => {}
            Origin::NestedError => bounds.push(parse_quote!(#ty: __api::DecodeNested)),
            Origin::Default | Origin::Location => {
                bounds.push(parse_quote!(#ty: ::core::default::Default))
            }
        }
    }
    bounds
}

fn parameter_bounds(field: &Field<'_>) -> Vec<WherePredicate> {
    let value: &Type = pointee(element(field.ty));
    let mut bounds = Vec::new();
    if field.has_need(|need| matches!(need, Need::Number | Need::Count)) {
        bounds.push(parse_quote! {
            #value: __api::Number + ::core::convert::TryFrom<<#value as __api::Number>::Primitive>
        });
    } else {
        bounds.push(parse_quote!(#value: ::core::str::FromStr));
    }
    if mentions(field.ty, &|ident| ident == "BTreeSet") {
        bounds.push(parse_quote!(#value: ::core::cmp::Ord));
    }
    bounds
}
