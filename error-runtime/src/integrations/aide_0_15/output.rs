//! How an error type marks an operation.

use aide::OperationOutput;
use aide::generate::GenContext;
use aide::openapi::{Operation, Response};
use serde_json::{Value, json};

use crate::door::markers;
use crate::{Describe, Upstream};

/// The responses that follow from a handler's signature, by status.
pub type Inferred = Vec<(Option<u16>, Response)>;

/// The response for a status that the application names.
pub type Named = Option<Response>;

/// Marks the operation. It gives aide no response, since aide keeps only the first for each status.
pub fn inferred_responses<T: Describe + ?Sized>(operation: &mut Operation) -> Inferred {
    mark(operation, markers::key_of::<T>());
    Vec::new()
}

/// For `.response::<404, T>()`: marks the operation, and leaves that status's body to `finish`.
pub fn named_response<T: Describe + ?Sized>(operation: &mut Operation) -> Named {
    mark(operation, markers::key_of::<T>());
    Some(without_body())
}

/// aide's statuses are numbers, but it writes its extensions beside them under any key.
pub(super) fn mark(operation: &mut Operation, key: String) {
    let responses = operation.responses.get_or_insert_default();
    responses.extensions.insert(key, json!({ "description": markers::REMINDER }));
}

fn without_body() -> Response {
    let mut response = Response::default();
    response.extensions.insert(markers::BODY_WANTED.to_owned(), true.into());
    response
}

impl OperationOutput for Upstream {
    type Inner = Value;

    fn operation_response(_: &mut GenContext, operation: &mut Operation) -> Named {
        mark(operation, markers::key_of_upstream());
        Some(without_body())
    }

    fn inferred_responses(_: &mut GenContext, operation: &mut Operation) -> Inferred {
        mark(operation, markers::key_of_upstream());
        Vec::new()
    }
}
