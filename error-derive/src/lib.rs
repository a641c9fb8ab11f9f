//! The macros of `error-runtime`. Depend on that crate, which documents and re-exports them.
//!
//! An item passes through one module a stage: `attr` reads the attributes, `model` settles defaults,
//! `validate` refuses contradictions, `messages` checks the locales, and `expand` writes the code.
//! `draft` proposes a missing message, and `facts` hands it to `cargo api-error sync`.

mod attr;
mod case;
mod draft;
mod errors;
mod expand;
mod facts;
mod field_type;
mod inherited;
mod messages;
mod model;
mod project;
mod validate;
mod values;
mod wording;

use std::path::Path;

use proc_macro::TokenStream;

use crate::errors::Errors;

/// Implements `ApiError` and `Describe`, and checks the type's messages in every locale.
#[proc_macro_derive(ApiError, attributes(api_error))]
pub fn derive_api_error(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    let mut errors = Errors::new(&input.ident);
    let item = model::Item::new(&input, &mut errors);
    validate::validate(&item, &mut errors);
    check_and_expand(item, errors).into()
}

/// Implements `ApiValue`, and checks the type's words in every locale.
#[proc_macro_derive(ApiValue, attributes(api_value))]
pub fn derive_api_value(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    let mut errors = Errors::new(&input.ident);
    let item = values::item(&input, &mut errors);
    check_and_expand(item, errors).into()
}

fn check_and_expand(mut item: model::Item<'_>, mut errors: Errors) -> proc_macro2::TokenStream {
    if let Some(folder) = facts::folder() {
        return expand_for_sync(item, &folder, errors);
    }
    let messages = messages::compile(&mut item, &mut errors);
    if errors.count() == 0 {
        validate::decoded_fields(&item, &mut errors);
    }
    if errors.count() == 0 {
        return expand::expand(&item, &messages);
    }
    // A stand-in impl keeps one mistake from causing an error at every use of the type.
    let mut output = errors.into_tokens();
    output.extend(expand::stand_in(&item, &messages));
    output
}

/// The tool reports the locales' faults itself, so that crates which depend on this one get their turn.
fn expand_for_sync(
    mut item: model::Item<'_>,
    folder: &Path,
    mut errors: Errors,
) -> proc_macro2::TokenStream {
    let mut output = facts::write(&item, folder, &mut errors);
    let mut locale_errors = Errors::new(&item.input.ident);
    let messages = messages::compile(&mut item, &mut locale_errors);

    if errors.count() + locale_errors.count() == 0 {
        output.extend(expand::expand(&item, &messages));
    } else {
        output.extend(errors.into_tokens());
        output.extend(expand::stand_in(&item, &messages));
    }
    output
}

/// The table behind `error_runtime::wording!`.
#[doc(hidden)]
#[proc_macro]
pub fn wording_table(input: TokenStream) -> TokenStream {
    let folder = syn::parse_macro_input!(input as Option<syn::LitStr>);
    wording::expand(folder).into()
}
