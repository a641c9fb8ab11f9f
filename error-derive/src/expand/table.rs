//! The static that holds a type's variants and messages.

use error_locale::packed::variants::{self, VariantSpec};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::extras::DistinctExtras;
use super::like;
use super::tokens::packed_messages;
use crate::attr::value::LOG_LEVELS;
use crate::field_type::parts;
use crate::inherited::Inherited;
use crate::messages::{Messages, TermUse};
use crate::model::{Item, Kind, Variant};

pub(super) fn expand(item: &Item<'_>, messages: &Messages) -> TokenStream {
    let Some(packed) = &messages.packed else { return TokenStream::new() };
    let mut extras = DistinctExtras::default();
    let mut specs = Vec::new();
    for (variant, title) in item.variants.iter().zip(&messages.titles) {
        specs.push(spec(variant, *title, extras.add(variant)));
    }
    let (records, text) = variants::pack(&specs);
    let records = Literal::byte_string(&records);
    let packed = packed_messages(packed);
    let name = item.input.ident.unraw().to_string();
    let Messages { folder_id, functions, .. } = messages;
    let terms = messages.terms.iter().map(|(id, TermUse { fingerprints, rows })| {
    quote!(__api::TermUse { id: #id, fingerprints: &[#(#fingerprints),*], rows: &[#(#rows),*] })
});
    let is_enum = item.is_enum();
    let is_builtin = item.attrs.__builtin.is_present();
    let wraps_generic_type = item.variants.iter().any(wraps_generic_type);
    let likes = like::likes(item, &mut extras);
    let declared = like::declared_table(item);
    let mut tables = quote! {
        static #declared: __api::Table = __api::Table {
            name: #name,
            module: ::core::module_path!(),
            folder_id: #folder_id,
            is_enum: #is_enum,
            is_builtin: #is_builtin,
            wraps_generic_type: #wraps_generic_type,
            variants: __api::Variants::new(#records, #text),
            messages: #packed,
            functions: &[#(#functions),*],
            terms: &[#(#terms),*],
            extras: #extras,
            likes: #likes,
        };
    };
    if item.has_likes() {
        tables.extend(quote! {
            static __TABLE: __api::LazyLock<__api::Table> =
                __api::LazyLock::new(|| #declared.with_likes_merged());
        });
    }
    tables
}

fn wraps_generic_type(variant: &Variant<'_>) -> bool {
    matches!(variant.source(), Some(field) if !parts(field.ty).is_empty())
}

fn spec<'a>(variant: &'a Variant<'_>, title: u32, extras: u32) -> VariantSpec<'a> {
    let key = match variant.text() {
        Kind::Keyed(key) => key.as_str(),
        _ => "",
    };
    let mut fields = Vec::new();
    for field in &variant.fields {
        let is_sensitive = field.attrs.sensitive.is_present();
        fields.push(variants::Field { name: &field.name, is_param: field.is_param, is_sensitive });
    }
    // Zero leaves the status to the error that the variant is `like`.
    let no_status = if variant.like.is_some() { 0 } else { 500 };
    VariantSpec {
        name: &variant.name,
        key,
        code: &variant.code.text,
        status: variant.status.unwrap_or(no_status),
        flags: flags(variant),
        log: packed_log_level(&variant.inherited),
        title,
        extras,
        fields,
    }
}

fn flags(variant: &Variant<'_>) -> u8 {
    let mut flags = match variant.text() {
        Kind::Keyed(_) if variant.claims_key => variants::KEYED | variants::DEFAULT_KEY,
        Kind::Keyed(_) => variants::KEYED,
        Kind::Display => variants::DISPLAY,
        Kind::Untranslated | Kind::Transparent | Kind::Internal | Kind::Foreign | Kind::With => 0,
    };
    if variant.kind.delegates() {
        flags |= variants::DELEGATES;
    }
    if variant.forwards_display {
        flags |= variants::FORWARDS_DISPLAY;
    }
    if variant.code.is_integer {
        flags |= variants::INTEGER_CODE;
    }
    if variant.has_shared_code {
        flags |= variants::SHARED_CODE;
    }
    if variant.fields.iter().any(|field| field.attrs.sensitive.is_present()) {
        flags |= variants::SENSITIVE;
    }
    flags
}

/// See [`VariantSpec::log`].
pub(super) fn packed_log_level(inherited: &Inherited) -> u8 {
    let level = inherited.log_level.as_deref();
    match LOG_LEVELS.iter().position(|known| Some(*known) == level) {
        Some(index) => index as u8 + 1,
        None => 0,
    }
}
