//! The static that holds a type's variants and messages.

use error_locale::packed::variants::{self, VariantSpec};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::extras::DistinctExtras;
use crate::attr::value::LOG_LEVELS;
use crate::field_type::parts;
use crate::messages::Messages;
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
    let (columns, source, bytes) = packed.parts();
    let bytes = bytes.map(Literal::byte_string);
    let name = item.input.ident.unraw().to_string();
    let folder = &messages.folder;
    let is_enum = item.is_enum();
    let is_builtin = item.attrs.__builtin.is_present();
    let wraps_generic_type = item.variants.iter().any(wraps_generic_type);
    quote! {
        static __TABLE: __api::Table = __api::Table {
            name: #name,
            module: ::core::module_path!(),
            folder: #folder,
            is_enum: #is_enum,
            is_builtin: #is_builtin,
            wraps_generic_type: #wraps_generic_type,
            variants: __api::Variants::new(#records, #text),
            messages: __api::Messages::from_parts(#columns, #source, [#(#bytes),*]),
            extras: #extras,
        };
    }
}

fn wraps_generic_type(variant: &Variant<'_>) -> bool {
    variant.kind == Kind::Transparent
        && variant.fields.iter().any(|field| !parts(field.ty).is_empty())
}

fn spec<'a>(variant: &'a Variant<'_>, title: u32, extras: u32) -> VariantSpec<'a> {
    let key = match &variant.kind {
        Kind::Keyed(key) => key.as_str(),
        _ => "",
    };
    let mut fields = Vec::new();
    for field in &variant.fields {
        let is_sensitive = field.attrs.sensitive.is_present();
        fields.push(variants::Field { name: &field.name, is_param: field.is_param, is_sensitive });
    }
    VariantSpec {
        name: &variant.name,
        key,
        code: &variant.code.text,
        status: variant.status.unwrap_or(500),
        flags: flags(variant),
        log: packed_log_level(variant),
        title,
        extras,
        fields,
    }
}

fn flags(variant: &Variant<'_>) -> u8 {
    let mut flags = match variant.kind {
        Kind::Keyed(_) if variant.attrs.key.is_some() => variants::KEYED,
        Kind::Keyed(_) => variants::KEYED | variants::DEFAULT_KEY,
        Kind::Untranslated => 0,
        Kind::Display => variants::DISPLAY,
        Kind::Transparent | Kind::Internal | Kind::With => variants::DELEGATES,
    };
    if variant.forwards_display {
        flags |= variants::FORWARDS_DISPLAY;
    }
    if variant.code.is_integer {
        flags |= variants::INTEGER_CODE;
    }
    if variant.attrs.shared_code.is_present() {
        flags |= variants::SHARED_CODE;
    }
    if variant.fields.iter().any(|field| field.attrs.sensitive.is_present()) {
        flags |= variants::SENSITIVE;
    }
    flags
}

/// See [`VariantSpec::log`].
fn packed_log_level(variant: &Variant<'_>) -> u8 {
    let level = variant.log_level.as_deref();
    match LOG_LEVELS.iter().position(|known| Some(*known) == level) {
        Some(index) => index as u8 + 1,
        None => 0,
    }
}
