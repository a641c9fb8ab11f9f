//! Makes a status fit in the trailers that clients take.

use std::collections::BTreeMap;
use std::mem;

use http::{HeaderName, HeaderValue};
use serde_json::value::RawValue;

use super::details;
use super::reply::Reply;
use crate::door::rpc::{FieldViolation, RpcStatus, key};
use crate::door::shortened;

/// What HTTP/2 counts for each header, beside its name and its value.
const ENTRY_OVERHEAD: usize = 32;
/// What is kept of each item's violations, so that one item does not crowd out the rest.
const ITEM_VIOLATIONS: usize = 4;
/// A text keeps this much, before any other value loses anything.
const SHORT_BYTES: usize = 256;

impl Reply {
    pub(super) fn fits_with(&self, details_bytes: usize, max_bytes: usize) -> bool {
        // Counting a usual message's escapes would cost more than all the rest.
        self.size_with(3 * self.status.message.len(), details_bytes) <= max_bytes
            || self.size_with(percent_encoded_len(&self.status.message), details_bytes) <= max_bytes
    }

    /// The size of the trailers as a client counts it.
    fn size(&self) -> usize {
        self.size_with(
            percent_encoded_len(&self.status.message),
            details::encode(&self.status).len(),
        )
    }

    fn size_with(&self, message_bytes: usize, details_bytes: usize) -> usize {
        let entry = |name: &str, value_bytes: usize| name.len() + value_bytes + ENTRY_OVERHEAD;
        let mut size = entry("grpc-status", 2)
            + entry("grpc-message", message_bytes)
            + entry("grpc-status-details-bin", details_bytes.div_ceil(3) * 4);
        for (name, value) in &self.headers {
            size += entry(name.as_str(), value.len());
        }
        size
    }

    /// Gives up what matters least, until the rest fits.
    pub(super) fn shrink(&mut self, max_bytes: usize) {
        let violations = mem::take(&mut self.status.violations);
        let items = mem::take(&mut self.status.items);
        // While it is not known how many are kept, the counts take the most room that they can.
        self.status.add_count(key::OMITTED_VIOLATIONS, violations.len());
        self.status.add_count(key::OMITTED_ITEMS, items.len());

        cut_texts(&mut self.status, max_bytes);
        let RpcStatus { message, localized, link, debug, .. } = self.status.clone();

        cut_texts(&mut self.status, SHORT_BYTES);
        self.cut_least(max_bytes, Self::drop_values_over);
        self.cut_least(max_bytes, |reply, limit| cut_texts(&mut reply.status, limit));
        self.cut_least(max_bytes, Self::cut_names);

        let kept =
            self.refill(violations, cut_violation, |status| &mut status.violations, max_bytes);
        reduce_count(&mut self.status, key::OMITTED_VIOLATIONS, kept);
        let kept = self.refill(items, cut_item, |status| &mut status.items, max_bytes);
        reduce_count(&mut self.status, key::OMITTED_ITEMS, kept);

        // The texts take the room that is left.
        self.status.message = message;
        self.status.debug = debug;
        if let Some((kept, whole)) = self.status.localized.as_mut().zip(localized) {
            kept.message = whole.message;
        }
        self.status.link = self.status.link.take().and(link);
        self.cut_least(max_bytes, |reply, limit| cut_texts(&mut reply.status, limit));
    }

    /// Unless it fits, calls `cut` with the highest limit that makes it fit, or else with zero.
    fn cut_least(&mut self, max_bytes: usize, cut: fn(&mut Self, usize)) {
        if self.size() <= max_bytes {
            return;
        }
        let (mut low, mut high) = (0, max_bytes);
        while low < high {
            let limit = low + (high - low).div_ceil(2);
            let mut trial = self.clone();
            cut(&mut trial, limit);
            if trial.size() <= max_bytes { low = limit } else { high = limit - 1 }
        }
        cut(self, low);
    }

    /// The last resort, for a code, a request id or a locale of absurd length.
    fn cut_names(&mut self, limit: usize) {
        let status = &mut self.status;
        if let Some(code) = status.metadata.get_mut(key::CODE) {
            *code = shortened(code, limit);
        }
        status.localized.take_if(|localized| localized.locale.len() > limit);
        if status.request_id.len() > limit {
            status.request_id.clear();
        }
    }

    /// Puts back as many violations or items as fit, and returns their number.
    fn refill<T>(
        &mut self,
        parts: Vec<T>,
        cut: fn(&mut T),
        list: fn(&mut RpcStatus) -> &mut Vec<T>,
        max_bytes: usize,
    ) -> usize {
        for mut part in parts {
            cut(&mut part);
            list(&mut self.status).push(part);
            if self.size() > max_bytes {
                list(&mut self.status).pop();
                break;
            }
        }
        list(&mut self.status).len()
    }

    /// Cuts each longer parameter, and drops each other value that is longer. The code, the status,
    /// the counts and `meta.retryable` stay.
    fn drop_values_over(&mut self, limit: usize) {
        let status = &mut self.status;
        if limit > 0 {
            cut_params(status, limit);
        } else {
            // The lists that name parameters go with them.
            status.metadata.retain(|name, _| name.starts_with(key::PREFIX) && name != key::TEXTS);
            let own_keys: Vec<String> = status
                .names(key::TRUNCATED)
                .filter(|name| name.starts_with(key::PREFIX))
                .map(String::from)
                .collect();
            status.metadata.remove(key::TRUNCATED);
            status.add_names(key::TRUNCATED, own_keys);
        }

        // A client could not tell the loss of these from their absence, so they are named.
        for name in [key::POINTER, key::PARAMETER] {
            if status.metadata.get(name).is_some_and(|value| value.len() > limit) {
                status.metadata.remove(name);
                status.add_names(key::TRUNCATED, [name.to_owned()]);
            }
        }
        for name in [key::META, key::PARAMS] {
            let Some(json) = status.metadata.get(name).cloned() else { continue };
            let mut members: BTreeMap<String, &RawValue> =
                serde_json::from_str(&json).unwrap_or_default();
            let count = members.len();
            members.retain(|name, json| {
                name.len() + json.get().len() <= limit
                    || name == "retryable" && json.get().len() <= "false".len()
            });
            if members.len() < count {
                status.set(name, &serde_json::to_string(&members).unwrap_or_default());
                status.add_names(key::TRUNCATED, [name.to_owned()]);
            }
        }

        status.link.take_if(|link| link.url.len() > limit);
        if status.request_id.len() > limit.max(SHORT_BYTES) {
            status.request_id.clear();
        }
        let is_long =
            |(name, value): &(&HeaderName, &HeaderValue)| name.as_str().len() + value.len() > limit;
        let long: Vec<HeaderName> =
            self.headers.iter().filter(is_long).map(|(name, _)| name.clone()).collect();
        for name in long {
            self.headers.remove(name);
        }
    }
}

/// As tonic writes `grpc-message`, where a space or a byte of Japanese takes three.
fn percent_encoded_len(message: &str) -> usize {
    let is_plain = |byte: u8| byte.is_ascii_graphic() && !b"\"#%<>`?{}".contains(&byte);
    message.bytes().map(|byte| if is_plain(byte) { 1 } else { 3 }).sum()
}

/// Cuts what is written for people.
fn cut_texts(status: &mut RpcStatus, limit: usize) {
    status.message = shortened(&status.message, limit);
    if let Some(localized) = &mut status.localized {
        localized.message = shortened(&localized.message, limit);
    }
    if let Some(link) = &mut status.link {
        link.description = shortened(&link.description, limit);
    }
    if let Some(debug) = &mut status.debug {
        debug.detail = shortened(&debug.detail, limit);
        let trace = shortened(&debug.stack_entries.join("\n"), limit);
        debug.stack_entries = trace.lines().map(String::from).collect();
    }
}

/// Cuts the parameters, and names them so that no client takes them for whole.
fn cut_params(status: &mut RpcStatus, limit: usize) {
    let mut cut = Vec::new();
    for (name, value) in &mut status.metadata {
        if !name.starts_with(key::PREFIX) && value.len() > limit {
            *value = shortened(value, limit);
            cut.push(name.clone());
        }
    }
    status.add_names(key::TRUNCATED, cut);
}

fn cut_item(item: &mut RpcStatus) {
    cut_texts(item, SHORT_BYTES);
    cut_params(item, SHORT_BYTES);
    let surplus = item.violations.len().saturating_sub(ITEM_VIOLATIONS);
    item.violations.truncate(ITEM_VIOLATIONS);
    item.violations.iter_mut().for_each(cut_violation);
    item.add_count(key::OMITTED_VIOLATIONS, surplus);
}

fn cut_violation(violation: &mut FieldViolation) {
    violation.field = shortened(&violation.field, SHORT_BYTES);
    violation.description = shortened(&violation.description, SHORT_BYTES);
    if let Some(localized) = &mut violation.localized {
        localized.message = shortened(&localized.message, SHORT_BYTES);
    }
}

fn reduce_count(status: &mut RpcStatus, key: &str, kept: usize) {
    let omitted = status.count(key).saturating_sub(kept);
    status.metadata.remove(key);
    status.add_count(key, omitted);
}
