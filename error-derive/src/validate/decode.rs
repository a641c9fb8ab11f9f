//! Checks that `decode` stands where it has an effect, and that it need not guess.

use error_locale::wording::is_common_code;
use quote::ToTokens;

use crate::errors::Errors;
use crate::model::{Item, Kind, Origin, Variant};

pub(super) fn check(item: &Item<'_>, errors: &mut Errors) {
    for variant in &item.variants {
        check_code(item, variant, errors);
        check_defaults_are_used(item, variant, errors);
        let Some(decode) = variant.attrs.inherited.decode else { continue };
        if !decode.is_on {
            continue;
        }
        if item.is_enum() {
            let help = "put it on the enum; a variant takes only `decode = false`";
            errors.with_help(decode.span, "`decode` is for a whole type", help);
        } else if variant.kind.delegates() && variant.kind != Kind::Transparent {
            let message = format!("no record holds what `{}` is made of", variant.name);
            errors.with_help(decode.span, message, "remove `decode`");
        }
    }
}

/// The framework's own failures have these codes, and would decode as the variant.
fn check_code(item: &Item<'_>, variant: &Variant<'_>, errors: &mut Errors) {
    let code = &variant.code.text;
    let is_built = item.decodes() && variant.is_decodable() && !variant.kind.delegates();
    let is_written = variant.attrs.code.is_some() || item.attrs.__builtin.is_present();
    if is_built && !is_written && is_common_code(code) {
        let message = format!(
            "`{}` takes the code `{code}` from its name, so a common error would decode as it",
            variant.name
        );
        let help = format!(
            "give it another `code` or its enum a `code_prefix`; \
             if they are the same error, write `code = \"{code}\"`"
        );
        errors.with_help(variant.ident.span(), message, help);
    }
}

fn check_defaults_are_used(item: &Item<'_>, variant: &Variant<'_>, errors: &mut Errors) {
    if item.decodes() && variant.is_decodable() || variant.has_bad_attribute {
        return;
    }
    for span in variant.fields.iter().filter_map(|field| field.attrs.default.span) {
        let message = format!("`default` is for `decode`, which never builds `{}`", variant.name);
        errors.with_help(span, message, "remove it");
    }
}

/// Checks that a record holds each field. The messages decide which fields are parameters, so this
/// comes after them.
pub(crate) fn decoded_fields(item: &Item<'_>, errors: &mut Errors) {
    if !item.decodes() {
        return;
    }
    for variant in item.variants.iter().filter(|variant| variant.is_decodable()) {
        for field in &variant.fields {
            if variant.origin(field) != Origin::Default || field.attrs.default.is_present() {
                continue;
            }
            let message = format!(
                "`decode` cannot fill the field `{}` of `{}`, which is not sent",
                field.member.to_token_stream(),
                variant.name,
            );
            let mut help =
                "mark it `#[api_error(default)]` to decode it as its `Default`".to_owned();
            if variant.kind != Kind::Transparent {
                help.push_str(", or `#[api_error(param)]` to send it");
            }
            if item.is_enum() {
                help.push_str(", or give the variant `decode = false`");
            }
            errors.with_help(field.span(), message, help);
        }
    }
}
