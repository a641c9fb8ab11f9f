//! The methods through which the log finds the secrets in a value's fields, and in their types.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, Generics, Ident, Type};

use super::arms::{Arm, arms_by_slot, match_arms};
use super::tokens::{generated_at, variant_path};
use crate::field_type::{Part, is_generic, is_plain, parts, stands_alone};
use crate::model::{Field, Item};

pub(super) fn expand(item: &Item<'_>) -> TokenStream {
    let hold_method = hold_method(item);
    let role_method = role_method(item);
    let hides_display_method = hides_display_method(item);
    quote!(#hold_method #role_method #hides_display_method)
}

/// Only the compiler knows what the fields' types can hold, and the status that `like` gives.
fn hides_display_method(item: &Item<'_>) -> Option<TokenStream> {
    let mut arms = Vec::new();
    for variant in item.variants.iter().filter(|variant| variant.may_lose_display) {
        let path = variant_path(item, variant);
        let types = variant.fields.iter().map(|field| type_part(field.ty, &item.input.generics));
        arms.push(quote!(#path { .. } => __api::hides_display(self, &[#(#types),*]),));
    }
    if arms.is_empty() {
        return None;
    }
    if arms.len() < item.variants.len() {
        arms.push(quote!(_ => false,));
    }
    Some(quote! {
        fn __hides_display(&self) -> bool {
            use __api::probes::*;
            match self { #(#arms)* }
        }
    })
}

fn is_secret_source(field: &Field<'_>) -> bool {
    field.source_mark.is_some() && field.attrs.sensitive.is_present()
}

/// The other errors that a value holds, whose secrets its `Display` may repeat.
///
/// It binds every field. One that no message uses still reaches the log by `Debug`, which the
/// dead-code lint would not count.
fn hold_method(item: &Item<'_>) -> Option<TokenStream> {
    let mut steps = Vec::new();
    for arms in arms_by_slot(item, |field| !is_secret_source(field)).values() {
        steps.push(match_arms(item, arms, |arm| hold_field(item, arm), quote!({})));
    }
    for arms in arms_by_slot(item, is_secret_source).values() {
        let note = |Arm { value, .. }: &Arm<'_>| quote!({ let _ = #value; __held.has_secret_source = true; });
        steps.push(match_arms(item, arms, note, quote!({})));
    }
    if steps.is_empty() {
        return None;
    }
    Some(quote! {
        fn __hold<'__a>(&'__a self, __held: &mut __api::NestedErrors<'__a>) {
            use __api::{Otherwise as _, probes::*};
            #(#steps)*
        }
    })
}

fn hold_field(item: &Item<'_>, arm: &Arm<'_>) -> TokenStream {
    let generics = &item.input.generics;
    let ty = arm.fields[0].ty;
    let value = &arm.value;
    if is_plain(ty) && !is_generic(ty, generics) {
        return quote!({ let _ = #value; });
    }
    // A foreign error is downcast, and the compiler would pick that way even for one that borrows.
    let walk = if stands_alone(ty, generics) {
        quote!((&&&&__api::Probe::of(#value)).hold(#value, __held))
    } else {
        quote!(__api::Is(#value).hold(__held))
    };
    if parts(ty).is_empty() {
        return walk;
    }
    let part = type_part(ty, generics);
    quote!({ #walk; __held.note_type(#part); })
}

/// What can be said of the type without a value.
fn role_method(item: &Item<'_>) -> TokenStream {
    let mut walked_parameters = Vec::new();
    for parameter in &item.input.generics.params {
        match parameter {
            GenericParam::Type(parameter) => {
                let ident = &parameter.ident;
                walked_parameters.push(quote!(__api::Probe::<#ident>::IS_WALKED));
            }
            GenericParam::Const(_) => walked_parameters.push(quote!(false)),
            GenericParam::Lifetime(_) => {}
        }
    }
    let has_secret = has_secret(item);
    quote! {
        #[inline]
        fn __role() -> __api::Role {
            use __api::probes::*;
            __api::Role::Derived(__api::DerivedType {
                table: &__TABLE,
                name: __api::type_name::<Self>(),
                walked_parameters: &[#(#walked_parameters),*],
                has_secret: #has_secret,
            })
        }
    }
}

fn has_secret(item: &Item<'_>) -> TokenStream {
    if item.fields().any(|field| field.attrs.sensitive.is_present()) {
        return quote!(|_| true);
    }
    let mut seen = HashSet::new();
    let mut types = Vec::new();
    for field in item.fields() {
        if seen.insert(&field.written_type) {
            types.push(type_part(field.ty, &item.input.generics));
        }
    }
    quote!(|__search| __search.any(&[#(#types),*]))
}

/// An expression of the runtime's type `Part`.
fn type_part(ty: &Type, generics: &Generics) -> TokenStream {
    let role = role_of(quote!(#ty));
    let mut inner = Vec::new();
    for part in parts(ty) {
        inner.push(match part {
            Part::Type(ty) => type_part(ty, generics),
            Part::Name(name) => named_part(name, generics),
            Part::Const => const_part(),
        });
    }
    quote!(__api::Part(#role, &[#(#inner),*]))
}

/// The `N` of `Buffer<N>`, which may name a type or a constant.
fn named_part(name: &Ident, generics: &Generics) -> TokenStream {
    if generics.const_params().any(|parameter| parameter.ident == *name) {
        return const_part();
    }
    if generics.type_params().any(|parameter| parameter.ident == *name) {
        let role = role_of(quote!(#name));
        return quote!(__api::Part(#role, &[]));
    }
    // The inner `use` hides the outer one only if it imports a type.
    let mut name = name.clone();
    name.set_span(generated_at(name.span()));
    let role = role_of(quote!(__Named));
    quote!(__api::Part({ use __api::Constant as __Named; { use #name as __Named; #role } }, &[]))
}

fn const_part() -> TokenStream {
    quote!(__api::Part(__api::Role::Foreign(""), &[]))
}

fn role_of(ty: TokenStream) -> TokenStream {
    quote!((&&&&__api::Probe::<#ty>::NEW).role())
}
