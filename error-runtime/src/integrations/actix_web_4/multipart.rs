//! A multipart body that cannot be read, as the client's fault.

use actix_multipart::MultipartError;
use actix_web::ResponseError;

use crate::Report;
use crate::door::{BuiltinRule, rejection};

/// A 400, a 413 past a limit, or a 415 for another content type. It names the part if actix-multipart
/// does. A file that cannot be written is the generic 500.
impl From<MultipartError> for Report {
    #[track_caller]
    fn from(error: MultipartError) -> Self {
        match report_of(&error) {
            Some(report) => report,
            // The error is not `Send`, so only its text can be kept.
            None => Report::internal(format!("{error:?}")),
        }
    }
}

// The same in a `foreign` variant.
inventory::submit!(BuiltinRule(|link| report_of(link.downcast_ref()?)));

#[track_caller]
fn report_of(error: &MultipartError) -> Option<Report> {
    let status = super::newer_status(error.status_code());
    if !status.is_client_error() {
        return None;
    }
    Some(Report::from_status(status).with_violations(rejection::violation_in(&error.to_string())))
}
