//! The error that a client gets for a failed call.

use std::error::Error;

use error_runtime_derive::ApiError;
use http::header::RETRY_AFTER;
use http::{HeaderValue, StatusCode};

use super::call::first_claimed;
use super::service::MappedError;
use super::{Kind, Upstream};
use crate::error::{ApiError, Builtin, CommonError, Delegate, NestedErrors, Report, Row};
use crate::value::{Code, retry_delay, rfc3339};

impl Upstream {
    /// Renders as usual, but with the service's own detail if it sent one.
    #[track_caller]
    pub fn pass_detail(self) -> Report {
        let Some(detail) = self.original_detail() else { return self.into() };
        let mut report = self.with_detail(detail);
        report.overrides_mut().is_detail_secret = true;
        report
    }

    /// Renders `error` in this failure's place. The log still names the service and the original.
    #[track_caller]
    pub fn map_to(self, error: impl Into<Report>) -> Report {
        let mut report: Report = error.into();
        if !report.has_header(&RETRY_AFTER)
            && let Some(value) = self.retry_after()
        {
            report = report.with_header(RETRY_AFTER, value);
        }
        report.with_cause(self)
    }

    /// The variant that claims this failure, else the built-in error for its kind.
    fn mapped_error(&self) -> MappedError {
        if let Some(variant) = first_claimed(self, self.0.service.map) {
            return variant;
        }
        if let Some(since) = self.0.since {
            let service = self.service().to_owned();
            let since = rfc3339(since).to_string();
            return Box::new(Builtin::ServiceOutage { service, since });
        }
        let is_unavailable = self.error_status() == Some(StatusCode::SERVICE_UNAVAILABLE);
        match self.kind() {
            Kind::Request => Box::new(CommonError::InternalServerError),
            Kind::Timeout => Box::new(CommonError::GatewayTimeout),
            Kind::Response if is_unavailable => Box::new(Builtin::BackendOutage),
            Kind::Response | Kind::Redirect => Box::new(CommonError::BadGateway),
            Kind::Connection | Kind::Tls | Kind::Decode | Kind::Outage => {
                Box::new(Builtin::BackendOutage)
            }
        }
    }

    /// The service's `Retry-After`, if it is a number of seconds or a date.
    fn retry_after(&self) -> Option<HeaderValue> {
        let value = self.original_headers().get(RETRY_AFTER)?;
        retry_delay(value.to_str().ok()?)?;
        Some(value.clone())
    }
}

/// Gives an upstream failure a row, as a derived wrapper has.
#[derive(Debug, ApiError)]
#[api_error(crate = "crate", internal, __builtin)]
struct Delegating;

impl ApiError for Upstream {
    fn status(&self) -> StatusCode {
        self.mapped_error().status()
    }

    fn code(&self) -> Code {
        self.mapped_error().code()
    }

    fn as_error(&self) -> Option<&dyn Error> {
        Some(self)
    }

    fn __row(&self) -> Option<Row> {
        Delegating.__row()
    }

    fn __delegate(&self) -> Delegate<'_> {
        let mut report = Report::from(self.mapped_error());
        if let Some(value) = self.retry_after() {
            report = report.with_header(RETRY_AFTER, value);
        }
        Delegate::Mapped(report)
    }

    fn __into_report() -> Option<fn(Self) -> Report> {
        Some(Report::from)
    }

    fn __hold<'a>(&'a self, nested: &mut NestedErrors<'a>) {
        nested.itself = Some(self);
    }
}
