//! Turns a status that was received into a record.

use std::collections::BTreeSet;

use http::StatusCode;
use serde_json::Value;

use super::status::{FieldViolation, RpcStatus, UNKNOWN_LANGUAGE, key, reads_as_json};
use crate::format::json_object::JsonObject;
use crate::record::{ErrorRecord, Values, ViolationRecord};

impl RpcStatus {
    /// The HTTP status that it was made from, else the one that its code stands for.
    pub(crate) fn http_status(&self) -> StatusCode {
        if let Some(digits) = self.metadata.get(key::STATUS)
            && let Ok(status) = digits.parse::<StatusCode>()
            && (status.is_client_error() || status.is_server_error())
        {
            return status;
        }
        self.code.status()
    }

    /// The exact code if the sender gave one, else the reason.
    pub(crate) fn error_code(&self) -> Option<&str> {
        let code = self.metadata.get(key::CODE).unwrap_or(&self.reason);
        if code.is_empty() { None } else { Some(code) }
    }

    /// The language of the localized message.
    pub(crate) fn language(&self) -> Option<&str> {
        let locale = self.localized.as_ref()?.locale.as_str();
        if locale.is_empty() || locale == UNKNOWN_LANGUAGE { None } else { Some(locale) }
    }

    /// The delay as `Retry-After` gives it, in whole seconds.
    pub(crate) fn retry_seconds(&self) -> Option<u64> {
        let delay = self.retry_delay?;
        Some(delay.as_secs().saturating_add(u64::from(delay.subsec_nanos() > 0)))
    }

    pub(crate) fn to_record(&self, status: StatusCode) -> ErrorRecord {
        let mut record = match self.error_code() {
            Some(code) => ErrorRecord::new(status, code.to_owned()),
            None => ErrorRecord::of_status(status),
        };
        if let Some(seconds) = self.retry_seconds() {
            record.set_retry_after(seconds.to_string().as_bytes());
        }
        let fields = &mut *record.0;
        if let Some(localized) = &self.localized {
            fields.detail.clone_from(&localized.message);
        } else if !self.message.is_empty() {
            fields.detail.clone_from(&self.message);
        }
        fields.language = self.language().map(String::from);
        fields.link = self.link.as_ref().map(|link| link.url.clone());
        fields.pointer = self.metadata.get(key::POINTER).cloned();
        fields.parameter = self.metadata.get(key::PARAMETER).cloned();
        fields.params = self.params();
        fields.truncated = self.names(key::TRUNCATED).map(String::from).collect();
        if let Some(json) = self.metadata.get(key::META) {
            fields.meta = JsonObject::parse(json).unwrap_or_default().into_values();
        }
        fields.violations = self.violations.iter().map(FieldViolation::to_record).collect();
        fields.omitted_violations = self.count(key::OMITTED_VIOLATIONS);
        fields.items = self.items.iter().map(|item| item.to_record(item.http_status())).collect();
        fields.omitted_items = self.count(key::OMITTED_ITEMS);
        record
    }

    /// A sender that gives no exact code does not follow our rules, so all of its values are text.
    fn params(&self) -> Values {
        let has_types = self.metadata.contains_key(key::CODE);
        let texts: BTreeSet<&str> = self.names(key::TEXTS).collect();
        let others = self.metadata.get(key::PARAMS).and_then(|json| JsonObject::parse(json));
        let mut params = others.unwrap_or_default().into_values();
        for (name, value) in &self.metadata {
            if name.starts_with(key::PREFIX) {
                continue;
            }
            if has_types && !texts.contains(name.as_str()) && reads_as_json(value) {
                params.insert(name, value);
            } else {
                params.insert(name, &Value::from(value.as_str()).to_string());
            }
        }
        params
    }
}

impl FieldViolation {
    fn to_record(&self) -> ViolationRecord {
        let mut code = self.reason.to_ascii_lowercase();
        if code.is_empty() {
            code.push_str("invalid");
        }
        let message = match &self.localized {
            Some(localized) => &localized.message,
            None => &self.description,
        };
        ViolationRecord {
            code,
            message: Some(message.clone()),
            // It may be a parameter's name, so no pointer is made of it.
            field: Some(self.field.clone()).filter(|field| !field.is_empty()),
            ..ViolationRecord::default()
        }
    }
}
