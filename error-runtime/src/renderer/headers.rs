//! A response's headers.

use http::header::{CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use http::{HeaderMap, HeaderName, HeaderValue};

use crate::format::Failure;
use crate::param::Param;
use crate::resolve::Resolved;

pub(super) fn of(failure: &Failure<'_>, content_type: &'static str) -> HeaderMap {
    let (resolved, settings) = (failure.phrasing.resolved, failure.phrasing.scope.settings);
    let mut headers = HeaderMap::with_capacity(4);
    // A batch of 401s still owes the caller a challenge.
    for item in resolved.items().iter().rev().filter(|item| item.status == resolved.status) {
        add_own(&mut headers, item, settings.evaluation.max_value_bytes);
    }
    add_own(&mut headers, resolved, settings.evaluation.max_value_bytes);
    let is_valid = content_type.bytes().all(|byte| (b' '..=b'~').contains(&byte));
    headers.insert(
        CONTENT_TYPE,
        HeaderValue::from_static(if is_valid { content_type } else { "application/json" }),
    );
    if let Some(language) =
        failure.language().and_then(|language| HeaderValue::from_str(language).ok())
    {
        headers.entry(CONTENT_LANGUAGE).or_insert(language);
    }
    headers.append(VARY, HeaderValue::from_static("Accept-Language"));
    if let Some(id) = failure.request_id().and_then(|id| HeaderValue::from_str(id).ok()) {
        headers.insert(&settings.request_id_header, id);
    }
    headers
}

/// The attributes' headers and then each override's, each in place of those before it.
fn add_own(headers: &mut HeaderMap, resolved: &Resolved<'_>, limit: usize) {
    let extras = resolved.row.extras();
    let fixed = extras.headers.iter().filter_map(|(name, value)| header(name, value));
    let from_fields = extras.field_headers.iter().filter_map(|(name, slot)| {
        match resolved.error.__param(*slot) {
            Param::None => None,
            value => header(name, &value.to_text(limit)),
        }
    });
    replace(headers, fixed.chain(from_fields));
    for layer in resolved.overrides().iter().rev() {
        replace(headers, layer.headers.iter().cloned());
    }
}

/// Nothing if the value holds a line break or another control character.
fn header(name: &str, value: &str) -> Option<(HeaderName, HeaderValue)> {
    Some((name.parse().ok()?, HeaderValue::from_bytes(value.as_bytes()).ok()?))
}

fn replace(
    headers: &mut HeaderMap,
    layer: impl Iterator<Item = (HeaderName, HeaderValue)> + Clone,
) {
    for (name, _) in layer.clone() {
        headers.remove(name);
    }
    for (name, value) in layer {
        // It fails only past 32,768 headers, which no client would take.
        let _ = headers.try_append(name, value);
    }
}
