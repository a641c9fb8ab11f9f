//! Small pieces of code that several impls need.

use error_locale::packed::Messages;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, WherePredicate};

use crate::model::{Field, Item, Variant};

/// `impl<…> Trait for Type<…> where …`. Only a generic type gets the bounds.
pub(super) fn impl_header(
    item: &Item<'_>,
    name: TokenStream,
    bounds: &[WherePredicate],
) -> TokenStream {
    let mut generics = item.input.generics.clone();
    if !generics.params.is_empty() {
        generics.make_where_clause().predicates.extend(bounds.iter().cloned());
    }
    let (parameters, arguments, clause) = generics.split_for_impl();
    let ident = &item.input.ident;
    quote!(#[automatically_derived] impl #parameters #name for #ident #arguments #clause)
}

/// Errors in generated code point at the user's, while lints know that it is generated.
pub(super) fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The path that makes or matches a variant.
pub(super) fn variant_path(item: &Item<'_>, variant: &Variant<'_>) -> TokenStream {
    let ident = variant.ident;
    if item.is_enum() { quote!(Self::#ident) } else { quote!(Self) }
}

/// A pattern that binds one field, and the name that it binds.
pub(super) fn bind_field(
    item: &Item<'_>,
    variant: &Variant<'_>,
    field: &Field<'_>,
) -> (TokenStream, Ident) {
    let path = variant_path(item, variant);
    let member = &field.member;
    let value = Ident::new("__field", generated_at(field.span()));
    (quote!(#path { #member: #value, .. }), value)
}

/// What stands before a field's probe. With fewer `&`, only its `Display` is in reach.
pub(super) fn conversion_ranks(field: &Field<'_>) -> TokenStream {
    let span = generated_at(field.ty.span());
    if field.attrs.text.is_present() {
        quote_spanned!(span=> &&)
    } else {
        quote_spanned!(span=> &&&&&&)
    }
}

/// A constant expression that gives the same messages.
pub(crate) fn packed_messages(messages: &Messages) -> TokenStream {
    let (columns, source, bytes) = messages.parts();
    let bytes = bytes.map(Literal::byte_string);
    quote!(__api::Messages::from_parts(#columns, #source, [#(#bytes),*]))
}

/// A number that takes its type from where it stands.
pub(super) fn unsuffixed(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
