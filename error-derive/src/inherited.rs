//! What a variant can take from its enum, or from the error that it is `like`.

use crate::attr::InheritedAttrs;
use crate::attr::value::{Pair, items};

/// The name of the attribute, and of the member of `meta` that it is sent as.
pub(crate) const RETRYABLE: &str = "retryable";

#[derive(Clone, Default)]
pub(crate) struct Inherited {
    pub(crate) link: Option<String>,
    pub(crate) log_level: Option<String>,
    pub(crate) grpc: Option<u8>,
    pub(crate) meta: Vec<Pair>,
    /// Their names are in lower case.
    pub(crate) headers: Vec<Pair>,
}

impl Inherited {
    /// What one place says by itself.
    pub(crate) fn of(attrs: &InheritedAttrs) -> Self {
        let mut meta: Vec<Pair> = items(&attrs.meta).cloned().collect();
        if let Some(retryable) = attrs.retryable {
            meta.push(Pair {
                name: RETRYABLE.to_owned(),
                span: retryable.span,
                value: retryable.is_on.to_string(),
                is_string: false,
            });
        }
        let mut headers = Vec::new();
        for header in items(&attrs.header) {
            headers.push(Pair { name: header.name.to_lowercase(), ..header.clone() });
        }
        Self {
            link: attrs.link.as_ref().map(|link| link.value.clone()),
            log_level: attrs.log.as_ref().map(|level| level.value.clone()),
            grpc: attrs.grpc.map(|grpc| grpc.0),
            meta,
            headers,
        }
    }

    /// Fills in what it does not say.
    pub(crate) fn or(self, defaults: Self) -> Self {
        Self {
            link: self.link.or(defaults.link),
            log_level: self.log_level.or(defaults.log_level),
            grpc: self.grpc.or(defaults.grpc),
            meta: merge(defaults.meta, self.meta),
            headers: merge(defaults.headers, self.headers),
        }
    }
}

/// The defaults that no own pair replaces, and then the own pairs.
fn merge(mut defaults: Vec<Pair>, own: Vec<Pair>) -> Vec<Pair> {
    defaults.retain(|default| own.iter().all(|pair| pair.name != default.name));
    defaults.extend(own);
    defaults
}
