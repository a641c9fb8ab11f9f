//! Has the compiler check what messages need of each field's type, which a derive cannot see.
//!
//! A constant's error can name the locale, the file and the line. A trait with its own
//! `#[diagnostic]` would not compile under `no_implicit_prelude`.

use error_locale::check::Need;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::tokens::generated_at;
use crate::field_type::{as_static, is_generic, is_plain, is_value_parameter};
use crate::model::{Field, Item};

/// The checks of the fields whose types a constant outside the item can name.
pub(super) fn expand(item: &Item<'_>) -> TokenStream {
    let mut constants = TokenStream::new();
    for field in item.fields().filter(|field| !field.needs.is_empty()) {
        let Some(ty) = as_static(field.ty, &item.input.generics) else { continue };
        let checks = checks(field, &ty, &|_| true);
        if !checks.is_empty() {
            constants.extend(quote_spanned! {generated_at(field.ty.span())=>
                const _: () = { use __api::probes::*; #checks };
            });
        }
    }
    constants
}

/// The checks of any other field, as statements for a method that has its `value`.
pub(super) fn in_method(item: &Item<'_>, field: &Field<'_>, value: &syn::Ident) -> TokenStream {
    let generics = &item.input.generics;
    if field.needs.is_empty() || as_static(field.ty, generics).is_some() {
        return TokenStream::new();
    }
    let span = generated_at(field.ty.span());
    let is_counted = |need: &Need| matches!(need, Need::Number | Need::Count);
    let mut steps = TokenStream::new();
    // A bound fails in `cargo check`, and a generic constant only once the method is compiled.
    let is_value = is_generic(field.ty, generics) && is_value_parameter(field.ty, generics);
    if !is_value && field.has_need(is_counted) {
        steps.extend(quote_spanned!(span=> __api::counted(#value);));
    }
    let checks = checks(field, &field.ty.to_token_stream(), &|need| is_value || !is_counted(need));
    steps.extend(quote_spanned!(span=> const { #checks };));
    steps
}

fn checks(field: &Field<'_>, ty: &TokenStream, is_wanted: &dyn Fn(&Need) -> bool) -> TokenStream {
    let span = generated_at(field.ty.span());
    let probe = quote!(__api::Probe::<#ty>);
    let known = quote!(#probe::PARAM_TYPE);
    let is_number = quote!((#probe::IS_NUMBER | #known.is_number()));
    let mut checks = TokenStream::new();
    for (need, fault) in field.needs.iter().filter(|(need, _)| is_wanted(need)) {
        let mut fault = fault.clone();
        let holds = match need {
            Need::Number => is_number.clone(),
            Need::Count => quote!(#is_number | #known.is_value()),
            Need::Instant => quote! {
                #probe::IS_SYSTEM_TIME | #probe::IS_INSTANT | #probe::IS_OPTION_OF_INSTANT
                    | #probe::IS_POINTER_TO_INSTANT | #probe::IS_OPTION_OF_POINTER | #probe::IS_POINTER_TO_OPTION
            },
            Need::NoNumber(_) => quote!(!#is_number),
            Need::NoDuration => quote!(!#known.is_duration()),
            Need::Code => quote!(!#is_number & #known.may_be_code()),
            Need::Names => quote!(#is_number | #known.is_matched()),
            Need::Key(_) | Need::Match(_) if is_plain(field.ty) => continue,
            Need::Key(key) | Need::Match(key) => {
                let is_default = matches!(need, Need::Key(_));
                checks.extend(quote_spanned! {span=>
                    if let __api::Some(__fault) = #known.lacks_key(#key, #is_default, #fault) {
                        ::core::panic!("{}", __fault.as_str())
                    }
                });
                continue;
            }
        };
        if matches!(need, Need::Number | Need::Count) {
            fault +=
                "\n   = help: use a number type, or implement `error_runtime::Number` for this one";
        }
        checks.extend(quote_spanned!(span=> ::core::assert!(#holds, "{}", #fault);));
    }
    checks
}
