//! Writes the impls. They reach everything through `__api`, the runtime's hidden module.

mod api_error;
mod api_value;
mod arms;
mod bounds;
mod decode;
mod describe;
mod extras;
mod like;
mod register;
mod response;
mod secrets;
mod table;
pub(crate) mod tokens;
mod type_checks;
mod upstream;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse_quote;

use self::tokens::impl_header;
use crate::messages::Messages;
use crate::model::Item;

pub(crate) fn expand(item: &Item<'_>, messages: &Messages) -> TokenStream {
    let mut body = table::expand(item, messages);
    if !item.attrs.__builtin.is_present() {
        body.extend(register::expand(item, messages));
        body.extend(register::claim_default_keys(item, messages));
    }
    if item.is_value {
        body.extend(api_value::expand(item));
        return in_anonymous_const(item, messages, body);
    }
    let bounds = bounds::for_api_error(item);
    body.extend(like::row_method(item));
    body.extend(like::checks(item));
    body.extend(api_error::expand(item, &bounds));
    body.extend(type_checks::expand(item));
    body.extend(describe::expand(item, &bounds));
    body.extend(decode::expand(item, &bounds));
    body.extend(upstream::expand(item));
    body.extend(response::expand(item));
    in_anonymous_const(item, messages, body)
}

/// Impls that only satisfy the type checker, for a build that has already failed.
pub(crate) fn stand_in(item: &Item<'_>, messages: &Messages) -> TokenStream {
    if item.is_value {
        return in_anonymous_const(item, messages, api_value::stand_in(item));
    }
    let api_error = impl_header(item, quote!(__api::ApiError), &[parse_quote!(Self: __api::Debug)]);
    let describe = impl_header(item, quote!(__api::Describe), &[]);
    let mut body = quote! {
        #api_error {
            fn status(&self) -> __api::StatusCode { ::core::unreachable!() }
            fn code(&self) -> __api::Code { ::core::unreachable!() }
        }
        #describe {}
    };
    body.extend(type_checks::expand(item));
    body.extend(decode::stand_in(item));
    body.extend(like::stand_in(item));
    body.extend(upstream::stand_in(item));
    body.extend(response::expand(item));
    in_anonymous_const(item, messages, body)
}

/// Keeps `__api` and the table out of the user's module.
fn in_anonymous_const(item: &Item<'_>, messages: &Messages, body: TokenStream) -> TokenStream {
    let runtime = match &item.attrs.crate_ {
        Some(path) => quote!(#path),
        None => quote!(::error_runtime),
    };
    let tracking = &messages.tracking;
    let mut output = TokenStream::new();
    // It is added only where it is needed, since an `allow` is an error under `forbid`.
    if item.variants.iter().any(|variant| variant.deprecation.is_some()) {
        output.extend(quote!(#[allow(deprecated)]));
    }
    output.extend(quote! {
        const _: () = {
            use #runtime::__private as __api;
            #tracking
            #body
        };
    });
    output
}
