//! One failure, as a format reads it.

use std::fmt;

use error_locale::json_text::escape;
use error_locale::packed::variants::{INTEGER_CODE, PLAIN_CODE};
use http::StatusCode;
use serde_json::value::RawValue;

use super::members::{self, Member, Set, Visit};
use super::text::{self, Part};
use super::{Members, Text, ViolationView};
use crate::failure::{CauseChain, Environment, Phrasing, Resolved, Scope, stack_trace};
use crate::locale::Params;
use crate::value::Code;
use crate::value::uri;

/// A failure with every override applied and its language chosen.
///
/// It is one error, which may have [`violations`](Self::violations); or a batch, which has
/// [`items`](Self::items); or a partial result, which has [`data`](Self::data) too. Whatever the
/// renderer's settings keep from the client is already absent.
pub struct Failure<'a> {
    pub(crate) phrasing: Phrasing<'a>,
    /// How many violations the body still has room for.
    room: usize,
}

impl<'a> Failure<'a> {
    #[inline(always)]
    pub(crate) fn new(scope: &'a Scope<'a>, resolved: &'a Resolved<'a>) -> Self {
        Self { phrasing: Phrasing::new(scope, resolved), room: scope.settings.max_violations }
    }

    #[inline(always)]
    fn resolved(&self) -> &'a Resolved<'a> {
        self.phrasing.resolved
    }

    #[inline(always)]
    fn scope(&self) -> &'a Scope<'a> {
        self.phrasing.scope
    }

    /// The HTTP status.
    #[inline]
    pub fn status(&self) -> StatusCode {
        self.resolved().status
    }

    /// The code that the client sees.
    #[inline]
    pub fn code(&self) -> Text<'_> {
        Text::new(self, Part::Code)
    }

    #[inline(always)]
    fn code_text(&self) -> &'a str {
        self.resolved()
            .first(|layer| layer.code.as_ref())
            .map_or(self.resolved().variant.code(), Code::as_str)
    }

    /// The code as a number, if it was given as one.
    pub fn integer_code(&self) -> Option<i64> {
        let resolved = self.resolved();
        let is_integer = resolved
            .first(|layer| layer.code.as_ref())
            .map_or(resolved.variant.has(INTEGER_CODE), Code::is_integer);
        self.code_text().parse().ok().filter(|_| is_integer)
    }

    /// The title.
    #[inline]
    pub fn title(&self) -> Text<'_> {
        Text::new(self, Part::Title)
    }

    /// The detail, or the title if there is none.
    #[inline]
    pub fn detail(&self) -> Text<'_> {
        Text::new(self, Part::Detail)
    }

    /// The detail's language. It is not known for text that no locale gave.
    pub fn language(&self) -> Option<&str> {
        self.phrasing.language()
    }

    /// The link's text, and whether `{code}` in it stands for the code.
    #[inline(always)]
    fn link_source(&self) -> Option<(&'a str, bool)> {
        let overridden = self
            .resolved()
            .first(|layer| layer.link.as_ref())
            .map(|link| (link.text.as_str(), link.is_template));
        overridden.or_else(|| Some((self.resolved().row.extras().link?, true)))
    }

    /// The link to the error's documentation.
    #[inline]
    pub fn link(&self) -> Option<Text<'_>> {
        self.link_source().map(|_| Text::new(self, Part::Link))
    }

    /// The link, else `/errors/<code>`: RFC 9457's `type`.
    #[inline]
    pub fn type_uri(&self) -> Text<'_> {
        Text::new(self, Part::Type)
    }

    /// The request's path, with its query.
    #[inline]
    pub fn path(&self) -> Option<&'a str> {
        let path = self.scope().context.path.as_deref()?;
        Some(if self.scope().is_redacted { without_query(path) } else { path })
    }

    /// The request's path without its query, as a valid URI reference: RFC 9457's `instance`.
    #[inline]
    pub fn instance(&self) -> Option<Text<'_>> {
        self.path().map(|_| Text::new(self, Part::Instance))
    }

    /// The request's id.
    #[inline]
    pub fn request_id(&self) -> Option<&'a str> {
        self.scope().context.request_id.as_deref()
    }

    /// The JSON pointer to the part of the request's body that is at fault.
    #[inline]
    pub fn pointer(&self) -> Option<&'a str> {
        self.resolved().first(|layer| layer.pointer.as_deref()).or(self
            .resolved()
            .row
            .extras()
            .pointer)
    }

    /// The query parameter that is at fault.
    #[inline]
    pub fn parameter(&self) -> Option<&'a str> {
        self.resolved().first(|layer| layer.parameter.as_deref()).or(self
            .resolved()
            .row
            .extras()
            .parameter)
    }

    /// The `meta` of the attributes and of this occurrence.
    #[inline]
    pub fn meta(&self) -> Option<Members<'_>> {
        let is_set = !self.resolved().row.extras().meta.is_empty()
            || self.resolved().first(|layer| layer.meta.first()).is_some();
        is_set.then(|| Members::new(self, Set::Meta))
    }

    /// The parameters as typed data, if the renderer [sends them](crate::RendererBuilder::params).
    #[inline]
    pub fn params(&self) -> Option<Members<'_>> {
        let is_sent = self.scope().settings.params
            && self.resolved().variant.fields().any(|(_, field)| field.is_param);
        is_sent.then(|| Members::new(self, Set::Params))
    }

    /// A hint for speed. If it is `false` there is no link, pointer, parameter, `meta`, `params`,
    /// cause or stack trace, so a format need not ask for each. It may be `true` for any reason.
    #[inline]
    pub fn has_extras(&self) -> bool {
        let settings = self.scope().settings;
        self.resolved().variant.extras() != 0
            || !self.resolved().is_plain()
            || settings.params
            || settings.environment == Environment::Development
    }

    /// The violations, up to the renderer's [limit](crate::RendererBuilder::max_violations).
    #[inline]
    pub fn violations(&self) -> impl ExactSizeIterator<Item = ViolationView<'a>> + use<'a> {
        let (scope, base) = (self.scope(), self.pointer().unwrap_or_default());
        self.resolved()
            .violations()
            .iter()
            .take(self.room)
            .map(move |violation| ViolationView::new(scope, violation, base))
    }

    /// How many violations the limit left out, if any.
    #[inline]
    pub fn omitted_violations(&self) -> Option<usize> {
        self.resolved().violations().len().checked_sub(self.room).filter(|omitted| *omitted > 0)
    }

    /// The errors of a batch or of a partial result. None of them has items of its own.
    #[inline]
    pub fn items(&self) -> impl ExactSizeIterator<Item = Failure<'a>> + use<'a> {
        let (scope, mut room) = (self.scope(), self.room);
        self.resolved().items().iter().map(move |item| {
            let failure = Self { phrasing: Phrasing::new(scope, item), room };
            room = room.saturating_sub(item.violations().len());
            failure
        })
    }

    /// The data of a partial result. In production's log it is `null`.
    #[inline]
    pub fn data(&self) -> Option<&'a RawValue> {
        self.resolved()
            .data()
            .map(|data| if self.scope().is_redacted { RawValue::NULL } else { data })
    }

    #[inline(always)]
    fn shows_internals(&self) -> bool {
        self.scope().settings.environment == Environment::Development
            && !self.resolved().is_several()
    }

    /// In development, the texts of the error's causes, if it has any.
    #[inline]
    pub fn causes(&self) -> Option<Vec<String>> {
        self.shows_internals()
            .then(|| CauseChain::of(self.resolved(), false).into_causes())
            .filter(|causes| !causes.is_empty())
    }

    /// In development, the application's frames of the stack, for a 5xx or an error with a cause.
    #[inline]
    pub fn stack_trace(&self) -> Option<String> {
        let is_shown = self.shows_internals() && self.scope().settings.stack_traces;
        (is_shown && (self.status().is_server_error() || self.causes().is_some()))
            .then(|| stack_trace::of(self.resolved()))
    }

    fn write_link(&self, (link, is_template): (&str, bool), out: &mut Vec<u8>) {
        if !is_template {
            return uri::encode_link(link, out);
        }
        for (index, piece) in link.split("{code}").enumerate() {
            if index > 0 {
                uri::encode_segment(self.code_text(), out);
            }
            uri::encode_link(piece, out);
        }
    }

    fn write_uri(&self, part: Part, out: &mut Vec<u8>) {
        match (part, self.link_source()) {
            (Part::Instance, _) => {
                uri::encode_path(without_query(self.path().unwrap_or_default()), out)
            }
            (_, Some(link)) => self.write_link(link, out),
            (_, None) => {
                out.extend_from_slice(b"/errors/");
                uri::encode_segment(self.code_text(), out);
            }
        }
    }
}

fn without_query(path: &str) -> &str {
    path.split(['?', '#']).next().unwrap_or_default()
}

impl text::Source for Failure<'_> {
    #[inline(always)]
    fn write_part(&self, part: Part, out: &mut Vec<u8>) {
        let resolved = self.resolved();
        match part {
            Part::Title => self.phrasing.write_title(out),
            Part::Detail => self.phrasing.write_detail(out),
            Part::Code if resolved.is_plain() && resolved.variant.has(PLAIN_CODE) => {
                out.extend_from_slice(resolved.variant.code_bytes());
            }
            Part::Code => escape(self.code_text(), out),
            _ => self.write_uri(part, out),
        }
    }
}

impl members::Source for Failure<'_> {
    fn each_member(&self, set: Set, visit: Visit<'_>) {
        let resolved = self.resolved();
        if let Set::Params = set {
            let limit = self.scope().settings.evaluation.max_value_bytes;
            let params = resolved.variant.fields().filter(|(_, field)| field.is_param);
            return params.for_each(|(slot, field)| {
                visit(field.name, Member::Param(self.phrasing.get(slot), limit))
            });
        }
        let is_set_by = |layers: usize, name: &str| {
            resolved.overrides()[..layers]
                .iter()
                .any(|layer| layer.meta.iter().any(|(other, _)| other == name))
        };
        let fixed = resolved
            .row
            .extras()
            .meta
            .iter()
            .filter(|(name, _)| !is_set_by(resolved.overrides().len(), name));
        fixed.for_each(|(name, json)| visit(name, Member::Json(json)));
        for (stronger, layer) in resolved.overrides().iter().enumerate().rev() {
            let own = layer.meta.iter().filter(|(name, _)| !is_set_by(stronger, name));
            own.for_each(|(name, value)| visit(name, Member::Json(value)));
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
