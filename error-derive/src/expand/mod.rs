//! Writes the impls. They reach everything through `__api`, the runtime's hidden module.

mod api_error;
mod describe;
mod table;
mod upstream;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Ident, WherePredicate, parse_quote};

use crate::field_type::{element, is_generic, names};
use crate::messages::Messages;
use crate::model::{Field, Item, Kind, Variant};

pub(crate) fn expand(item: &Item<'_>, messages: &Messages) -> TokenStream {
    let bounds = bounds(item);
    let parts = [
        table::expand(item, messages),
        api_error::expand(item, &bounds),
        describe::expand(item, &bounds),
        upstream::expand(item),
        responses(item),
    ];
    scoped(item, messages, parts.into_iter().collect())
}

/// Impls that only satisfy the type checker, for a build that has already failed.
pub(crate) fn stand_in(item: &Item<'_>, messages: &Messages) -> TokenStream {
    let api_error = impl_header(item, quote!(__api::ApiError), &[parse_quote!(Self: __api::Debug)]);
    let describe = impl_header(item, quote!(__api::Describe), &[]);
    let (upstream, responses) = (upstream::stand_in(item), responses(item));
    let body = quote! {
        #api_error {
            fn status(&self) -> __api::StatusCode { ::core::unreachable!() }
            fn code(&self) -> __api::Code { ::core::unreachable!() }
        }
        #describe {}
        #upstream
        #responses
    };
    scoped(item, messages, body)
}

fn scoped(item: &Item<'_>, messages: &Messages, body: TokenStream) -> TokenStream {
    let krate = item.attrs.krate.clone().unwrap_or_else(|| parse_quote!(::error_runtime));
    let tracking = &messages.tracking;
    // Only where it is needed, since an `allow` is an error under `forbid`.
    let allow = item
        .variants
        .iter()
        .any(|variant| variant.deprecation.is_some())
        .then(|| quote!(#[allow(deprecated)]));
    quote! {
        #allow
        const _: () = {
            use #krate::__private as __api;
            #tracking
            #body
        };
    }
}

fn impl_header(item: &Item<'_>, name: TokenStream, bounds: &[WherePredicate]) -> TokenStream {
    let mut generics = item.input.generics.clone();
    if !generics.params.is_empty() {
        generics.make_where_clause().predicates.extend(bounds.iter().cloned());
    }
    let (parameters, arguments, clause) = generics.split_for_impl();
    let ident = &item.input.ident;
    quote!(#[automatically_derived] impl #parameters #name for #ident #arguments #clause)
}

/// A type parameter gets a bound only where its value is rendered.
fn bounds(item: &Item<'_>) -> Vec<WherePredicate> {
    let mut bounds = vec![parse_quote!(Self: __api::Debug)];
    for variant in &item.variants {
        if variant.kind == Kind::Display && !item.input.generics.params.is_empty() {
            bounds.push(parse_quote!(Self: __api::Display));
        }
        for field in
            variant.fields.iter().filter(|field| is_generic(field.ty, &item.input.generics))
        {
            let (ty, element) = (field.ty, element(field.ty));
            match variant.kind {
                Kind::Transparent if !names_itself(item, field) => {
                    bounds.push(parse_quote!(#ty: __api::Transparent))
                }
                _ if field.if_not_a_number.is_some() => {
                    bounds.push(parse_quote!(#element: __api::Number))
                }
                _ if field.is_read() => bounds.push(parse_quote!(#element: __api::Display)),
                _ => {}
            }
        }
    }
    bounds
}

/// A bound on such a field would ask for the impl that it stands on.
fn names_itself(item: &Item<'_>, field: &Field<'_>) -> bool {
    names(field.ty, &|ident| *ident == item.input.ident)
}

fn responses(item: &Item<'_>) -> TokenStream {
    let frameworks = item.attrs.response.iter().flat_map(|list| &list.0);
    let (parameters, arguments, clause) = item.input.generics.split_for_impl();
    let (ident, predicates) =
        (&item.input.ident, clause.iter().flat_map(|clause| &clause.predicates));
    let signature = quote!([#parameters] [#ident #arguments] [#(#predicates,)*]);
    let impls = frameworks.filter(|name| *name == "axum_0_8" || *name == "actix_web_4");
    impls.map(|name| quote_spanned!(name.span()=> __api::#name! { #signature })).collect()
}

/// Errors in generated code point at the user's, while lints know that it is generated.
fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The path that makes or matches a variant.
fn path(item: &Item<'_>, variant: &Variant<'_>) -> TokenStream {
    let ident = variant.ident;
    if item.is_enum() { quote!(Self::#ident) } else { quote!(Self) }
}

/// A pattern that binds one field, and the name that it binds.
fn binding(item: &Item<'_>, variant: &Variant<'_>, field: &Field<'_>) -> (TokenStream, Ident) {
    let (path, member) = (path(item, variant), &field.member);
    let value = Ident::new("__field", Span::call_site().located_at(field.span()));
    (quote!(#path { #member: #value, .. }), value)
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
