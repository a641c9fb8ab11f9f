//! The impl of `FromUpstream`: which variant stands for another service's failure.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::tokens::{generated_at, impl_header, variant_path};
use crate::model::{Item, Variant};

pub(super) fn expand(item: &Item<'_>) -> TokenStream {
    let mut code_arms = Vec::new();
    let mut status_arms = Vec::new();
    let mut fallback = quote!(__api::None);
    for variant in &item.variants {
        if !variant.maps_upstream() {
            continue;
        }
        let value = construct(item, variant);
        for code in &variant.attrs.upstream_code {
            let code = &code.text;
            code_arms.push(quote!(__api::Claim::Code(#code) => #value,));
        }
        for status in &variant.attrs.upstream_status {
            let status = status.0;
            status_arms.push(quote!(__api::Claim::Status(#status) => #value,));
        }
        if variant.attrs.upstream_fallback.is_present() {
            fallback = value;
        }
    }
    let body = quote! {
        match __claim {
            #(#code_arms)*
            #(#status_arms)*
            __api::Claim::Fallback => #fallback,
            _ => __api::None
        }
    };
    impl_with_body(item, body)
}

pub(super) fn stand_in(item: &Item<'_>) -> TokenStream {
    impl_with_body(item, quote!(__api::None))
}

/// An expression that makes the variant, with the upstream failure in its field if it has one.
fn construct(item: &Item<'_>, variant: &Variant<'_>) -> TokenStream {
    // The name keeps the span of the signature, and the call takes the field's.
    let upstream = quote!(__upstream);
    let mut fields = Vec::new();
    for field in &variant.fields {
        let member = &field.member;
        let span = generated_at(field.ty.span());
        fields.push(quote_spanned!(span=> #member: __api::UpstreamField::of(#upstream)));
    }
    let path = variant_path(item, variant);
    quote!(__api::Some(#path { #(#fields),* }))
}

fn impl_with_body(item: &Item<'_>, body: TokenStream) -> TokenStream {
    if !item.variants.iter().any(Variant::maps_upstream) {
        return TokenStream::new();
    }
    let header = impl_header(item, quote!(__api::FromUpstream), &[]);
    quote! {
        #header {
            fn __claimed(
                __claim: __api::Claim<'_>,
                __upstream: &__api::Upstream
            ) -> __api::Option<Self> {
                #body
            }
        }
    }
}
