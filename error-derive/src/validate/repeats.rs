//! Checks that no two variants claim the same thing.

use std::collections::HashMap;

use proc_macro2::Span;

use crate::attr::VariantAttrs;
use crate::errors::Errors;
use crate::model::Item;

pub(super) fn check_codes(item: &Item<'_>, errors: &mut Errors) {
    let mut owners: HashMap<&str, &str> = HashMap::new();
    for variant in &item.variants {
        // The compiler checks the code that a `like` variant takes, which is not known here.
        let takes_code = variant.like.is_some() && variant.attrs.code.is_none();
        if variant.kind.delegates() || variant.has_shared_code || takes_code {
            continue;
        }
        let code = &variant.code.text;
        let Some(first) = owners.insert(code, &variant.name) else { continue };
        let span = match &variant.attrs.code {
            Some(given) => given.span(),
            None => variant.ident.span(),
        };
        let message = format!("`{first}` and `{}` both have the code `{code}`", variant.name);
        let help = "change one, or add `shared_code` if clients need not tell them apart";
        errors.with_help(span, message, help);
    }
}

pub(super) fn check_upstreams(item: &Item<'_>, errors: &mut Errors) {
    let mut owners: HashMap<String, &str> = HashMap::new();
    for variant in &item.variants {
        for (claim, span) in upstream_claims(&variant.attrs) {
            if let Some(first) = owners.insert(claim.clone(), &variant.name) {
                let message = format!("`{first}` already has `{claim}`");
                errors.with_help(span, message, "keep it on one variant");
            }
        }
    }
}

/// The upstream failures that a variant stands for, each as its attribute is written.
fn upstream_claims(attrs: &VariantAttrs) -> Vec<(String, Span)> {
    let mut claims = Vec::new();
    for code in &attrs.upstream_code {
        claims.push((format!("upstream_code = {:?}", code.text), code.span()));
    }
    for status in &attrs.upstream_status {
        claims.push((format!("upstream_status = {}", status.0), status.span()));
    }
    if let Some(span) = attrs.upstream_fallback.span {
        claims.push(("upstream_fallback".to_owned(), span));
    }
    claims
}
