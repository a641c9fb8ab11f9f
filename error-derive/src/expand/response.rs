//! The impls that `response(...)` asks for. The runtime's macros write them, so they follow its features.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::attr::value::{FRAMEWORKS, items};
use crate::model::Item;

pub(super) fn expand(item: &Item<'_>) -> TokenStream {
    let ident = &item.input.ident;
    let (parameters, arguments, clause) = item.input.generics.split_for_impl();
    let predicates = clause.iter().flat_map(|clause| &clause.predicates);
    let signature = quote!([#parameters] [#ident #arguments] [#(#predicates,)*]);
    let mut impls = TokenStream::new();
    for framework in items(&item.attrs.response) {
        // An unknown name is already reported.
        if FRAMEWORKS.iter().any(|known| framework == known) {
            let feature = framework.to_string().replacen(
                '_',
                "-",
                if framework == "actix_web_4" { 2 } else { 1 },
            );
            let lacking =
                format!("`response({framework})` needs the feature `{feature}` of error-runtime");
            impls.extend(quote_spanned!(framework.span()=> __api::responses::#framework! { #lacking #signature }));
        }
    }
    impls
}
