//! The impl of `ApiError`: which row a value is, and what its fields hold.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::WherePredicate;
use syn::spanned::Spanned;

use super::{binding, impl_header, number, path};
use crate::model::{Field, Item, Kind, Variant};

pub(super) fn expand(item: &Item<'_>, bounds: &[WherePredicate]) -> TokenStream {
    let header = impl_header(item, quote!(__api::ApiError), bounds);
    let paths = item.variants.iter().map(|variant| path(item, variant));
    let rows = (0..item.variants.len()).map(number);
    let row = match item.variants.is_empty() {
        true => quote!(match *self {}),
        false => quote!(__api::Some(__TABLE.row(match self { #(#paths { .. } => #rows,)* }))),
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

fn fields<'a>(item: &'a Item<'a>) -> impl Iterator<Item = (&'a Variant<'a>, usize, &'a Field<'a>)> {
    item.variants.iter().flat_map(|variant| {
        variant.fields.iter().enumerate().map(move |(slot, field)| (variant, slot, field))
    })
}

/// Errors in generated code point at the user's, while lints know that it is generated.
fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// One match for each slot: a match on the pair of variant and slot is slower to compile.
fn params(item: &Item<'_>) -> Option<TokenStream> {
    let mut by_slot: Vec<Vec<TokenStream>> = Vec::new();
    for (variant, slot, field) in fields(item).filter(|(_, _, field)| field.is_read()) {
        let (pattern, value) = binding(item, variant, field);
        let param = match (field.plain, &field.number_demand) {
            (Some(_), _) => quote!(__api::ToParam::to_param(#value)),
            (None, demand) => {
                let check = demand.as_ref().map(|message| number_check(message, field, &value));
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

/// A trait of its own lets the compiler's error name the locale, the file and the line.
fn number_check(message: &str, field: &Field<'_>, value: &syn::Ident) -> TokenStream {
    let message = message.replace('{', "{{").replace('}', "}}");
    let call = quote_spanned!(at(field.ty.span())=> __check(#value););
    quote! {
        #[diagnostic::on_unimplemented(
            message = #message,
            label = "`{Self}` is not a number",
            note = "use a number type, or implement `error_runtime::Number` for this one",
        )]
        trait __IsNumber {}
        #[diagnostic::do_not_recommend]
        impl<__T: __api::Numeric> __IsNumber for __T {}
        fn __check<__T: __IsNumber>(_: &__T) {}
        #call
    }
}

fn delegate(item: &Item<'_>) -> Option<TokenStream> {
    let arms = fields(item).filter_map(|(variant, _, field)| {
        let (pattern, value) = binding(item, variant, field);
        let next = match (&variant.kind, &variant.attrs.with) {
            (Kind::Transparent, _) => quote_spanned!(at(field.ty.span())=> __api::Next::Inner(__api::Transparent::subject(#value))),
            (Kind::With, Some(function)) => quote_spanned!(at(function.span())=> __api::Next::Mapped(#function(#value))),
            _ => return None,
        };
        Some(quote!(#pattern => #next,))
    });
    let arms: Vec<TokenStream> = arms.collect();
    let rest = (arms.len() < item.variants.len()).then(|| quote!(_ => __api::Next::Internal,));
    (!arms.is_empty())
        .then(|| quote!(fn __next(&self) -> __api::Next<'_> { match self { #(#arms)* #rest } }))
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
            fn __hold<'__a>(&'__a self, __held: &mut __api::Held<'__a>) {
                use __api::Otherwise as _;
                #(#steps)*
            }
        }
    })
}
