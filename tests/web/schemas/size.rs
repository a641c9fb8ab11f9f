//! A document grows with its codes plus its operations.

use error_runtime::{ApiError, Catalog, CommonError, Report};
use utoipa::IntoResponses;

use super::errors::{Codes, SeatError};
use super::{Document, Responses, send, with_params};

fn conflict(number: usize) -> Report {
    CommonError::Conflict.with_code(format!("rule_{number:03}"))
}

/// Every operation has all of the numbered codes, and two in three have some of their own.
fn document(codes: usize, operations: usize) -> Document {
    let mut everywhere = Catalog::new();
    for number in 0..codes {
        everywhere = everywhere.with_error(conflict(number)).unwrap();
    }
    let own = [SeatError::responses(), Codes::responses(), Responses::new()];
    Document::new(own.into_iter().cycle().take(operations), &everywhere, &with_params())
}

#[test]
fn more_operations_cost_the_same_however_many_codes_they_have() {
    let size = |codes, operations| document(codes, operations).0.to_string().len();
    let with_few_codes = size(12, 24) - size(12, 6);
    let with_many_codes = size(72, 24) - size(72, 6);
    assert_eq!(with_many_codes, with_few_codes);
}

#[test]
fn a_shared_list_of_codes_allows_what_the_operation_sends_and_no_more() {
    let document = document(12, 6);
    assert!(document.responses(5).to_string().contains("Errors.Set."));
    let renderer = with_params();
    let taken = send(SeatError::Taken { seat: 1, holder: None }, &renderer);
    for operation in 0..6 {
        assert!(document.allows(operation, &send(conflict(11), &renderer)));
        assert!(!document.allows(operation, &send(conflict(12), &renderer)));
        assert_eq!(document.allows(operation, &taken), operation % 3 == 0);
        assert_eq!(document.allows(operation, &send(Codes::Late, &renderer)), operation % 3 == 1);
    }
}
