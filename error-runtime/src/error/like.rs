//! Gives a `like` variant what its target declares.
//!
//! The derive writes a table as it is declared, which the compiler checks. On first use that is
//! merged into a table of ordinary rows, so that rendering does nothing more for `like`.

use std::iter;

use error_locale::packed::variants::{
    self, DELEGATES, DISPLAY, INTEGER_CODE, KEYED, VariantSpec, Variants,
};

use super::table::NO_EXTRAS;
use super::{CommonError, Extras, Row, Table};

/// A longer chain of targets is taken for a cycle.
const MAX_TARGETS: usize = 16;

type Pairs = &'static [(&'static str, &'static str)];

/// Where a `like` variant gets what its own attributes do not say.
#[derive(Clone, Copy, Debug)]
pub struct Like {
    /// The target, as it is declared.
    pub target: Row,
    /// Whether the variant has a `code`.
    pub has_own_code: bool,
    /// The packed log level of the variant's enum, which counts after the target's.
    pub enum_log: u8,
    /// The number of the enum's extras, which count after the target's.
    pub enum_extras: u32,
}

/// No type implements it. It words the error for a target that lacks the derive's method.
#[diagnostic::on_unimplemented(
    message = "`like` cannot take a code from `{Self}`",
    label = "not a unit variant or unit struct with `#[derive(ApiError)]`",
    note = "name one that has no fields, as in `like = Codes::NotFound`, or map the variant with `with = function`"
)]
pub trait LikeTarget {}

/// The derive's inherent method wins over this one.
pub trait NoLikeTarget {
    /// It cannot be called.
    fn __declared_row(&self) -> Row
    where
        Self: LikeTarget,
    {
        Row::STAND_IN
    }
}

impl<T> NoLikeTarget for T {}

impl Row {
    /// The row of a type whose derive has failed, so that a `like` of it adds no second error.
    pub const STAND_IN: Self = CommonError::InternalServerError.__declared_row();

    /// The same variant in the table that its own was merged into.
    pub fn in_table(self, table: &'static Table) -> Self {
        table.row(self.index)
    }

    const fn like(self) -> Option<Like> {
        if self.index < self.table.likes.len() { self.table.likes[self.index] } else { None }
    }

    /// The error that it is `like`, the error that this one is `like`, and so on.
    pub(crate) fn like_targets(self) -> impl Iterator<Item = Row> {
        let target_of = |row: &Row| Some(row.like()?.target);
        iter::successors(target_of(&self), target_of).take(MAX_TARGETS)
    }

    /// The variant whose messages give its detail: itself, unless it is `untranslated` and has no
    /// `detail`, and an error that it is `like` has one.
    pub(crate) fn detail_owner(self) -> Self {
        let has_text = |row: &Row| {
            let messages = &row.table.messages;
            row.variant().has(KEYED)
                || messages.cell(row.index, messages.source_column()).detail != 0
        };
        if self.like().is_none() || self.variant().has(DISPLAY) || has_text(&self) {
            return self;
        }
        self.like_targets().find(has_text).unwrap_or(self)
    }

    /// The variant that declares its code: itself, unless it takes the code through `like`.
    pub(crate) const fn code_owner(self) -> Self {
        let mut row = self;
        let mut steps = 0;
        while steps < MAX_TARGETS
            && let Some(like) = row.like()
            && !like.has_own_code
        {
            row = like.target;
            steps += 1;
        }
        row
    }

    /// What is wrong with its chain of targets, as the compiler's message.
    pub const fn like_fault(self) -> Option<&'static str> {
        let mut row = self;
        let mut steps = 0;
        while let Some(like) = row.like() {
            if steps == MAX_TARGETS {
                return Some(
                    "`like` leads in a circle, or through more than 16 errors; \
                     name the error that declares the code",
                );
            }
            row = like.target;
            steps += 1;
        }
        if row.variant().has(DELEGATES) {
            return Some(
                "the target of `like` is `internal` or `with`, and has no code of its own; \
                 name one that has a status, or give this variant the target's attribute",
            );
        }
        None
    }

    /// Its own attributes, then its target's, then its enum's. The compiler has ruled out a cycle.
    fn merged(self) -> (VariantSpec<'static>, Extras) {
        let mut spec = self.variant().to_spec();
        let Some(like) = self.like() else { return (spec, *self.extras()) };
        let (target, target_extras) = like.target.merged();
        if !like.has_own_code {
            spec.code = target.code;
            spec.flags |= target.flags & INTEGER_CODE;
        }
        // Zero stands for an attribute that is not given.
        if spec.status == 0 {
            spec.status = target.status;
        }
        if spec.log == 0 {
            spec.log = if target.log == 0 { like.enum_log } else { target.log };
        }
        let enum_extras = self.table.numbered_extras(like.enum_extras);
        (spec, self.extras().or(&target_extras).or(enum_extras))
    }
}

impl Table {
    /// The table that is rendered. It is made once for a type, and kept for good.
    pub fn with_likes_merged(&'static self) -> Self {
        let mut specs = Vec::new();
        let mut all_extras = Vec::new();
        for row in self.rows() {
            let (mut spec, extras) = row.merged();
            if extras != NO_EXTRAS {
                all_extras.push(extras);
                spec.extras = all_extras.len() as u32;
            }
            specs.push(spec);
        }
        let (records, text) = variants::pack(&specs);
        Self {
            variants: Variants::new(records.leak(), text.leak()),
            messages: self.messages.clone(),
            extras: all_extras.leak(),
            ..*self
        }
    }
}

impl Extras {
    /// Fills in what it does not say. Which part of a request is at fault is never inherited.
    fn or(&self, weaker: &Self) -> Self {
        Self {
            link: self.link.or(weaker.link),
            grpc: self.grpc.or(weaker.grpc),
            meta: merge(weaker.meta, self.meta),
            headers: merge(weaker.headers, self.headers),
            ..*self
        }
    }
}

/// The weaker pairs that no stronger one replaces, and then the stronger.
fn merge(weaker: Pairs, stronger: Pairs) -> Pairs {
    if stronger.is_empty() {
        return weaker;
    }
    if weaker.is_empty() {
        return stronger;
    }
    let mut pairs = weaker.to_vec();
    pairs.retain(|(name, _)| stronger.iter().all(|(other, _)| other != name));
    pairs.extend(stronger);
    pairs.leak()
}
