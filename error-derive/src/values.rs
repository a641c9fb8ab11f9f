//! Reads an enum with `#[derive(ApiValue)]` as an item whose codes are names, so that the stages
//! which check, compile and draft an error's messages serve its words too.

use std::collections::HashMap;

use darling::util::SpannedValue;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields};

use crate::attr::value::{Code, Status, Text};
use crate::attr::{self, InheritedAttrs, TypeAttrs, ValueAttrs, ValueTypeAttrs, VariantAttrs};
use crate::case::{self, CASES};
use crate::errors::Errors;
use crate::model::{Declaration, Item, Kind};
use crate::validate::{check_one_of, is_fluent_id};

pub(crate) fn item<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Item<'a> {
    let (ValueTypeAttrs { rename_all, key_prefix, locales, crate_, untranslated }, _) =
        attr::read(&input.attrs, errors);
    // No response has this status, and no draft copies the `Display` of a 5xx.
    let status = Some(SpannedValue::new(Status(500), input.ident.span()));
    let mut item = Item {
        input,
        attrs: TypeAttrs { locales, crate_, ..TypeAttrs::default() },
        defaults: InheritedAttrs { status, untranslated, ..InheritedAttrs::default() },
        variants: Vec::new(),
        is_value: true,
    };
    let variants = match &input.data {
        Data::Enum(data) if !data.variants.is_empty() && input.generics.params.is_empty() => {
            &data.variants
        }
        _ => {
            errors.at(
                input.ident.span(),
                "`ApiValue` is derived for an enum of unit variants, with no generics",
            );
            return item;
        }
    };
    if let Some(case) = &rename_all {
        check_one_of(&case.value, &CASES, "a case", case.span, errors);
    }
    let case = rename_all.as_ref().map_or("kebab-case", |case| &case.value);
    let own_prefix = || case::convert(&input.ident.unraw().to_string(), "kebab-case") + "-";
    let prefix = key_prefix.map_or_else(own_prefix, |prefix| prefix.value);

    for syn::Variant { ident, attrs: attributes, fields, .. } in variants {
        if !matches!(fields, Fields::Unit) {
            let help = "a value is only a name; give the error a field of its own for the rest";
            errors.with_help(ident.span(), format!("`{ident}` has fields"), help);
        }
        let (ValueAttrs { rename, untranslated }, _) = attr::read(attributes, errors);
        let own_name =
            || Text { value: case::convert(&ident.unraw().to_string(), case), span: ident.span() };
        let name = rename.unwrap_or_else(own_name);
        let attrs = VariantAttrs {
            inherited: InheritedAttrs { untranslated, ..InheritedAttrs::default() },
            code: Some(SpannedValue::new(
                Code { text: name.value.clone(), is_integer: false },
                name.span,
            )),
            ..VariantAttrs::default()
        };
        let declaration = Declaration { ident, attributes, fields: &Fields::Unit };
        let mut variant = item.variant(&declaration, attrs, Vec::new(), errors);
        if let Kind::Keyed(key) = &mut variant.kind {
            *key = format!("{prefix}{}", name.value);
            if !is_fluent_id(key) {
                let help = "give it a `rename` that has only a-z, A-Z, 0-9, `-` and `_`, or mark it `untranslated`";
                errors.with_help(name.span, format!("`{key}` is not a Fluent message id"), help);
            }
        }
        item.variants.push(variant);
    }
    check_names(&item, errors);
    item
}

fn check_names(item: &Item<'_>, errors: &mut Errors) {
    let mut owners: HashMap<&str, &str> = HashMap::new();
    for variant in &item.variants {
        let name = &variant.code.text;
        if let Some(first) = owners.insert(name, &variant.name) {
            let message = format!("`{first}` and `{}` both have the name `{name}`", variant.name);
            errors.with_help(variant.ident.span(), message, "`rename` one of them");
        }
    }
}
