//! What few variants have, and an enum's variants often share: links, `meta` and headers.

use error_locale::json_text;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::attr::value::Pair;
use crate::inherited::Inherited;
use crate::model::{Kind, Variant};

/// The extras of a type's variants, each stored once.
#[derive(Default)]
pub(super) struct DistinctExtras(Vec<Extras>);

impl DistinctExtras {
    /// Returns one more than the index of the variant's extras, or zero if it has none.
    pub(super) fn add(&mut self, variant: &Variant<'_>) -> u32 {
        self.store(Extras::of(variant))
    }

    /// As [`Self::add`], for what an enum gives its variants.
    pub(super) fn add_defaults(&mut self, defaults: &Inherited) -> u32 {
        self.store(Extras::inherited(defaults))
    }

    fn store(&mut self, extras: Extras) -> u32 {
        if extras == Extras::default() {
            return 0;
        }
        if let Some(index) = self.0.iter().rposition(|stored| *stored == extras) {
            return index as u32 + 1;
        }
        self.0.push(extras);
        self.0.len() as u32
    }
}

impl ToTokens for DistinctExtras {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let extras = self.0.iter().map(Extras::expand);
        tokens.extend(quote!(&[#(#extras),*]));
    }
}

#[derive(Default, PartialEq)]
struct Extras {
    link: Option<String>,
    pointer: Option<String>,
    parameter: Option<String>,
    /// Names, with their values as JSON.
    meta: Vec<(String, String)>,
    headers: Vec<(String, String)>,
    /// Names, with the slots of the fields that hold their values.
    field_headers: Vec<(String, u8)>,
    meta_slots: Vec<u8>,
    log_slots: Vec<u8>,
    grpc: Option<u8>,
    /// The slot of the field that is rendered, where the others are context.
    source_slot: Option<u8>,
    is_foreign: bool,
}

impl Extras {
    fn inherited(inherited: &Inherited) -> Self {
        let mut extras =
            Self { link: inherited.link.clone(), grpc: inherited.grpc, ..Self::default() };
        for pair in &inherited.meta {
            extras.meta.push((pair.name.clone(), json_value(pair)));
        }
        for header in &inherited.headers {
            extras.headers.push((header.name.clone(), header.value.clone()));
        }
        extras
    }

    fn of(variant: &Variant<'_>) -> Self {
        let attrs = &variant.attrs;
        let mut extras = Self {
            pointer: attrs.pointer.as_ref().map(|pointer| pointer.value.clone()),
            parameter: attrs.parameter.as_ref().map(|parameter| parameter.value.clone()),
            is_foreign: variant.kind == Kind::Foreign,
            ..Self::inherited(&variant.inherited)
        };
        if variant.fields.len() > 1 {
            extras.source_slot = variant.source_slot().map(|slot| slot as u8);
        }
        for (field, slot) in variant.fields.iter().zip(0..=u8::MAX) {
            extras.meta_slots.extend(field.attrs.meta.span.map(|_| slot));
            extras.log_slots.extend(field.attrs.log.span.map(|_| slot));
            if let Some(name) = &field.attrs.header {
                extras.field_headers.push((name.value.to_lowercase(), slot));
            }
        }
        extras
    }

    fn expand(&self) -> TokenStream {
        let link = option(self.link.as_deref());
        let pointer = option(self.pointer.as_deref());
        let parameter = option(self.parameter.as_deref());
        let meta = pairs(&self.meta);
        let headers = pairs(&self.headers);
        let field_headers = pairs(&self.field_headers);
        let grpc = option(self.grpc);
        let source_slot = option(self.source_slot);
        let Self { meta_slots, log_slots, is_foreign, .. } = self;
        quote! {
            __api::Extras {
                link: #link,
                pointer: #pointer,
                parameter: #parameter,
                meta: #meta,
                headers: #headers,
                field_headers: #field_headers,
                meta_slots: &[#(#meta_slots),*],
                log_slots: &[#(#log_slots),*],
                grpc: #grpc,
                source_slot: #source_slot,
                is_foreign: #is_foreign,
            }
        }
    }
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__api::Some(#value)),
        None => quote!(__api::None),
    }
}

fn pairs<T: ToTokens>(pairs: &[(String, T)]) -> TokenStream {
    let pairs = pairs.iter().map(|(name, value)| quote!((#name, #value)));
    quote!(&[#(#pairs),*])
}

fn json_value(pair: &Pair) -> String {
    if pair.is_string { json_text::quoted(&pair.value) } else { pair.value.clone() }
}
