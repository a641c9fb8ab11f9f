//! A response's headers.

use http::header::{CONTENT_LANGUAGE, CONTENT_TYPE, VARY};
use http::{HeaderMap, HeaderName, HeaderValue};

use crate::failure::{Failure, Resolved};
use crate::value::Param;

pub(super) fn of(failure: &Failure<'_>, content_type: &str) -> HeaderMap {
    let (resolved, settings) = (failure.phrasing.resolved, failure.phrasing.scope.settings);
    let mut headers = HeaderMap::with_capacity(4);
    // A batch of 401s still owes the caller a challenge.
    for item in resolved.items().iter().rev().filter(|item| item.status == resolved.status) {
        add_own(&mut headers, item, settings.evaluation.max_value_bytes);
    }
    add_own(&mut headers, resolved, settings.evaluation.max_value_bytes);
    let content_type =
        HeaderValue::from_str(content_type).unwrap_or(HeaderValue::from_static("application/json"));
    headers.insert(CONTENT_TYPE, content_type);
    if let Some(language) = language(failure) {
        headers.entry(CONTENT_LANGUAGE).or_insert(language);
    }
    headers.append(VARY, HeaderValue::from_static("Accept-Language"));
    if let Some(id) = failure.request_id().and_then(|id| HeaderValue::from_str(id).ok()) {
        headers.insert(&settings.request_id_header, id);
    }
    headers
}

/// Of several errors, each language that one of them is in.
fn language(failure: &Failure<'_>) -> Option<HeaderValue> {
    let mut languages: Vec<String> = Vec::new();
    for item in failure.items() {
        let language =
            item.language().filter(|language| !languages.iter().any(|known| known == language));
        languages.extend(language.map(str::to_owned));
    }
    if languages.is_empty() {
        failure.language()?.parse().ok()
    } else {
        languages.join(", ").parse().ok()
    }
}

/// The attributes' headers and then each report's, each in place of those before it.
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
    for report in resolved.trail().iter().rev().filter_map(|subject| subject.report()) {
        replace(headers, report.0.overrides.headers.iter().cloned());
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
