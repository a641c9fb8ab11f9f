//! Sends a record's text again.

use std::error::Error;
use std::mem;

use error_pointer::tidy_pointer;
use http::StatusCode;
use http::header::RETRY_AFTER;
use serde_json::value::RawValue;

use super::{Decode, ErrorRecord, ViolationRecord};
use crate::error::{
    ApiError, CommonError, DocLink, Override, Place, Recorded, Report, Repr, Violation,
};
use crate::value::Code;

/// A record is no `ApiError` itself, so that `?` cannot pass another service's text on unasked.
#[derive(Debug)]
struct Resent(ErrorRecord);

impl ApiError for Resent {
    fn status(&self) -> StatusCode {
        self.0.status()
    }

    fn code(&self) -> Code {
        self.0.0.code.clone()
    }

    fn defaults(&self) -> Override {
        self.0.to_override()
    }

    fn as_error(&self) -> Option<&dyn Error> {
        Some(&self.0)
    }
}

impl ErrorRecord {
    /// A report with the record's status, code and text, which stays in its language.
    ///
    /// The next renderer gives it its format, overrides, path and request id, and sends the
    /// parameters only if it [sends any](crate::RendererBuilder::params). Its log event has the
    /// status and the code, and no body. A record whose status is no error's, unless it is a partial
    /// result, gives the generic 500. The code is logged as it is, so the record must be one that you trust.
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Renderer};
    ///
    /// let renderer = Renderer::default();
    /// let record = renderer.record(&CommonError::Conflict.with_detail("Seat 3 is taken"), &Context::new());
    /// let response = record.into_report().render(&renderer, &Context::new().path("/jobs/7"));
    /// let body: serde_json::Value = serde_json::from_slice(response.body())?;
    /// assert_eq!(body["detail"], "Seat 3 is taken");
    /// assert_eq!(body["instance"], "/jobs/7");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// `?` does not do this, since it would pass another service's status and text on unasked:
    ///
    /// ```compile_fail,E0277
    /// fn relay(answer: Result<(), error_runtime::ErrorRecord>) -> Result<(), error_runtime::Report> {
    ///     answer?;
    ///     Ok(())
    /// }
    /// ```
    #[track_caller]
    pub fn into_report(mut self) -> Report {
        if !self.0.items.is_empty() || self.0.data.is_some() {
            return self.into_batch();
        }
        if !self.has_error_status() {
            return Report::internal(self);
        }
        let violations = self.take_violations();
        let omitted = self.0.omitted_violations;
        Report::from(Resent(self)).with_violations(violations).with_omitted_violations(omitted)
    }

    /// The error that [`decode`](Self::decode) gives, as a report that has the record's violations.
    ///
    /// A gateway returns it, and so answers in its own caller's language. A record with violations
    /// that is not a `T` still gives the common error that it is, such as `validation_failed`.
    ///
    /// ```
    /// use error_runtime::{ApiError, Context, Renderer, Report, Violation};
    ///
    /// #[derive(Debug, ApiError)]
    /// #[api_error(status = 404, untranslated, decode)]
    /// struct NoSuchOrder;
    ///
    /// let renderer = Renderer::default();
    /// let received = renderer.record(&Report::validation([Violation::new("blank").field("item")]), &Context::new());
    /// let report = received.decode_report::<NoSuchOrder>().unwrap();
    /// assert_eq!(renderer.record(&report, &Context::new()).violations()[0].field(), Some("item"));
    /// ```
    #[track_caller]
    pub fn decode_report<T: Decode + ApiError + Send + Sync + 'static>(&self) -> Option<Report> {
        let mut report = match self.decode::<T>() {
            Some(error) => Report::from(error),
            None if self.violations().is_empty() => return None,
            None => Report::from(self.decode::<CommonError>()?),
        };
        if let Some(pointer) = self.pointer() {
            report = report.with_pointer(pointer);
        }
        let violations = self.clone().take_violations();
        Some(report.with_violations(violations).with_omitted_violations(self.0.omitted_violations))
    }

    fn take_violations(&mut self) -> Vec<Violation> {
        let violations = mem::take(&mut self.0.violations).into_iter();
        violations.map(|violation| violation.into_violation(self.pointer())).collect()
    }

    #[track_caller]
    fn into_batch(mut self) -> Report {
        let mut items = Vec::new();
        for item in mem::take(&mut self.0.items) {
            items.push(item.into_report());
        }
        let data = self.0.data.take().and_then(|json| RawValue::from_string(json).ok());
        let mut own = self.to_override().code(self.0.code.clone());
        if self.has_error_status() {
            own.status = Some(self.status());
        }
        let mut report = Report::new(Repr::Batch { items, data });
        *report.overrides_mut() = own;
        report
    }

    fn has_error_status(&self) -> bool {
        self.status().is_client_error() || self.status().is_server_error()
    }

    /// All but the status, the code and the parts.
    fn to_override(&self) -> Override {
        let fields = &self.0;
        let mut own = Override::new().title(&fields.title).detail(&fields.detail);
        own.link = fields.link.clone().map(|text| DocLink { text, is_template: false });
        own.pointer = self.pointer().map(tidy_pointer);
        own.parameter = fields.parameter.clone();
        for (name, json) in fields.meta.iter() {
            own.meta.insert(name.to_owned(), json.to_owned());
        }
        if let Some(value) = &fields.retry_after {
            own = own.header(RETRY_AFTER, value);
        }
        let params = fields.params.iter().map(|(name, json)| (name.to_owned(), json.to_owned()));
        own.recorded = Some(Box::new(Recorded {
            language: fields.language.clone(),
            params: params.collect(),
            truncated: fields.truncated.clone(),
            omitted_items: fields.omitted_items,
            origin: fields.origin,
        }));
        own
    }
}

impl ViolationRecord {
    /// `base` is the failure's own pointer, which the renderer puts back.
    fn into_violation(self, base: Option<&str>) -> Violation {
        let place = match (&self.parameter, &self.header) {
            (Some(name), _) => Place::Parameter(name.clone()),
            (None, Some(name)) => Place::Header(name.clone()),
            (None, None) => Place::Body(self.steps(base)),
        };
        let mut violation = Violation::new(&self.code).at(place);
        violation.rejected_value = self.rejected_value();
        for (name, _) in self.params.iter() {
            let value = self.params.get(name).unwrap_or_default();
            violation.params.push((name.to_owned(), value));
        }
        violation.resource = self.resource;
        violation.message = self.message;
        violation.label = self.label;
        violation
    }
}
