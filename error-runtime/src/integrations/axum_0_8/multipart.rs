//! A multipart body that cannot be read, as the client's fault.

use axum::extract::multipart::{MultipartError, MultipartRejection};
use http::StatusCode;

use crate::door::{BuiltinRule, rejection};
use crate::{CommonError, Report};

/// A 413 past the limit on the body, and otherwise a 400. It names the part if axum does.
impl From<MultipartError> for Report {
    #[track_caller]
    fn from(error: MultipartError) -> Self {
        report_of(error.status(), &error.body_text())
    }
}

impl From<MultipartRejection> for Report {
    #[track_caller]
    fn from(rejection: MultipartRejection) -> Self {
        report_of(rejection.status(), &rejection.body_text())
    }
}

// The same in an `anyhow::Error`, a box or a `foreign` variant.
inventory::submit!(BuiltinRule(|link| {
    let error: &MultipartError = link.downcast_ref()?;
    Some(report_of(error.status(), &error.body_text()))
}));

/// axum has a 500 for a client that breaks off, which is no fault of the server's.
#[track_caller]
fn report_of(status: StatusCode, text: &str) -> Report {
    let is_too_large = status == StatusCode::PAYLOAD_TOO_LARGE;
    let error = if is_too_large { CommonError::ContentTooLarge } else { CommonError::BadRequest };
    Report::from(error).with_violations(rejection::violation_in(text))
}
