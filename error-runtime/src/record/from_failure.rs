//! Copies a resolved failure into a record.

use std::sync::LazyLock;

use http::StatusCode;
use http::header::{CONTENT_LANGUAGE, RETRY_AFTER};

use super::{ErrorRecord, Values, ViolationRecord};
use crate::error::{ApiError, CommonError, ErrorRef, Recorded, Report};
use crate::failure::{
    Arena, Context, Failure, Purpose, RenderInputs, Settings, ViolationView, resolve_alone,
};
use crate::locale::Overlay;

impl ErrorRecord {
    pub(crate) fn of_failure(failure: &Failure<'_>) -> Self {
        let mut record = Self::new(failure.status(), failure.resolved.code());
        let fields = &mut *record.0;
        fields.title = failure.title().to_string();
        fields.detail = failure.detail().to_string();
        fields.language = failure.content_language().map(String::from);
        fields.link = failure.link().map(|link| link.to_string());
        fields.pointer = failure.pointer().map(String::from);
        fields.parameter = failure.parameter().map(String::from);
        fields.meta = Values::of_members(failure.meta());
        fields.violations = failure.violations().map(|view| violation_of(&view)).collect();
        fields.omitted_violations = failure.omitted_violations().unwrap_or(0);
        fields.items = failure.items().map(|item| Self::of_failure(&item)).collect();
        fields.omitted_items = failure.omitted_items().unwrap_or(0);
        fields.data = failure.data().map(|data| data.get().to_owned());
        fields.origin.is_code_replaced = failure.resolved.is_code_replaced();
        record.copy_params(failure);
        if let Some(recorded) = failure.resolved.recorded() {
            record.copy_recorded(recorded);
        }
        for name in failure.truncated_meta() {
            if !record.0.truncated.iter().any(|cut| cut == name) {
                record.0.truncated.push(name.to_owned());
            }
        }
        record.copy_headers(failure);
        record
    }

    /// It takes them whether or not they are sent, but for the secret ones.
    fn copy_params(&mut self, failure: &Failure<'_>) {
        let are_sent = failure.inputs.settings.params;

        for (slot, field) in failure.resolved.text_row().variant().fields() {
            if !field.is_param || !are_sent && failure.is_param_secret(slot) {
                continue;
            }
            failure.read_member(slot, |member| self.0.params.insert_member(field.name, &member));
            if failure.read_member(slot, |member| member.is_cut()) {
                self.0.truncated.push(field.name.to_owned());
            }
        }
    }

    /// For a report that was itself made from a record.
    fn copy_recorded(&mut self, recorded: &Recorded) {
        for (name, json) in &recorded.params {
            self.0.params.insert(name, json);
        }
        self.0.truncated.clone_from(&recorded.truncated);
        self.0.origin.is_code_replaced |= recorded.origin.is_code_replaced;
        self.0.origin.is_status_alone = recorded.origin.is_status_alone;
    }

    fn copy_headers(&mut self, failure: &Failure<'_>) {
        let Some(headers) = failure.own_headers() else { return };
        if let Some(value) = headers.sent.get(RETRY_AFTER) {
            self.set_retry_after(value.as_bytes());
        }
        if let Some(value) = headers.sent.get(CONTENT_LANGUAGE) {
            self.0.language = value.to_str().ok().map(String::from);
        }
    }
}

fn violation_of(view: &ViolationView<'_>) -> ViolationRecord {
    ViolationRecord {
        code: view.code().to_owned(),
        message: Some(view.message().to_string()),
        label: view.label(),
        resource: view.resource().map(String::from),
        pointer: view.pointer().map(|pointer| pointer.to_string()),
        field: view.field().map(|field| field.to_string()),
        parameter: view.parameter().map(String::from),
        header: view.header().map(String::from),
        params: Values::of_members(Some(view.all_params())),
        rejected_value: view.rejected_value().map(|value| value.to_string()),
    }
}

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
        let mut record = if status.is_client_error() || status.is_server_error() {
            let report = Report::from_status(status);
            with_default_failure(ErrorRef::Report(&report), |failure| Self::of_failure(&failure))
        } else {
            let phrase = status.canonical_reason().unwrap_or("Unexpected Status");
            Self::new(status, phrase.to_lowercase().replace([' ', '-'], "_"))
        };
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
