//! Records of the built-in errors, for what a body leaves unsaid.

use std::sync::LazyLock;

use http::StatusCode;

use super::ErrorRecord;
use crate::error::{ApiError, CommonError, ErrorRef, Report};
use crate::failure::{Arena, Context, Failure, Purpose, RenderInputs, Settings, resolve_alone};
use crate::locale::Overlay;

/// The title of `validation_failed` in each built-in language.
static VALIDATION_TITLES: LazyLock<Vec<String>> = LazyLock::new(|| {
    with_default_failure(ErrorRef::Error(&CommonError::ValidationFailed), |mut failure| {
        let mut titles = Vec::new();
        for locale in failure.messages.locales().iter() {
            failure.locale = locale;
            titles.push(failure.title().to_string());
        }
        titles
    })
});

impl ErrorRecord {
    /// The error of a status, in English. A status that is no error's is named after its phrase.
    pub(crate) fn of_status(status: StatusCode) -> Self {
        let mut record = Self::new(status, "");
        if status.is_client_error() || status.is_server_error() {
            let report = Report::from_status(status);
            record = with_default_failure(ErrorRef::Report(&report), |failure| {
                Self::of_failure(&failure)
            });
        } else {
            record.0.code = record.title().to_lowercase().replace([' ', '-'], "_").into();
        }
        record.0.origin.is_status_alone = true;
        record
    }

    /// A built-in error, in English, with the status that it was sent with.
    pub(crate) fn of_builtin(error: &dyn ApiError, status: StatusCode) -> Self {
        let mut record =
            with_default_failure(ErrorRef::Error(error), |failure| Self::of_failure(&failure));
        record.0.status = status;
        record
    }
}

pub(crate) fn is_validation_title(title: &str) -> bool {
    VALIDATION_TITLES.iter().any(|known| known == title)
}

fn with_default_failure<T>(error: ErrorRef<'_>, then: impl FnOnce(Failure<'_>) -> T) -> T {
    let settings = Settings::default();
    let context = Context::new();
    let arena = Arena::default();
    let resolved = resolve_alone(error, &mut arena.cursor());
    let purpose = Purpose::Response;
    let overlay = &Overlay::default();
    let inputs = RenderInputs { settings: &settings, overlay, context: &context, purpose };
    then(Failure::new(&inputs, &resolved))
}
