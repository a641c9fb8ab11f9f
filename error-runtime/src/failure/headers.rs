//! The headers that an error sets for itself.

use std::borrow::Cow;
use std::time::Duration;

use http::header::RETRY_AFTER;
use http::{HeaderMap, HeaderName, HeaderValue};

use super::{Failure, Resolved};
use crate::error::Param;
use crate::value::retry_delay;

/// Many clients refuse a response with more than 100 headers, and other layers add their own.
const MAX_HEADERS: usize = 80;
/// Records may name any languages, and proxies refuse a long header.
const MAX_LANGUAGE_BYTES: usize = 256;

/// The headers of a failure's attributes and overrides.
#[derive(Default)]
pub(crate) struct OwnHeaders {
    pub(crate) sent: HeaderMap,
    /// The names of those that cannot be sent, each once, up to [`MAX_HEADERS`].
    pub(crate) ignored: Vec<String>,
}

impl Failure<'_> {
    /// Nothing, for the usual failure that has none.
    pub(crate) fn own_headers(&self) -> Option<OwnHeaders> {
        let resolved = self.resolved;
        let extras = resolved.row.extras();
        if extras.headers.is_empty()
            && extras.field_headers.is_empty()
            && resolved.overrides.is_empty()
            && resolved.items.is_empty()
        {
            return None;
        }
        let mut headers = OwnHeaders::default();
        let limit = self.inputs.max_value_bytes();
        // A batch of 401s still owes the caller a challenge. The first item's wins.
        for item in resolved.items.iter().rev() {
            if item.status == resolved.status {
                headers.add_failure(item, limit);
            }
        }
        headers.add_failure(resolved, limit);
        Some(headers)
    }

    /// How long its `Retry-After` says to wait, for a body that has no headers beside it.
    pub(crate) fn retry_delay(&self) -> Option<Duration> {
        // The header may be made of a `sensitive` field.
        if self.inputs.is_redacted() && self.may_show_secret() {
            return None;
        }
        retry_delay(self.own_headers()?.sent.get(RETRY_AFTER)?.to_str().ok()?)
    }

    /// The name of the header that carries the request's id.
    pub(crate) fn request_id_header(&self) -> &HeaderName {
        &self.inputs.settings.request_id_header
    }

    /// The value of `Content-Language`. A batch has each language that one of its errors is in.
    pub(crate) fn content_language(&self) -> Option<Cow<'static, str>> {
        let mut languages = String::new();
        for item in self.items() {
            if let Some(language) = item.language()
                && languages.len() + language.len() <= MAX_LANGUAGE_BYTES
                && !languages.split(", ").any(|known| known == language)
            {
                languages.extend([if languages.is_empty() { "" } else { ", " }, language]);
            }
        }
        if !languages.is_empty() {
            return Some(Cow::Owned(languages));
        }

        let language = self.language().filter(|own| own.len() <= MAX_LANGUAGE_BYTES)?;
        // The name of a compiled locale needs no copy.
        let compiled = self.row.table.messages.locales().name(self.locale);
        Some(if language == compiled { compiled.into() } else { language.to_owned().into() })
    }
}

impl OwnHeaders {
    /// The attributes' headers and then each override's, each in place of those before it.
    fn add_failure(&mut self, resolved: &Resolved<'_>, limit: usize) {
        let declared = self.declared(resolved, limit);
        self.replace(&declared);
        for layer in resolved.overrides.iter().rev() {
            if !layer.has_header_templates {
                self.replace(&layer.headers);
                continue;
            }
            let mut filled = Vec::new();
            for (name, value) in &layer.headers {
                match value.to_str() {
                    Ok(template) => filled.extend(self.fill(name.as_str(), template, resolved)),
                    Err(_) => filled.push((name.clone(), value.clone())),
                }
            }
            self.replace(&filled);
        }
        for step in resolved.trail[..resolved.inherited_steps].iter().rev() {
            if let Some(batch) = step.as_report()
                && let Some(overrides) = &batch.0.overrides
            {
                self.replace(&overrides.headers);
            }
        }
    }

    fn declared(
        &mut self,
        resolved: &Resolved<'_>,
        limit: usize,
    ) -> Vec<(HeaderName, HeaderValue)> {
        let extras = resolved.row.extras();
        let mut headers = Vec::new();
        for (name, value) in extras.headers {
            headers.extend(self.fill(name, value, resolved));
        }
        for (name, slot) in extras.field_headers {
            let param = resolved.error.__param(*slot);
            if matches!(param, Param::None) {
                continue;
            }
            // A value with its end cut off would be another value.
            if let Some(value) = param.to_whole_text(limit)
                && let Some(header) = parse(name, &value)
            {
                headers.push(header);
            } else {
                self.ignore(name);
            }
        }
        headers
    }

    /// A header with the code in place of `{code}`.
    fn fill(
        &mut self,
        name: &str,
        template: &str,
        resolved: &Resolved<'_>,
    ) -> Option<(HeaderName, HeaderValue)> {
        let header = parse(name, &template.replace("{code}", resolved.code_text()));
        if header.is_none() {
            self.ignore(name);
        }
        header
    }

    fn replace(&mut self, headers: &[(HeaderName, HeaderValue)]) {
        for (name, _) in headers {
            self.sent.remove(name);
        }
        for (name, value) in headers {
            if self.sent.len() < MAX_HEADERS {
                self.sent.append(name, value.clone());
            } else {
                self.ignore(name.as_str());
            }
        }
    }

    fn ignore(&mut self, name: &str) {
        if self.ignored.len() < MAX_HEADERS && !self.ignored.iter().any(|known| known == name) {
            self.ignored.push(name.to_owned());
        }
    }
}

/// Nothing if the value holds a line break or another control character.
fn parse(name: &str, value: &str) -> Option<(HeaderName, HeaderValue)> {
    Some((name.parse().ok()?, HeaderValue::from_bytes(value.as_bytes()).ok()?))
}
