//! What becomes of the status that ends a call.

use std::error::Error;
use std::fmt;
use std::sync::Arc;

use http::HeaderMap;
use tonic::{Code, Status};

use super::reply::Reply;
use crate::Report;
use crate::door::{Deferred, ErrorRef, Outgoing, Serving, chain, grpc};

pub(super) type BoxError = Box<dyn Error + Send + Sync>;

/// The source of a status that was made outside any layer. It prints nothing of the failure, since a
/// status prints its source.
struct MadeOutside(Arc<Deferred>);

impl fmt::Debug for MadeOutside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("MadeOutside(..)")
    }
}

impl fmt::Display for MadeOutside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an error that became a status outside the layer")
    }
}

impl Error for MadeOutside {}

/// tonic drops a stream's status as it makes the trailers, so that is the layer's one chance to get it.
impl Drop for MadeOutside {
    fn drop(&mut self) {
        grpc::hand_to_call(Arc::clone(&self.0));
    }
}

/// The default renderer's status, which a layer renders again if the status reaches one.
pub(super) fn deferred_status(error: impl Outgoing) -> Status {
    let mut status = error.preview::<Reply>().0.into_status(&grpc::Options::default());
    let deferred = error.defer(fingerprint(&status));
    status.set_source(Arc::new(MadeOutside(deferred)));
    status
}

fn fingerprint(status: &Status) -> (u16, usize) {
    (status.code() as u16, status.details().len())
}

/// Logs the failure whose status is in `headers`, and replaces a status that must not leave as it
/// is. `made` is that status, where tonic has kept it.
pub(super) fn end_call(
    serving: &mut Serving,
    headers: &mut HeaderMap,
    mut made: Option<&mut Status>,
) {
    let mut deferred = serving.take_handed();
    if let Some(source) = made.as_ref().and_then(|status| status.source())
        && let Some(MadeOutside(kept)) = chain(source).find_map(|link| link.downcast_ref())
    {
        deferred = Some(Arc::clone(kept));
    }
    let is_failure = matches!(headers.get(Status::GRPC_STATUS), Some(code) if code != "0");
    if is_failure
        && (deferred.is_some() || !headers.contains_key(Status::GRPC_STATUS_DETAILS))
        && let Some(sent) = Status::from_header_map(headers)
        && let Some(status) = replacement(serving, &sent, deferred.as_deref(), made.as_deref())
    {
        headers.remove(Status::GRPC_MESSAGE);
        // It fails only for a value that is no header's, and these are encoded.
        let _ = status.add_header(headers);
        if let Some(made) = &mut made {
            **made = status;
        }
    }
    serving.end_call(headers);
}

fn replacement(
    serving: &mut Serving,
    sent: &Status,
    deferred: Option<&Deferred>,
    made: Option<&Status>,
) -> Option<Status> {
    if let Some(deferred) = deferred
        && deferred.made == fingerprint(sent)
    {
        return Some(status_of(&deferred.report, None, serving));
    }
    if serving.grpc_options()?.passes_plain_statuses || !may_tell_of_internals(sent) {
        return None;
    }
    // The source may be one of the application's errors, or show that the text has a secret.
    let report = match made {
        Some(made) if made.source().is_some() && made.message() == sent.message() => {
            Report::from(BoxError::from(made.clone()))
        }
        _ => Report::internal(sent.message().to_owned()),
    };
    Some(status_of(&report, Some(sent.code()), serving))
}

/// Whether a status may have an error's own text, as `?` on an `io::Error` gives it. Ours have details.
fn may_tell_of_internals(status: &Status) -> bool {
    let is_internal = matches!(
        status.code(),
        Code::Unknown | Code::Internal | Code::DataLoss | Code::Unavailable
    );
    let before_number = status.message().strip_suffix(')').unwrap_or_default();
    let is_from_system = before_number
        .trim_end_matches(|c: char| c.is_ascii_digit() || c == '-')
        .ends_with("(os error ");
    status.details().is_empty() && (is_internal || is_from_system)
}

/// Renders a failure that the layer itself has found. The generic 500 keeps `code`, if there is one.
pub(super) fn status_of(report: &Report, code: Option<Code>, serving: &mut Serving) -> Status {
    let rendered = serving.enter(|| super::status_for_call(ErrorRef::Report(report), code));
    rendered.unwrap_or_else(|_| Status::internal(""))
}

/// tonic resets the stream for an error that it has no status for.
pub(super) fn status_of_middleware(
    error: impl Into<BoxError> + 'static,
    serving: &mut Serving,
) -> Status {
    // To box one would hide the error inside it.
    #[cfg(feature = "anyhow")]
    if matches!((&error as &dyn std::any::Any).downcast_ref::<anyhow::Error>(), Some(error) if !error.is::<Status>())
    {
        return status_of(&Report::foreign(error), None, serving);
    }
    let error: BoxError = error.into();
    // A status among the causes of one of our errors is another service's, which tonic would pass on.
    let is_known =
        chain(&*error).take_while(|link| !link.is::<Status>()).any(|link| serving.is_known(link));
    let outcome = if is_known { Err(error) } else { Status::try_from_error(error) };
    outcome.unwrap_or_else(|error| status_of(&Report::from(error), None, serving))
}
