//! The impl of `ApiError`: which row a value is, and what its fields hold.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, WherePredicate};

use super::arms::{Arm, arms_by_slot, match_arms};
use super::tokens::{
    bind_field, conversion_ranks, generated_at, impl_header, unsuffixed, variant_path,
};
use super::{describe, secrets, type_checks};
use crate::model::{Field, Item, Kind, Variant};

pub(super) fn expand(item: &Item<'_>, bounds: &[WherePredicate]) -> TokenStream {
    let header = impl_header(item, quote!(__api::ApiError), bounds);
    let row = row_body(item);
    let display = display_body(item);
    let param_method = param_method(item);
    let delegate_method = delegate_method(item);
    let location_method = location_method(item);
    let secret_methods = secrets::expand(item);
    let field_types_method = describe::field_types_method(item);
    let into_report_method = into_report_method(item);
    quote! {
        #header {
            fn status(&self) -> __api::StatusCode { __api::status_of(self) }
            fn code(&self) -> __api::Code { __api::code_of(self) }
            fn as_error(&self) -> __api::Option<&dyn __api::Error> {
                use __api::Otherwise as _;
                __api::Is(self).error()
            }
            #[inline]
            fn __row(&self) -> __api::Option<__api::Row> { #row }
            fn __display(&self) -> __api::Option<&dyn __api::Display> { #display }
            #param_method
            #delegate_method
            #location_method
            #secret_methods
            #field_types_method
            #into_report_method
        }
    }
}

/// Lets a response that is made outside any layer keep the error. A generic type may borrow.
fn into_report_method(item: &Item<'_>) -> Option<TokenStream> {
    let is_response = item.attrs.response.is_some() || item.attrs.__builtin.is_present();
    if !is_response || !item.input.generics.params.is_empty() {
        return None;
    }
    Some(quote! {
        fn __into_report() -> __api::Option<fn(Self) -> __api::Report> {
            use __api::Unowned as _;
            __api::Probe::<Self>::INTO_REPORT
        }
    })
}

fn row_body(item: &Item<'_>) -> TokenStream {
    if item.has_likes() {
        return quote!(__api::Some(Self::__declared_row(self).in_table(&__TABLE)));
    }
    quote!(__api::Some(Self::__declared_row(self)))
}

/// A type with a `display` variant must have `Display`. Any other may.
fn display_body(item: &Item<'_>) -> TokenStream {
    if let Some(variant) = item.variants.iter().find(|variant| *variant.text() == Kind::Display) {
        // `self` keeps the span of the signature, and the call takes the variant's.
        let this = quote!(self);
        return quote_spanned!(variant.ident.span()=> __api::display(#this));
    }
    quote!({
        use __api::Otherwise as _;
        __api::Is(self).display()
    })
}

fn param_method(item: &Item<'_>) -> Option<TokenStream> {
    let mut slot_arms = Vec::new();
    for (slot, arms) in arms_by_slot(item, |field| field.is_rendered()) {
        let slot = unsuffixed(slot);
        let param = match_arms(item, &arms, |arm| to_param(item, arm), quote!(__api::Param::None));
        slot_arms.push(quote!(#slot => #param,));
    }
    if slot_arms.is_empty() {
        return None;
    }
    Some(quote! {
        fn __param(&self, __slot: u8) -> __api::Param<'_> {
            match __slot { #(#slot_arms)* _ => __api::Param::None }
        }
    })
}

/// An expression that turns the arm's value into a `Param`.
fn to_param(item: &Item<'_>, arm: &Arm<'_>) -> TokenStream {
    let value = &arm.value;
    let ty = arm.fields[0].ty;
    let span = generated_at(ty.span());
    let checks = arm.fields.iter().map(|field| type_checks::in_method(item, field, value));
    let ranks = conversion_ranks(arm.fields[0]);
    let param = quote_spanned!(span=> (#ranks __api::Probe::of(#value)).param(#value));
    quote!({ use __api::probes::*; #(#checks)* #param })
}

fn location_method(item: &Item<'_>) -> Option<TokenStream> {
    let mut arms = Vec::new();
    for variant in &item.variants {
        let marked = variant.fields.iter().find(|field| field.attrs.location.is_present());
        let mut unmarked = variant.fields.iter().filter(|field| field.is_location);
        if let Some(field) = marked.or(unmarked.find(|field| !field.attrs.sensitive.is_present())) {
            let (pattern, value) = bind_field(item, variant, field);
            let found = quote_spanned!(generated_at(field.ty.span())=> __api::location::Field(#value).whereabouts());
            arms.push(quote!(#pattern => #found,));
        }
    }
    if arms.is_empty() {
        return None;
    }
    if arms.len() < item.variants.len() {
        arms.push(quote!(_ => __api::None,));
    }
    Some(quote! {
        fn __location(&self) -> __api::Option<__api::location::Whereabouts<'_>> {
            use __api::location::Printed as _;
            match self { #(#arms)* }
        }
    })
}

/// The error that a `transparent`, `foreign` or `with` variant renders in place of itself.
fn delegate_method(item: &Item<'_>) -> Option<TokenStream> {
    let mut arms = Vec::new();
    for variant in &item.variants {
        if let Some(field) = variant.source() {
            arms.push(source_arm(item, variant, field));
        } else if let Some(function) = &variant.attrs.with {
            arms.push(function_arm(item, variant, function));
        }
    }
    if arms.is_empty() {
        return None;
    }
    if arms.len() < item.variants.len() {
        arms.push(quote!(_ => __api::Delegate::Internal,));
    }
    Some(quote!(fn __delegate(&self) -> __api::Delegate<'_> { match self { #(#arms)* } }))
}

fn source_arm(item: &Item<'_>, variant: &Variant<'_>, field: &Field<'_>) -> TokenStream {
    let (pattern, value) = bind_field(item, variant, field);
    let span = generated_at(field.ty.span());
    let next = if variant.kind == Kind::Foreign {
        quote_spanned! {span=> {
            use __api::probes::*;
            __api::Delegate::Foreign((&&__api::Probe::of(#value)).foreign(#value))
        }}
    } else {
        quote_spanned!(span=> __api::Delegate::Inner(__api::Transparent::error_ref(#value)))
    };
    quote!(#pattern => #next,)
}

fn function_arm(item: &Item<'_>, variant: &Variant<'_>, function: &Path) -> TokenStream {
    let mut members = Vec::new();
    let mut values = Vec::new();
    for (slot, field) in variant.fields.iter().enumerate() {
        members.push(&field.member);
        values.push(format_ident!("__field{slot}", span = generated_at(field.span())));
    }
    let delegate = if variant.own_text.is_some() { quote!(Reworded) } else { quote!(Mapped) };
    let span = generated_at(function.span());
    let next = quote_spanned!(span=> __api::Delegate::#delegate(#function(#(#values),*)));
    let path = variant_path(item, variant);
    quote!(#path { #(#members: #values,)* .. } => #next,)
}
