//! One failure, as a format reads it.

use std::cell::Cell;
use std::fmt;

use error_locale::packed::variants::INTEGER_CODE;
use error_locale::packed::{AvailableLocale, Messages};
use http::StatusCode;
use serde_json::value::RawValue;

use super::members::{Member, MemberKind, MemberSource, Visit};
use super::text::TextSource;
use super::{
    CauseChain, Environment, Members, Part, Purpose, RenderInputs, Resolved, Text, ViolationView,
    stack_trace,
};
use crate::error::{CommonError, Override, Param, REDACTED, Row, is_field_secret, is_row_of};
use crate::value::{Output, prefix, uri};

/// A failure with every override applied and its language chosen.
///
/// It is one error, which may have [`violations`](Self::violations); or a batch, which has
/// [`items`](Self::items); or a partial result, which has [`data`](Self::data) too. Whatever the
/// renderer's settings keep from the client is already absent.
pub struct Failure<'a> {
    pub(crate) inputs: &'a RenderInputs<'a>,
    pub(crate) resolved: &'a Resolved<'a>,
    /// The row of `messages` that has its text.
    pub(crate) row: Row,
    pub(crate) messages: &'a Messages,
    pub(crate) locale: AvailableLocale,
    /// What the application's own bundle says, in place of the messages.
    #[cfg(feature = "fluent-bundle-0_16")]
    pub(super) bundle_text: Option<Box<crate::locale::bundles::BundleText>>,
    /// How many violations the body still has room for.
    pub(super) violation_room: usize,
    /// How many errors' messages are around its own.
    pub(super) nesting: u8,
    /// Whether a message that was just written has a part in another language.
    pub(super) lacks_part: Cell<bool>,
}

impl<'a> Failure<'a> {
    /// The HTTP status.
    pub fn status(&self) -> StatusCode {
        self.resolved.status
    }

    /// The code that the client sees.
    pub fn code(&self) -> Text<'_> {
        Text::new(self, Part::Code)
    }

    /// The code as a number, if it was given as one.
    pub fn integer_code(&self) -> Option<i64> {
        let is_integer = match self.resolved.replaced.code {
            Some(code) => code.is_integer(),
            None => self.resolved.row.variant().has(INTEGER_CODE),
        };
        if !is_integer {
            return None;
        }
        self.code_text().parse().ok()
    }

    /// The code, unless it is a secret and the body is for production's log.
    pub(crate) fn code_text(&self) -> &'a str {
        if self.inputs.is_redacted() && self.resolved.has_secret_code() {
            return REDACTED;
        }
        self.resolved.code_text()
    }

    /// gRPC's number for the code that the error's `grpc` attribute names.
    pub(crate) fn declared_grpc_code(&self) -> Option<u8> {
        self.resolved.row.extras().grpc
    }

    /// Whether it is the generic 500, which hides what went wrong, as it does for an `internal`
    /// variant, a foreign error and a panic. An override of its code or text does not change that.
    pub fn is_internal(&self) -> bool {
        self.status().is_server_error()
            && is_row_of(self.resolved.row, &CommonError::InternalServerError)
    }

    /// The title.
    pub fn title(&self) -> Text<'_> {
        Text::new(self, Part::Title)
    }

    /// The detail, or the title if there is none.
    pub fn detail(&self) -> Text<'_> {
        Text::new(self, Part::Detail)
    }

    /// The link to the error's documentation.
    pub fn link(&self) -> Option<Text<'_>> {
        if self.unless_secret(self.resolved.replaced.link).is_none() {
            self.link_template()?;
        }
        Some(Text::new(self, Part::Link))
    }

    /// The link, else `/errors/<code>`: RFC 9457's `type`.
    pub fn type_uri(&self) -> Text<'_> {
        Text::new(self, Part::Type)
    }

    /// The request's path, with its query, up to the renderer's
    /// [limit](crate::RendererBuilder::max_value_bytes).
    pub fn path(&self) -> Option<&'a str> {
        let path = prefix(self.inputs.context.path.as_deref()?, self.inputs.max_value_bytes());
        Some(if self.inputs.is_redacted() { uri::without_query(path) } else { path })
    }

    /// The request's path without its query, as a valid URI reference: RFC 9457's `instance`.
    pub fn instance(&self) -> Option<Text<'_>> {
        self.inputs.context.path.as_ref()?;
        Some(Text::new(self, Part::Instance))
    }

    /// The request's id.
    pub fn request_id(&self) -> Option<&'a str> {
        self.inputs.context.request_id.as_deref()
    }

    /// The JSON pointer to the part of the request's body that is at fault.
    pub fn pointer(&self) -> Option<&'a str> {
        self.unless_secret(self.resolved.replaced.pointer).or(self.resolved.row.extras().pointer)
    }

    /// The query parameter that is at fault.
    pub fn parameter(&self) -> Option<&'a str> {
        self.unless_secret(self.resolved.replaced.parameter).or(self
            .resolved
            .row
            .extras()
            .parameter)
    }

    /// The `meta` of the renderer, of the attributes, of the overrides and of this occurrence.
    pub fn meta(&self) -> Option<Members<'_>> {
        let is_set = !self.resolved.row.extras().meta.is_empty()
            || self.meta_fields().next().is_some()
            || self.resolved.overrides.iter().any(|layer| !layer.meta.is_empty())
            || matches!(self.defaults(), Some(defaults) if !defaults.meta.is_empty());
        if !is_set || self.hides_everything() {
            return None;
        }
        Some(Members::new(self, MemberKind::Meta))
    }

    /// The parameters as typed data, if the renderer [sends them](crate::RendererBuilder::params).
    pub fn params(&self) -> Option<Members<'_>> {
        let is_secret_record = self.resolved.recorded().is_some() && self.hides_everything();
        if !self.inputs.settings.params || is_secret_record {
            return None;
        }
        let has_params = match self.resolved.recorded() {
            Some(recorded) => !recorded.params.is_empty(),
            None => self.resolved.text_row().variant().fields().any(|(_, field)| field.is_param),
        };
        if !has_params {
            return None;
        }
        Some(Members::new(self, MemberKind::Params))
    }

    /// The names of those [`params`](Self::params), and of those fields in [`meta`](Self::meta), that the
    /// renderer's [limit](crate::RendererBuilder::max_value_bytes) has cut.
    pub fn truncated_params(&self) -> impl Iterator<Item = &'a str> {
        let are_sent = self.inputs.settings.params;
        let recorded = self.resolved.recorded().map_or(&[][..], |recorded| &recorded.truncated);
        let cut_before = recorded.iter().map(String::as_str);
        let fields = self.resolved.text_row().variant().fields().take_while(move |_| are_sent);
        let cut = fields.filter(move |(slot, field)| {
            field.is_param
                && self.read_member(*slot, |member| member.is_cut())
                && self.truncated_meta().all(|name| name != field.name)
        });
        cut_before
            .filter(move |name| are_sent || self.overrides_meta(name))
            .chain(cut.map(|(_, field)| field.name))
            .chain(self.truncated_meta())
    }

    /// The names of the fields that are cut in `meta`.
    pub(crate) fn truncated_meta(&self) -> impl Iterator<Item = &'a str> {
        let cut = self.meta_fields().filter(|(name, param)| {
            !self.hides_everything()
                && !self.overrides_meta(name)
                && self.read_param(*param, |member| member.is_cut())
        });
        cut.map(|(name, _)| name)
    }

    /// Whether an override or this occurrence sets a member of `meta`.
    pub(crate) fn overrides_meta(&self, name: &str) -> bool {
        self.resolved.overrides.iter().any(|layer| layer.meta.contains(name))
    }

    /// A hint for speed. If it is `false` there is no link, pointer, parameter, `meta`, `params`,
    /// cause or stack trace, so a format need not ask for each. It may be `true` for any reason.
    pub fn has_extras(&self) -> bool {
        let settings = self.inputs.settings;
        self.resolved.row.variant().extras() != 0
            || !self.resolved.overrides.is_empty()
            || settings.params
            || settings.defaults.link.is_some()
            || !settings.defaults.meta.is_empty()
            || settings.environment == Environment::Development
    }

    /// The violations, up to the renderer's [limit](crate::RendererBuilder::max_violations).
    pub fn violations(&self) -> impl ExactSizeIterator<Item = ViolationView<'a>> + use<'a> {
        let inputs = self.inputs;
        let base = self.pointer().unwrap_or_default();
        let room = if self.hides_everything() { 0 } else { self.violation_room };
        let shown = self.resolved.violations.iter().take(room);
        shown.map(move |violation| ViolationView::new(inputs, violation, base))
    }

    /// How many violations the limit left out, if any.
    pub fn omitted_violations(&self) -> Option<usize> {
        let past_limit = self.resolved.violations.len() - self.violations().len();
        match past_limit.saturating_add(self.resolved.omitted_violations) {
            0 => None,
            omitted => Some(omitted),
        }
    }

    /// The errors of a partial result, or those of a batch up to the renderer's
    /// [limit](crate::RendererBuilder::max_items). None of them has items of its own.
    pub fn items(&self) -> impl ExactSizeIterator<Item = Failure<'a>> + use<'a> {
        let inputs = self.inputs;
        let mut room = self.violation_room;
        self.resolved.items[..self.shown_items()].iter().map(move |item| {
            let mut failure = Self::new(inputs, item);
            failure.violation_room = room;
            room = room.saturating_sub(item.violations.len());
            failure
        })
    }

    /// How many errors of a batch the limit left out, if any.
    pub fn omitted_items(&self) -> Option<usize> {
        let past_limit = self.resolved.items.len() - self.shown_items();
        let omitted_before = self.resolved.recorded().map_or(0, |recorded| recorded.omitted_items);
        match past_limit.saturating_add(omitted_before) {
            0 => None,
            omitted => Some(omitted),
        }
    }

    /// A client must be able to tell what a partial result lacks, so that is never cut.
    fn shown_items(&self) -> usize {
        let count = self.resolved.items.len();
        if count == 0 || self.hides_everything() {
            return 0;
        }
        if self.resolved.data.is_some() {
            return count;
        }
        count.min(self.inputs.settings.max_items)
    }

    /// The data of a partial result. In production's log it is `null`.
    pub fn data(&self) -> Option<&'a RawValue> {
        let data = self.resolved.data?;
        Some(if self.inputs.is_redacted() { RawValue::NULL } else { data })
    }

    /// In development, the texts of the error's causes, if it has any.
    pub fn causes(&self) -> Option<Vec<String>> {
        if !self.shows_internals() {
            return None;
        }
        let limit = self.inputs.settings.max_log_bytes;
        let causes = CauseChain::of(self.resolved, false, limit).into_internal_texts();
        if causes.is_empty() { None } else { Some(causes) }
    }

    /// In development, the application's frames of the stack, for a 5xx or an error with a cause.
    pub fn stack_trace(&self) -> Option<String> {
        if !self.shows_internals() || !self.inputs.settings.stack_traces {
            return None;
        }
        if !self.status().is_server_error() && self.causes().is_none() {
            return None;
        }
        Some(stack_trace::of(self.resolved))
    }

    fn shows_internals(&self) -> bool {
        self.inputs.settings.environment == Environment::Development
            && self.inputs.purpose != Purpose::Example
            && !self.resolved.is_batch()
    }

    /// What an override sets, which a `with` function may have made of a `sensitive` field.
    fn unless_secret<T>(&self, member: Option<T>) -> Option<T> {
        member.filter(|_| !self.hides_everything())
    }

    /// Whether the body is for production's log, and the error came out of a `sensitive` field.
    pub(super) fn hides_everything(&self) -> bool {
        self.inputs.is_redacted() && self.resolved.is_from_sensitive_field()
    }

    /// A partial result is no error, though its items are.
    fn defaults(&self) -> Option<&'a Override> {
        if self.resolved.data.is_some() { None } else { Some(&self.inputs.settings.defaults) }
    }

    /// The attribute's link, else the renderer's.
    fn link_template(&self) -> Option<&'a str> {
        if let Some(own) = self.resolved.row.extras().link {
            return Some(own);
        }
        Some(&self.defaults()?.link.as_ref()?.text)
    }

    fn write_type(&self, out: &mut dyn Output) {
        let template = match self.unless_secret(self.resolved.replaced.link) {
            Some(link) if !link.is_template => return uri::encode_link(&link.text, out),
            Some(link) => &link.text,
            None => match self.link_template() {
                Some(template) => template,
                None => return uri::default_type(self.code_text(), out),
            },
        };
        for (index, piece) in template.split("{code}").enumerate() {
            if index > 0 {
                uri::encode_segment(self.code_text(), out);
            }
            uri::encode_link(piece, out);
        }
    }

    /// The names and values of the fields that are marked `meta`. A `None` is left out.
    fn meta_fields(&self) -> impl Iterator<Item = (&'static str, Param<'a>)> {
        let (resolved, is_redacted) = (self.resolved, self.inputs.is_redacted());
        let fields = resolved.row.meta_fields().map(move |(slot, name)| {
            let is_hidden = is_redacted && is_field_secret(resolved.error, resolved.row, slot);
            (name, if is_hidden { Param::Text(REDACTED) } else { resolved.error.__param(slot) })
        });
        fields.filter(|(_, param)| !matches!(param, Param::None))
    }

    /// The weakest first, each but for the names that a stronger one sets.
    fn each_meta(&self, visit: Visit<'_>) {
        let layers = &self.resolved.overrides[..];
        let declared = self.resolved.row.extras().meta;
        let is_field = |name: &str| self.meta_fields().any(|(own, _)| own == name);
        if let Some(defaults) = self.defaults() {
            for (name, json) in defaults.meta.members() {
                let is_declared = declared.iter().any(|(own, _)| own == name) || is_field(name);
                if !is_declared && !self.overrides_meta(name) {
                    visit(name, Member::Json(json));
                }
            }
        }
        for (name, json) in declared {
            if !is_field(name) && !self.overrides_meta(name) {
                visit(name, Member::Json(json));
            }
        }
        for (name, param) in self.meta_fields() {
            if !self.overrides_meta(name) {
                self.read_param(param, |member| visit(name, member));
            }
        }
        for (index, layer) in layers.iter().enumerate().rev() {
            for (name, json) in layer.meta.members() {
                if !layers[..index].iter().any(|stronger| stronger.meta.contains(name)) {
                    visit(name, Member::Json(json));
                }
            }
        }
    }

    fn each_param(&self, visit: Visit<'_>) {
        if let Some(recorded) = self.resolved.recorded() {
            for (name, json) in &recorded.params {
                visit(name, Member::Json(json));
            }
        }
        for (slot, field) in self.resolved.text_row().variant().fields() {
            if field.is_param {
                self.read_member(slot, |member| visit(field.name, member));
            }
        }
    }
}

impl TextSource for Failure<'_> {
    fn write_part(&self, part: Part, out: &mut dyn Output) {
        match part {
            Part::Detail => self.write_detail(out),
            Part::Title => self.write_title(out),
            Part::Code => out.push_text(self.code_text()),
            Part::Link | Part::Type => self.write_type(out),
            Part::Instance => {
                let path = self.inputs.context.path.as_deref().unwrap_or_default();
                uri::encode_path(path, self.inputs.max_value_bytes(), out);
            }
            Part::Pointer | Part::Field => {}
        }
    }

    fn ready_text(&self, part: Part) -> Option<&str> {
        if part == Part::Code { Some(self.resolved.code_text()) } else { None }
    }
}

impl MemberSource for Failure<'_> {
    fn each_member(&self, kind: MemberKind, visit: Visit<'_>) {
        match kind {
            MemberKind::Meta => self.each_meta(visit),
            MemberKind::Params => self.each_param(visit),
        }
    }
}

impl fmt::Debug for Failure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Failure")
            .field("status", &self.status())
            .field("code", &self.code())
            .finish_non_exhaustive()
    }
}
