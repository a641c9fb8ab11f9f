//! What few variants have, and an enum's variants often share: links, `meta` and headers.

use error_locale::json_text;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::attr::value::{Pair, items};
use crate::model::Variant;

/// The extras of a type's variants, each stored once.
#[derive(Default)]
pub(super) struct DistinctExtras(Vec<Extras>);

impl DistinctExtras {
    /// Returns one more than the index of the variant's extras, or zero if it has none.
    pub(super) fn add(&mut self, variant: &Variant<'_>) -> u32 {
        let extras = Extras::of(variant);
        if variant.kind.delegates() || extras == Extras::default() {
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
}

impl Extras {
    fn of(variant: &Variant<'_>) -> Self {
        let attrs = &variant.attrs;
        let mut extras = Self {
            link: variant.link.clone(),
            pointer: attrs.pointer.as_ref().map(|pointer| pointer.value.clone()),
            parameter: attrs.parameter.as_ref().map(|parameter| parameter.value.clone()),
            ..Self::default()
        };
        for pair in &variant.meta {
            extras.meta.push((pair.name.clone(), json_value(pair)));
        }
        for header in items(&attrs.header) {
            extras.headers.push((header.name.to_lowercase(), header.value.clone()));
        }
        for (field, slot) in variant.fields.iter().zip(0..=u8::MAX) {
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
        quote! {
            __api::Extras {
                link: #link,
                pointer: #pointer,
                parameter: #parameter,
                meta: #meta,
                headers: #headers,
                field_headers: #field_headers,
            }
        }
    }
}

fn option(text: Option<&str>) -> TokenStream {
    match text {
        Some(text) => quote!(__api::Some(#text)),
        None => quote!(__api::None),
    }
}

fn pairs<T: ToTokens>(pairs: &[(String, T)]) -> TokenStream {
    let pairs = pairs.iter().map(|(name, value)| quote!((#name, #value)));
    quote!(&[#(#pairs),*])
}

fn json_value(pair: &Pair) -> String {
    if !pair.is_string {
        return pair.value.clone();
    }
    let mut escaped = Vec::new();
    json_text::escape(&pair.value, &mut escaped);
    format!("\"{}\"", String::from_utf8_lossy(&escaped))
}
