//! A record's JSON, which is a stored format: every later release must open what this one writes.
//!
//! It goes through `Value`s rather than raw JSON, so that a record can lie in a tagged enum or a
//! flattened struct, and survives a database that rewrites JSON.

use std::collections::BTreeMap;

use http::StatusCode;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

use super::{ErrorRecord, Values, ViolationRecord};
use crate::error::Origin;
use crate::value::Code;

const VERSION: u64 = 1;

/// serde_json reads 127 levels, of which the record and the application's own types need some.
const MAX_VALUE_DEPTH: usize = 32;

#[derive(Serialize, Deserialize)]
struct StoredRecord {
    version: u64,
    #[serde(flatten)]
    error: StoredError,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    items: Vec<StoredError>,
    #[serde(default, skip_serializing_if = "is_default")]
    omitted_items: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    data_json: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredError {
    status: u16,
    code: String,
    #[serde(default, skip_serializing_if = "is_default")]
    integer_code: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    replaced_code: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    status_alone: bool,
    title: String,
    detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    language: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pointer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parameter: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    retry_after: Option<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    params: PlainValues,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    params_json: ExactValues,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    truncated: Vec<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    meta: PlainValues,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    meta_json: ExactValues,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    violations: Vec<StoredViolation>,
    #[serde(default, skip_serializing_if = "is_default")]
    omitted_violations: usize,
}

#[derive(Serialize, Deserialize)]
struct StoredViolation {
    code: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    resource: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pointer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parameter: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    header: Option<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    params: PlainValues,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    params_json: ExactValues,
    #[serde(skip_serializing_if = "Option::is_none")]
    rejected_value_json: Option<String>,
}

/// The values that a `Value` holds as they are.
type PlainValues = BTreeMap<String, Value>;
/// The rest, as JSON text.
type ExactValues = BTreeMap<String, String>;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Serialize for ErrorRecord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredRecord {
            version: VERSION,
            error: StoredError::new(self),
            items: self.items().iter().map(StoredError::new).collect(),
            omitted_items: self.omitted_items(),
            data_json: self.0.data.clone(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for ErrorRecord {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let document = Value::deserialize(deserializer)?;
        // The version comes first, wherever it lies, since a newer record may have another shape.
        check_version(&document).map_err(D::Error::custom)?;
        open(document).map_err(|fault| D::Error::custom(format!("invalid error record: {fault}")))
    }
}

fn check_version(document: &Value) -> Result<(), String> {
    match document["version"].as_u64() {
        Some(VERSION) => Ok(()),
        Some(newer) if newer > VERSION => Err(format!(
            "the error record has version {newer}, and this release of error-runtime reads version \
             {VERSION}; update error-runtime"
        )),
        _ => Err(format!("not an error record: expected an object with `\"version\":{VERSION}`")),
    }
}

fn open(document: Value) -> Result<ErrorRecord, String> {
    let stored: StoredRecord =
        serde_json::from_value(document).map_err(|error| error.to_string())?;
    let mut record = stored.error.open()?;
    for item in stored.items {
        record.0.items.push(item.open()?);
    }
    record.0.omitted_items = stored.omitted_items;
    record.0.data = checked_json("data_json", stored.data_json)?;
    Ok(record)
}

impl StoredError {
    fn new(record: &ErrorRecord) -> Self {
        let fields = &record.0;
        let (params, params_json) = split(&fields.params);
        let (meta, meta_json) = split(&fields.meta);
        Self {
            status: fields.status.as_u16(),
            code: record.code().to_owned(),
            integer_code: fields.code.is_integer(),
            replaced_code: fields.origin.is_code_replaced,
            status_alone: fields.origin.is_status_alone,
            title: fields.title.clone(),
            detail: fields.detail.clone(),
            language: fields.language.clone(),
            link: fields.link.clone(),
            pointer: fields.pointer.clone(),
            parameter: fields.parameter.clone(),
            retry_after: fields.retry_after.clone(),
            params,
            params_json,
            truncated: fields.truncated.clone(),
            meta,
            meta_json,
            violations: fields.violations.iter().map(StoredViolation::new).collect(),
            omitted_violations: fields.omitted_violations,
        }
    }

    fn open(self) -> Result<ErrorRecord, String> {
        let Ok(status) = StatusCode::from_u16(self.status) else {
            return Err(format!("{} is not an HTTP status", self.status));
        };
        let code = match Code::from_digits(&self.code) {
            Some(integer) if self.integer_code => integer,
            _ => self.code.into(),
        };
        let mut record = ErrorRecord::new(status, code);
        if let Some(value) = self.retry_after {
            record.set_retry_after(value.as_bytes());
        }
        let fields = &mut *record.0;
        fields.origin =
            Origin { is_code_replaced: self.replaced_code, is_status_alone: self.status_alone };
        fields.title = self.title;
        fields.detail = self.detail;
        fields.language = self.language;
        fields.link = self.link;
        fields.pointer = self.pointer;
        fields.parameter = self.parameter;
        fields.params = join(&self.params, &self.params_json)?;
        fields.truncated = self.truncated;
        fields.meta = join(&self.meta, &self.meta_json)?;
        for violation in self.violations {
            fields.violations.push(violation.open()?);
        }
        fields.omitted_violations = self.omitted_violations;
        Ok(record)
    }
}

impl StoredViolation {
    fn new(violation: &ViolationRecord) -> Self {
        let (params, params_json) = split(&violation.params);
        Self {
            code: violation.code.clone(),
            message: violation.message.clone(),
            label: violation.label.clone(),
            resource: violation.resource.clone(),
            pointer: violation.pointer.clone(),
            field: violation.field.clone(),
            parameter: violation.parameter.clone(),
            header: violation.header.clone(),
            params,
            params_json,
            rejected_value_json: violation.rejected_value.clone(),
        }
    }

    fn open(self) -> Result<ViolationRecord, String> {
        Ok(ViolationRecord {
            code: self.code,
            message: self.message,
            label: self.label,
            resource: self.resource,
            pointer: self.pointer,
            field: self.field,
            parameter: self.parameter,
            header: self.header,
            params: join(&self.params, &self.params_json)?,
            rejected_value: checked_json("rejected_value_json", self.rejected_value_json)?,
        })
    }
}

fn split(values: &Values) -> (PlainValues, ExactValues) {
    let mut plain = PlainValues::new();
    let mut exact = ExactValues::new();
    for (name, json) in values.iter() {
        match plain_value(json) {
            Some(value) => drop(plain.insert(name.to_owned(), value)),
            None => drop(exact.insert(name.to_owned(), json.to_owned())),
        }
    }
    (plain, exact)
}

/// Nothing if a `Value` would change a digit, or lie too deep to be read again.
fn plain_value(json: &str) -> Option<Value> {
    let value: Value = serde_json::from_str(json).ok()?;
    if depth(&value) > MAX_VALUE_DEPTH {
        return None;
    }
    if has_float(&value) && serde_json::to_string(&value).ok()? != json {
        return None;
    }
    Some(value)
}

fn depth(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Value::Object(members) => 1 + members.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

fn join(plain: &PlainValues, exact: &ExactValues) -> Result<Values, String> {
    let mut values = Values::default();
    for (name, value) in plain {
        values.insert(name, &value.to_string());
    }
    for (name, json) in exact {
        values.insert(name, json);
        if values.json(name).is_none() {
            return Err(format!("the value of {name:?} is not JSON"));
        }
    }
    Ok(values)
}

/// The text may be written into a body as it is.
fn checked_json(member: &str, json: Option<String>) -> Result<Option<String>, String> {
    let Some(json) = json else { return Ok(None) };
    match serde_json::from_str::<&RawValue>(&json) {
        Ok(raw) => Ok(Some(raw.get().to_owned())),
        Err(error) => Err(format!("`{member}` is not JSON: {error}")),
    }
}

fn has_float(value: &Value) -> bool {
    match value {
        Value::Number(number) => number.is_f64(),
        Value::Array(items) => items.iter().any(has_float),
        Value::Object(members) => members.values().any(has_float),
        Value::Null | Value::Bool(_) | Value::String(_) => false,
    }
}
