//! Makes a status fit in the trailers that clients take.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use http::HeaderName;
use prost::Message;
use serde_json::value::RawValue;

use super::details;
use super::reply::Reply;
use crate::format::google::status::{FieldViolation, RpcStatus, key};
use crate::value::{ELLIPSIS, prefix};

/// Clients refuse more than 8 KiB. The rest is for `:status`, `content-type`, `date` and the headers
/// of other layers.
const MAX_BYTES: usize = 7 << 10;
/// What HTTP/2 counts for each header, beside its name and its value.
const ENTRY_OVERHEAD: usize = 32;
/// What is kept of each item's violations, so that one item does not crowd out the rest.
const ITEM_VIOLATIONS: usize = 4;
/// The length to which a text is cut before any violation, item or parameter loses anything.
const SHORT_TEXT_BYTES: usize = 256;
const MAX_CODE_BYTES: usize = 1024;

impl Reply {
    pub(super) fn fits_with(&self, details_bytes: usize) -> bool {
        self.size_with(details_bytes) <= MAX_BYTES
    }

    /// The size of the trailers as a client counts it.
    fn size(&self) -> usize {
        self.size_with(details::encode(&self.status).encoded_len())
    }

    fn size_with(&self, details_bytes: usize) -> usize {
        let entry = |name: &str, value_bytes: usize| name.len() + value_bytes + ENTRY_OVERHEAD;
        let mut size = entry("grpc-status", 2)
            + entry("grpc-message", percent_encoded_len(&self.status.message))
            + entry("grpc-status-details-bin", details_bytes.div_ceil(3) * 4);
        for (name, value) in &self.headers {
            size += entry(name.as_str(), value.len());
        }
        size
    }

    /// Gives up what matters least, until the rest fits.
    pub(super) fn shrink(&mut self) {
        let violations = mem::take(&mut self.status.violations);
        let items = mem::take(&mut self.status.items);
        // While it is not known how many are kept, the counts take the most room that they can.
        self.status.add_count(key::OMITTED_VIOLATIONS, violations.len());
        self.status.add_count(key::OMITTED_ITEMS, items.len());

        let has_parts = !violations.is_empty() || !items.is_empty();
        let room = if has_parts { MAX_BYTES / 2 } else { MAX_BYTES };
        for limit in [2048, 1536, 1024, 768, 512, SHORT_TEXT_BYTES] {
            if self.size() > room {
                cut_texts(&mut self.status, limit);
            }
        }
        for limit in [4096, 2048, 1024, 512, 256, 128, 64] {
            if self.size() > MAX_BYTES {
                cut_params(&mut self.status, limit);
            }
        }
        self.drop_largest_values();

        for mut violation in violations {
            cut_violation(&mut violation);
            self.status.violations.push(violation);
            if self.size() > MAX_BYTES {
                self.status.violations.pop();
                break;
            }
        }
        for item in items {
            self.status.items.push(shortened_item(item));
            if self.size() > MAX_BYTES {
                self.status.items.pop();
                break;
            }
        }
        let kept_violations = self.status.violations.len();
        let kept_items = self.status.items.len();
        reduce_count(&mut self.status, key::OMITTED_VIOLATIONS, kept_violations);
        reduce_count(&mut self.status, key::OMITTED_ITEMS, kept_items);
    }

    /// Drops what cannot be cut, the largest first. The code, the status and the counts stay.
    fn drop_largest_values(&mut self) {
        if self.size() <= MAX_BYTES {
            return;
        }
        if let Some(code) = self.status.metadata.get_mut(key::CODE) {
            *code = shortened(code, MAX_CODE_BYTES);
        }
        let mut meta: Meta = self
            .status
            .metadata
            .get(key::META)
            .and_then(|json| serde_json::from_str(json).ok())
            .unwrap_or_default();
        let mut values = self.droppable_values(&meta);
        values.sort_by_key(|(bytes, _)| *bytes);
        let mut cut = BTreeSet::new();
        while !values.is_empty() && self.size() > MAX_BYTES {
            let mut excess = self.size() - MAX_BYTES;
            while excess > 0
                && let Some((bytes, value)) = values.pop()
            {
                cut.extend(self.drop_value(value, &mut meta));
                // It counts the most that the value can have taken, so that none goes needlessly.
                excess = excess.saturating_sub(2 * bytes + ENTRY_OVERHEAD);
            }
            if cut.contains(key::META) {
                self.status.set(key::META, &serde_json::to_string(&meta).unwrap_or_default());
            }
            self.status.add_names(key::TRUNCATED, cut.iter().map(|key| (*key).to_owned()));
        }
    }

    fn droppable_values(&self, meta: &Meta) -> Vec<(usize, Droppable)> {
        const KEPT: [&str; 5] =
            [key::CODE, key::STATUS, key::META, key::OMITTED_VIOLATIONS, key::OMITTED_ITEMS];
        let status = &self.status;
        let mut values = vec![(status.request_id.len(), Droppable::RequestId)];
        for (name, value) in &status.metadata {
            if !KEPT.contains(&name.as_str()) {
                values.push((name.len() + value.len(), Droppable::Metadata(name.clone())));
            }
        }
        for (name, json) in meta {
            values.push((name.len() + json.get().len(), Droppable::MetaMember(name.clone())));
        }
        for name in self.headers.keys() {
            let sizes = self.headers.get_all(name).iter().map(|value| value.len() + ENTRY_OVERHEAD);
            values.push((
                name.as_str().len() + sizes.sum::<usize>(),
                Droppable::Header(name.clone()),
            ));
        }
        if let Some(link) = &status.link {
            values.push((link.url.len(), Droppable::Link));
        }
        if let Some(localized) = &status.localized {
            values.push((localized.locale.len(), Droppable::Localized));
        }
        values
    }

    /// It returns the key to name as cut, where a client could not tell the loss from an absence.
    fn drop_value(&mut self, value: Droppable, meta: &mut Meta) -> Option<&'static str> {
        match value {
            Droppable::MetaMember(name) => {
                meta.remove(&name);
                return Some(key::META);
            }
            Droppable::Metadata(name) => {
                remove_metadata(&mut self.status, &name);
                return [key::POINTER, key::PARAMETER].into_iter().find(|key| *key == name);
            }
            Droppable::Header(name) => drop(self.headers.remove(name)),
            Droppable::Link => self.status.link = None,
            Droppable::Localized => self.status.localized = None,
            Droppable::RequestId => self.status.request_id.clear(),
        }
        None
    }
}

/// The members of `meta`, which are dropped one by one, so that a small one such as `retryable` stays.
type Meta = BTreeMap<String, Box<RawValue>>;

enum Droppable {
    MetaMember(String),
    Metadata(String),
    Header(HeaderName),
    Link,
    Localized,
    RequestId,
}

/// As tonic writes `grpc-message`, where a space or a byte of Japanese takes three.
fn percent_encoded_len(message: &str) -> usize {
    let is_plain = |byte: u8| byte.is_ascii_graphic() && !b"\"#%<>`?{}".contains(&byte);
    message.bytes().map(|byte| if is_plain(byte) { 1 } else { 3 }).sum()
}

fn shortened(text: &str, limit: usize) -> String {
    if text.len() <= limit {
        return text.to_owned();
    }
    [prefix(text, limit - ELLIPSIS.len()), ELLIPSIS].concat()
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

fn shortened_item(mut item: RpcStatus) -> RpcStatus {
    cut_texts(&mut item, SHORT_TEXT_BYTES);
    cut_params(&mut item, SHORT_TEXT_BYTES);
    let surplus = item.violations.len().saturating_sub(ITEM_VIOLATIONS);
    item.violations.truncate(ITEM_VIOLATIONS);
    item.violations.iter_mut().for_each(cut_violation);
    item.add_count(key::OMITTED_VIOLATIONS, surplus);
    item
}

fn cut_violation(violation: &mut FieldViolation) {
    violation.field = shortened(&violation.field, SHORT_TEXT_BYTES);
    violation.description = shortened(&violation.description, SHORT_TEXT_BYTES);
    if let Some(localized) = &mut violation.localized {
        localized.message = shortened(&localized.message, SHORT_TEXT_BYTES);
    }
}

fn reduce_count(status: &mut RpcStatus, key: &str, kept: usize) {
    let omitted = status.count(key).saturating_sub(kept);
    status.metadata.remove(key);
    status.add_count(key, omitted);
}

/// A parameter would be misread without the list that names it, so it goes with that.
fn remove_metadata(status: &mut RpcStatus, name: &str) {
    if name == key::TRUNCATED || name == key::TEXTS {
        let listed: Vec<String> = status.names(name).map(String::from).collect();
        for param in listed.into_iter().filter(|listed| !listed.starts_with(key::PREFIX)) {
            status.metadata.remove(&param);
        }
    }
    status.metadata.remove(name);
}
