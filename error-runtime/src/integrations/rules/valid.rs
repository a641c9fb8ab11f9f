//! What the extractor `Valid` does in every framework, with any validation crate.

use error_pointer::rules::Sent;
use error_pointer::rust_path::Locate;
use error_pointer::{Model, Step};
use serde::de::DeserializeOwned;

use super::in_query;
use crate::door::{Place, extractors, setting};
use crate::{ApiError, CommonError, Report, Violation};

/// The rules that a value breaks, as a validation crate reports them.
pub(crate) trait Broken {
    fn count(&self) -> usize;

    /// The first `limit` of them, in the order of the fields.
    fn violations(&self, model: Model, limit: usize, locate: Locate<'_>) -> Vec<Violation>;
}

type Check<T, B> = fn(&T) -> Result<(), B>;

pub(crate) fn json<T: DeserializeOwned>(
    body: &[u8],
    check: Check<T, impl Broken>,
) -> Result<T, Report> {
    if has_more_objects_than(body, setting(|settings| settings.max_validated_objects)) {
        return Err(CommonError::ContentTooLarge.with_log_field("limit", "max_validated_objects"));
    }
    let value: T = extractors::json(body)?;
    let Err(errors) = check(&value) else { return Ok(value) };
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

pub(crate) fn form<T: DeserializeOwned>(
    form: &str,
    check: Check<T, impl Broken>,
) -> Result<T, Report> {
    let value: T = extractors::form(form)?;
    let Err(errors) = check(&value) else { return Ok(value) };
    Err(report(first_violations(&errors, Model::of::<T>(), &Sent::query::<T>(form)), &errors))
}

pub(crate) fn query<T: DeserializeOwned>(
    query: &str,
    check: Check<T, impl Broken>,
) -> Result<T, Report> {
    let value: T = extractors::query(query)?;
    let Err(errors) = check(&value) else { return Ok(value) };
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
fn first_violations(errors: &dyn Broken, model: Model, sent: &Sent) -> Vec<Violation> {
    let limit = setting(|settings| settings.max_violations);
    sent.locate(|locate| errors.violations(model, limit, locate))
}

fn report(violations: Vec<Violation>, errors: &dyn Broken) -> Report {
    let omitted = errors.count() - violations.len();
    Report::validation(violations).with_omitted_violations(omitted)
}
