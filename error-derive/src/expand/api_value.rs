//! The impls of `#[derive(ApiValue)]`: from a variant to its row, and back from its name.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{impl_header, unsuffixed};
use crate::model::Item;

pub(super) fn expand(item: &Item<'_>) -> TokenStream {
    let idents: Vec<_> = item.variants.iter().map(|variant| variant.ident).collect();
    let rows: Vec<_> = (0..idents.len()).map(unsuffixed).collect();
    impls(
        item,
        &quote!(__api::ParamType::of_names(&__TABLE)),
        &quote!(__api::Param::Value(__TABLE.row(match self { #(Self::#idents => #rows,)* }))),
        &quote!(match __json.row_in(&__TABLE)? { #(#rows => __api::Some(Self::#idents),)* _ => __api::None }),
    )
}

pub(super) fn stand_in(item: &Item<'_>) -> TokenStream {
    impls(
        item,
        &quote!(__api::ParamType::STRING),
        &quote!(__api::Param::None),
        &quote!(__api::None),
    )
}

fn impls(
    item: &Item<'_>,
    param_type: &TokenStream,
    param: &TokenStream,
    value: &TokenStream,
) -> TokenStream {
    let [api_value, to_param, from_param] = [quote!(ApiValue), quote!(ToParam), quote!(FromParam)]
        .map(|name| impl_header(item, quote!(__api::#name), &[]));
    quote! {
        #api_value {}

        #to_param {
            const TYPE: __api::ParamType = #param_type;

            fn to_param(&self) -> __api::Param<'_> { #param }
        }

        #from_param {
            fn from_param(__json: __api::ParamJson<'_>) -> __api::Option<Self> { #value }
        }
    }
}
