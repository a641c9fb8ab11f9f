//! What the extractor `Valid` does in every framework.

use error_pointer::rules::Sent;
use error_pointer::{Model, Step};
use serde::de::DeserializeOwned;

use super::validator::{Validate, ValidationErrors, ValidationErrorsKind};
use super::violations::in_query;
use super::walk;
use crate::door::{Place, extractors, setting};
use crate::{ApiError, CommonError, Report, Violation};

pub(crate) fn valid_json<T: DeserializeOwned + Validate>(body: &[u8]) -> Result<T, Report> {
    if has_more_objects_than(body, setting(|settings| settings.max_validated_objects)) {
        return Err(CommonError::ContentTooLarge.with_log_field("limit", "max_validated_objects"));
    }
    let value: T = extractors::json(body)?;
    let Err(errors) = value.validate() else { return Ok(value) };
    drop(value);
    let violations = first_violations(&errors, Model::of::<T>(), &Sent::body::<T>(body));
    Err(report(violations, &errors))
}

/// Counts the objects and arrays of a JSON text, without reading it as JSON.
fn has_more_objects_than(body: &[u8], limit: usize) -> bool {
    if body.len() / 2 <= limit {
        return false;
    }
    let mut count = 0;
    let mut is_in_string = false;
    let mut bytes = body.iter();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => drop(bytes.next()),
            b'{' | b'[' if !is_in_string => count += 1,
            _ => {}
        }
    }
    count > limit
}

pub(crate) fn valid_query<T: DeserializeOwned + Validate>(query: &str) -> Result<T, Report> {
    let value: T = extractors::query(query)?;
    let Err(errors) = value.validate() else { return Ok(value) };
    let mut violations = Vec::new();
    for mut violation in first_violations(&errors, Model::of::<T>(), &Sent::query::<T>(query)) {
        // The query was searched, so the names behind one that was not found are no better known.
        if let Place::Body(steps) = &mut violation.place
            && steps.iter().any(|step| matches!(step, Step::RustName(..)))
        {
            steps.clear();
        }
        violations.push(in_query(violation));
    }
    Err(report(violations, &errors))
}

/// As many violations as the response will list.
fn first_violations(errors: &ValidationErrors, model: Model, sent: &Sent) -> Vec<Violation> {
    let limit = setting(|settings| settings.max_violations);
    sent.locate(|locate| walk::violations(errors, model, limit, locate))
}

fn report(violations: Vec<Violation>, errors: &ValidationErrors) -> Report {
    let omitted = count(errors) - violations.len();
    Report::validation(violations).with_omitted_violations(omitted)
}

fn count(errors: &ValidationErrors) -> usize {
    let mut total = 0;
    for kind in errors.0.values() {
        total += match kind {
            ValidationErrorsKind::Field(errors) => errors.len(),
            ValidationErrorsKind::Struct(errors) => count(errors),
            ValidationErrorsKind::List(items) => items.values().map(|errors| count(errors)).sum(),
        };
    }
    total
}
