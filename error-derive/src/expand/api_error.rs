//! The impl of `ApiError`: which row a value is, and what its fields hold.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::WherePredicate;
use syn::spanned::Spanned;

use super::{at, binding, impl_header, number, path};
use crate::field_type::stands_alone;
use crate::model::{Field, Item, Kind, Variant};

pub(super) fn expand(item: &Item<'_>, bounds: &[WherePredicate]) -> TokenStream {
    let header = impl_header(item, quote!(__api::ApiError), bounds);
    let patterns = item.variants.iter().map(|variant| row_pattern(item, variant));
    let rows = (0..item.variants.len()).map(number);
    let row = match item.variants.is_empty() {
        true => quote!(match *self {}),
        false => quote!(__api::Some(__TABLE.row(match self { #(#patterns => #rows,)* }))),
    };
    let display = match item.variants.iter().find(|variant| variant.kind == Kind::Display) {
        Some(variant) => {
            let this = quote!(self);
            quote_spanned!(variant.ident.span()=> __api::display(#this))
        }
        None => quote!({
            use __api::Otherwise as _;
            __api::Is(self).display()
        }),
    };
    let (params, delegate, held) = (params(item), delegate(item), held(item));
    quote! {
        #header {
            fn status(&self) -> __api::StatusCode { __api::status_of(self) }
            fn code(&self) -> __api::Code { __api::code_of(self) }
            fn as_error(&self) -> __api::Option<&dyn __api::Error> {
                use __api::Otherwise as _;
                __api::Is(self).error()
            }
            #[inline]
            fn __erased(&self) -> __api::Option<&dyn __api::ApiError> { __api::Some(self) }
            #[inline]
            fn __row(&self) -> __api::Option<__api::Row> { #row }
            fn __display(&self) -> __api::Option<&dyn __api::Display> { #display }
            #params
            #delegate
            #held
        }
    }
}

/// A field that no message uses still reaches the log by `Debug`, which the dead-code lint does not
/// count. Binding it here does count.
fn row_pattern(item: &Item<'_>, variant: &Variant<'_>) -> TokenStream {
    let path = path(item, variant);
    let unread = variant.fields.iter().filter(|field| field.plain.is_some() && !field.is_read());
    let bindings = unread.enumerate().map(|(index, field)| {
        let (member, name) = (&field.member, format_ident!("__unread{index}"));
        quote!(#member: #name,)
    });
    quote!(#path { #(#bindings)* .. })
}

fn fields<'a>(item: &'a Item<'a>) -> impl Iterator<Item = (&'a Variant<'a>, usize, &'a Field<'a>)> {
    item.variants.iter().flat_map(|variant| {
        variant.fields.iter().enumerate().map(move |(slot, field)| (variant, slot, field))
    })
}

/// One match for each slot: a match on the pair of variant and slot is slower to compile.
fn params(item: &Item<'_>) -> Option<TokenStream> {
    let mut by_slot: Vec<Vec<TokenStream>> = Vec::new();
    for (variant, slot, field) in fields(item).filter(|(_, _, field)| field.is_read()) {
        let (pattern, value) = binding(item, variant, field);
        let param = match (field.plain, &field.if_not_a_number) {
            (Some(_), _) => quote!(__api::ToParam::to_param(#value)),
            (None, demand) => {
                let check =
                    demand.as_ref().map(|message| number_check(item, message, field, &value));
                let convert = quote_spanned!(at(field.ty.span())=> (&&&&__api::Probe::of(#value)).param(#value));
                quote!({ use __api::conversions::*; #check #convert })
            }
        };
        by_slot.resize_with(by_slot.len().max(slot + 1), Vec::new);
        by_slot[slot].push(quote!(#pattern => #param,));
    }
    let slots =
        by_slot.iter().enumerate().filter(|(_, arms)| !arms.is_empty()).map(|(slot, arms)| {
            let (slot, rest) = (
                number(slot),
                (arms.len() < item.variants.len()).then(|| quote!(_ => __api::Param::None,)),
            );
            quote!(#slot => match self { #(#arms)* #rest },)
        });
    (!by_slot.is_empty()).then(|| {
        quote! {
            fn __param(&self, __slot: u8) -> __api::Param<'_> {
                match __slot { #(#slots)* _ => __api::Param::None }
            }
        }
    })
}

/// A constant's error can name the locale, the file and the line, but it sees no generics.
///
/// A trait with its own `#[diagnostic]` would not compile under `no_implicit_prelude`.
fn number_check(
    item: &Item<'_>,
    message: &str,
    field: &Field<'_>,
    value: &syn::Ident,
) -> TokenStream {
    let (ty, span) = (field.ty, at(field.ty.span()));
    if !stands_alone(ty, &item.input.generics) {
        return quote_spanned!(span=> __api::counted(#value););
    }
    let message = format!(
        "{message}\n   = help: use a number type, or implement `error_runtime::Number` for this one"
    );
    quote_spanned! {span=>
        const _: () = ::core::assert!(__api::Probe::<#ty>::IS_NUMBER, "{}", #message);
    }
}

fn delegate(item: &Item<'_>) -> Option<TokenStream> {
    let arms = fields(item).filter_map(|(variant, _, field)| {
        let (pattern, value) = binding(item, variant, field);
        let next = match (&variant.kind, &variant.attrs.with) {
            (Kind::Transparent, _) => quote_spanned!(at(field.ty.span())=> __api::Delegate::Inner(__api::Transparent::subject(#value))),
            (Kind::With, Some(function)) => quote_spanned!(at(function.span())=> __api::Delegate::Mapped(#function(#value))),
            _ => return None,
        };
        Some(quote!(#pattern => #next,))
    });
    let arms: Vec<TokenStream> = arms.collect();
    let rest = (arms.len() < item.variants.len()).then(|| quote!(_ => __api::Delegate::Internal,));
    (!arms.is_empty())
        .then(|| quote!(fn __next(&self) -> __api::Delegate<'_> { match self { #(#arms)* #rest } }))
}

/// The other errors that a value holds, whose secrets its `Display` may repeat.
fn held(item: &Item<'_>) -> Option<TokenStream> {
    let steps =
        fields(item).filter(|(_, _, field)| field.plain.is_none()).map(|(variant, _, field)| {
            let (pattern, value) = binding(item, variant, field);
            let step = match field.is_source && field.attrs.sensitive.is_present() {
                true => quote!({ let _ = #value; __held.has_secret_source = true; }),
                false => quote!(__api::Is(#value).hold(__held)),
            };
            let rest = (item.variants.len() > 1).then(|| quote!(_ => {}));
            quote!(match self { #pattern => #step, #rest })
        });
    let steps: Vec<TokenStream> = steps.collect();
    (!steps.is_empty()).then(|| {
        quote! {
            fn __hold<'__a>(&'__a self, __held: &mut __api::NestedErrors<'__a>) {
                use __api::Otherwise as _;
                #(#steps)*
            }
        }
    })
}
