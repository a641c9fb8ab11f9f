//! The impl of `FromUpstream`: which variant stands for another service's failure.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::{at, impl_header, path};
use crate::model::{Item, Variant};

pub(super) fn expand(item: &Item<'_>) -> TokenStream {
    let make = |variant: &Variant<'_>| {
        let path = path(item, variant);
        let fields = variant.fields.iter().map(|field| {
            let (member, upstream) = (&field.member, quote!(__upstream));
            quote_spanned!(at(field.ty.span())=> #member: __api::Clone::clone(#upstream))
        });
        quote!(__api::Some(#path { #(#fields),* }))
    };
    let mut codes = Vec::new();
    let mut statuses = Vec::new();
    let mut fallback = quote!(__api::None);
    for variant in item.variants.iter().filter(|variant| variant.maps_upstream()) {
        let value = make(variant);
        codes.extend(
            variant
                .attrs
                .upstream_code
                .iter()
                .map(|code| &code.text)
                .map(|code| quote!(__api::Claim::Code(#code) => #value,)),
        );
        statuses.extend(
            variant
                .attrs
                .upstream_status
                .iter()
                .map(|status| status.0)
                .map(|status| quote!(__api::Claim::Status(#status) => #value,)),
        );
        if variant.attrs.upstream_fallback.is_present() {
            fallback = value;
        }
    }
    with_body(
        item,
        quote!(match __claim { #(#codes)* #(#statuses)* __api::Claim::Fallback => #fallback, _ => __api::None }),
    )
}

pub(super) fn stand_in(item: &Item<'_>) -> TokenStream {
    with_body(item, quote!(__api::None))
}

fn with_body(item: &Item<'_>, body: TokenStream) -> TokenStream {
    if !item.variants.iter().any(Variant::maps_upstream) {
        return TokenStream::new();
    }
    let header = impl_header(item, quote!(__api::FromUpstream), &[]);
    quote! {
        #header {
            fn __claimed(__claim: __api::Claim<'_>, __upstream: &__api::Upstream) -> __api::Option<Self> { #body }
        }
    }
}
