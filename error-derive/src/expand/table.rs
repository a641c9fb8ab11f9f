//! The static that holds a type's variants and messages.

use error_locale::json_text;
use error_locale::packed::variants::{self, VariantSpec};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::LitStr;
use syn::ext::IdentExt;

use crate::attr::Pair;
use crate::messages::Messages;
use crate::model::{Item, Kind, Variant};

pub(super) fn expand(item: &Item<'_>, messages: &Messages) -> TokenStream {
    let Some(packed) = &messages.packed else { return TokenStream::new() };
    let mut distinct_extras: Vec<Extras> = Vec::new();
    let specs = item.variants.iter().zip(&messages.titles).map(|(variant, title)| {
        let extras = Extras::of(variant).map(|extras| {
            distinct_extras.iter().rposition(|other| *other == extras).unwrap_or_else(|| {
                distinct_extras.push(extras);
                distinct_extras.len() - 1
            })
        });
        VariantSpec {
            title: *title,
            extras: extras.map_or(0, |index| index as u32 + 1),
            ..spec(variant)
        }
    });
    let (records, text) = variants::pack(&specs.collect::<Vec<_>>());
    let records = Literal::byte_string(&records);
    let (columns, source, parts) = packed.parts();
    let parts = parts.map(Literal::byte_string);
    let extras = distinct_extras.iter().map(Extras::tokens);
    let name = item.input.ident.unraw().to_string();
    let (is_enum, is_builtin, folder) =
        (item.is_enum(), item.attrs.builtin.is_present(), &messages.folder);
    quote! {
        static __TABLE: __api::Table = __api::Table {
            name: #name,
            module: ::core::module_path!(),
            folder: #folder,
            is_enum: #is_enum,
            is_builtin: #is_builtin,
            variants: __api::Variants::new(#records, #text),
            messages: __api::Messages::from_parts(#columns, #source, [#(#parts),*]),
            extras: &[#(#extras),*],
        };
    }
}

fn spec<'a>(variant: &'a Variant<'_>) -> VariantSpec<'a> {
    let key = if let Kind::Keyed(key) = &variant.kind { key.as_str() } else { "" };
    let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
    let fields: Vec<variants::Field<'_>> = variant
        .fields
        .iter()
        .map(|field| variants::Field {
            name: &field.name,
            is_param: field.is_param,
            is_sensitive: field.attrs.sensitive.is_present(),
        })
        .collect();
    let flags = flag(variant.code.is_integer, variants::INTEGER_CODE)
        | flag(variant.attrs.shared_code.is_present(), variants::SHARED_CODE)
        | flag(variant.kind == Kind::Display, variants::DISPLAY)
        | flag(!key.is_empty(), variants::KEYED)
        | flag(!key.is_empty() && variant.attrs.key.is_none(), variants::DEFAULT_KEY)
        | flag(variant.kind.delegates(), variants::DELEGATES)
        | flag(fields.iter().any(|field| field.is_sensitive), variants::SENSITIVE);
    let status = variant.status.unwrap_or(500);
    VariantSpec {
        name: &variant.name,
        key,
        code: &variant.code.text,
        status,
        flags,
        log: variant.log,
        fields,
        ..VariantSpec::default()
    }
}

/// What few variants have, and an enum's variants often share.
#[derive(Default, PartialEq)]
struct Extras {
    link: Option<String>,
    pointer: Option<String>,
    parameter: Option<String>,
    meta: Vec<(String, String)>,
    headers: Vec<(String, String)>,
    field_headers: Vec<(String, u8)>,
}

impl Extras {
    fn of(variant: &Variant<'_>) -> Option<Self> {
        let attrs = &variant.attrs;
        let headers = attrs.header.iter().flat_map(|list| &list.0);
        let field_headers = variant.fields.iter().zip(0..=u8::MAX);
        let extras = Self {
            link: variant.link.clone(),
            pointer: attrs.pointer.as_ref().map(LitStr::value),
            parameter: attrs.parameter.as_ref().map(LitStr::value),
            meta: variant.meta.iter().map(|pair| (pair.name.clone(), json(pair))).collect(),
            headers: headers.map(|pair| (pair.name.to_lowercase(), pair.value.clone())).collect(),
            field_headers: field_headers
                .filter_map(|(field, slot)| {
                    Some((field.attrs.header.as_ref()?.value().to_lowercase(), slot))
                })
                .collect(),
        };
        (extras != Self::default() && !variant.kind.delegates()).then_some(extras)
    }

    fn tokens(&self) -> TokenStream {
        let [link, pointer, parameter] =
            [&self.link, &self.pointer, &self.parameter].map(|text| match text {
                Some(text) => quote!(__api::Some(#text)),
                None => quote!(__api::None),
            });
        let [meta, headers] = [&self.meta, &self.headers]
            .map(|pairs| pairs.iter().map(|(name, value)| quote!((#name, #value))));
        let field_headers = self.field_headers.iter().map(|(name, slot)| quote!((#name, #slot)));
        quote! {
            __api::Extras {
                link: #link,
                pointer: #pointer,
                parameter: #parameter,
                meta: &[#(#meta),*],
                headers: &[#(#headers),*],
                field_headers: &[#(#field_headers),*],
            }
        }
    }
}

fn json(pair: &Pair) -> String {
    if !pair.is_string {
        return pair.value.clone();
    }
    let mut escaped = Vec::new();
    json_text::escape(&pair.value, &mut escaped);
    format!("\"{}\"", String::from_utf8_lossy(&escaped))
}
