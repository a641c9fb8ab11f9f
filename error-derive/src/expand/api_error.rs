//! The impl of `ApiError`: which row a value is, and what its fields hold.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, WherePredicate};

use super::tokens::{bind_field, generated_at, impl_header, unsuffixed, variant_path};
use crate::field_type::stands_alone;
use crate::model::{Field, Item, Kind, Variant};

pub(super) fn expand(item: &Item<'_>, bounds: &[WherePredicate]) -> TokenStream {
    let header = impl_header(item, quote!(__api::ApiError), bounds);
    let row = row_body(item);
    let display = display_body(item);
    let param_method = param_method(item);
    let delegate_method = delegate_method(item);
    let hold_method = hold_method(item);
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
            #hold_method
        }
    }
}

fn row_body(item: &Item<'_>) -> TokenStream {
    if item.variants.is_empty() {
        return quote!(match *self {});
    }
    let patterns = item.variants.iter().map(|variant| row_pattern(item, variant));
    let rows = (0..item.variants.len()).map(unsuffixed);
    quote!(__api::Some(__TABLE.row(match self { #(#patterns => #rows,)* })))
}

/// A field that no message uses still reaches the log by `Debug`, which the dead-code lint does not
/// count. Binding it here does count.
fn row_pattern(item: &Item<'_>, variant: &Variant<'_>) -> TokenStream {
    let mut bindings = Vec::new();
    for field in &variant.fields {
        if field.basic_type.is_some() && !field.is_rendered() {
            let member = &field.member;
            let name = format_ident!("__unread{}", bindings.len());
            bindings.push(quote!(#member: #name,));
        }
    }
    let path = variant_path(item, variant);
    quote!(#path { #(#bindings)* .. })
}

/// A type with a `display` variant must have `Display`. Any other may.
fn display_body(item: &Item<'_>) -> TokenStream {
    if let Some(variant) = item.variants.iter().find(|variant| variant.kind == Kind::Display) {
        // `self` keeps the span of the signature, and the call takes the variant's.
        let this = quote!(self);
        return quote_spanned!(variant.ident.span()=> __api::display(#this));
    }
    quote!({
        use __api::Otherwise as _;
        __api::Is(self).display()
    })
}

/// One match for each slot: a match on the pair of variant and slot is slower to compile.
fn param_method(item: &Item<'_>) -> Option<TokenStream> {
    let mut arms_by_slot: BTreeMap<usize, Vec<TokenStream>> = BTreeMap::new();
    for variant in &item.variants {
        for (slot, field) in variant.fields.iter().enumerate() {
            if field.is_rendered() {
                let (pattern, value) = bind_field(item, variant, field);
                let param = to_param(item, field, &value);
                arms_by_slot.entry(slot).or_default().push(quote!(#pattern => #param,));
            }
        }
    }
    if arms_by_slot.is_empty() {
        return None;
    }
    let mut slot_arms = Vec::new();
    for (slot, mut arms) in arms_by_slot {
        if arms.len() < item.variants.len() {
            arms.push(quote!(_ => __api::Param::None,));
        }
        let slot = unsuffixed(slot);
        slot_arms.push(quote!(#slot => match self { #(#arms)* },));
    }
    Some(quote! {
        fn __param(&self, __slot: u8) -> __api::Param<'_> {
            match __slot { #(#slot_arms)* _ => __api::Param::None }
        }
    })
}

/// An expression that turns the field's `value` into a `Param`.
fn to_param(item: &Item<'_>, field: &Field<'_>, value: &Ident) -> TokenStream {
    if field.basic_type.is_some() {
        return quote!(__api::ToParam::to_param(#value));
    }
    let check = number_check(item, field, value);
    let span = generated_at(field.ty.span());
    let convert = quote_spanned!(span=> (&&&&__api::Probe::of(#value)).param(#value));
    quote!({ use __api::conversions::*; #check #convert })
}

/// Has the compiler check a field that a message counts with. A constant's error can name the
/// locale, the file and the line, but it sees no generics.
///
/// A trait with its own `#[diagnostic]` would not compile under `no_implicit_prelude`.
fn number_check(item: &Item<'_>, field: &Field<'_>, value: &Ident) -> Option<TokenStream> {
    let message = field.if_not_a_number.as_ref()?;
    let ty = field.ty;
    let span = generated_at(ty.span());
    if !stands_alone(ty, &item.input.generics) {
        return Some(quote_spanned!(span=> __api::counted(#value);));
    }
    let help = "use a number type, or implement `error_runtime::Number` for this one";
    let message = format!("{message}\n   = help: {help}");
    Some(quote_spanned! {span=>
        const _: () = ::core::assert!(__api::Probe::<#ty>::IS_NUMBER, "{}", #message);
    })
}

/// The error that a `transparent` or `with` variant renders in place of itself.
fn delegate_method(item: &Item<'_>) -> Option<TokenStream> {
    let mut arms = Vec::new();
    for variant in &item.variants {
        let Some(field) = variant.fields.first() else { continue };
        if variant.kind == Kind::Transparent {
            let (pattern, value) = bind_field(item, variant, field);
            let span = generated_at(field.ty.span());
            let next = quote_spanned!(span=> __api::Delegate::Inner(__api::Transparent::error_ref(#value)));
            arms.push(quote!(#pattern => #next,));
        } else if let Some(function) = &variant.attrs.with {
            let (pattern, value) = bind_field(item, variant, field);
            let span = generated_at(function.span());
            let next = quote_spanned!(span=> __api::Delegate::Mapped(#function(#value)));
            arms.push(quote!(#pattern => #next,));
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

/// The other errors that a value holds, whose secrets its `Display` may repeat.
fn hold_method(item: &Item<'_>) -> Option<TokenStream> {
    let other_variants = if item.variants.len() > 1 { quote!(_ => {}) } else { quote!() };
    let mut steps = Vec::new();
    for variant in &item.variants {
        for field in &variant.fields {
            if field.basic_type.is_some() {
                continue;
            }
            let (pattern, value) = bind_field(item, variant, field);
            let step = if field.is_source && field.attrs.sensitive.is_present() {
                quote!({ let _ = #value; __held.has_secret_source = true; })
            } else {
                quote!(__api::Is(#value).hold(__held))
            };
            steps.push(quote!(match self { #pattern => #step, #other_variants }));
        }
    }
    if steps.is_empty() {
        return None;
    }
    Some(quote! {
        fn __hold<'__a>(&'__a self, __held: &mut __api::NestedErrors<'__a>) {
            use __api::Otherwise as _;
            #(#steps)*
        }
    })
}
