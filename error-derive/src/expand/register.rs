//! Makes a type known to every renderer, and keeps two types from taking one key by default.

use std::env;

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::tokens::generated_at;
use crate::messages::Messages;
use crate::model::{Item, Kind};

pub(super) fn expand(item: &Item<'_>, messages: &Messages) -> TokenStream {
    let ident = &item.input.ident;
    let is_own = messages.is_own;
    // A generic type has no one instance to look for, but its languages and keys still count.
    let mut finder = quote!(__api::None);
    if item.input.generics.params.is_empty() && !item.is_value {
        // A value of a type with `decode` may be another service's failure.
        let is_recognized = is_own && !item.decodes();
        finder = quote!({
            use __api::Unfound as _;
            __api::Some(__api::Finder::new::<#ident>(
                #is_recognized,
                __api::Probe::<#ident>::IN_CAUSE,
                __api::Probe::<#ident>::IN_ANYHOW,
            ))
        });
    }
    let wording = &messages.wording;
    quote! {
        __api::submit!(__api::Registration {
            table: || &__TABLE,
            is_own: #is_own,
            is_test: ::core::cfg!(test),
            finder: #finder,
        });
        #wording
    }
}

/// One derive cannot see another, but the compiler refuses two exported macros of one name, and
/// shows both. Tests often repeat a name, and share no catalog.
pub(super) fn claim_default_keys(item: &Item<'_>, messages: &Messages) -> TokenStream {
    let crate_name = env::var("CARGO_CRATE_NAME").unwrap_or_default();
    let folder = identifier_part(&format!("{crate_name}/{}", messages.folder));
    let mut claims = TokenStream::new();
    for variant in &item.variants {
        let Kind::Keyed(key) = variant.text() else { continue };
        if !variant.claims_key {
            continue;
        }
        // A hyphen is what most keys have, so it is the underscore that is spelt out.
        let key = identifier_part(&key.replace('_', "_U_"));
        let name = format!("two_errors_have_the_key__{key}__in_{folder}__give_one_a_key_prefix");
        let span = generated_at(variant.ident.span());
        let name = Ident::new(&name, span);
        claims.extend(quote_spanned! {span=>
            #[cfg(not(test))]
            #[doc(hidden)]
            #[allow(non_local_definitions)]
            #[macro_export]
            macro_rules! #name { () => {}; }
        });
    }
    claims
}

fn identifier_part(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}
