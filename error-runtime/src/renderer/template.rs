//! Remembers what a format writes for a variant in a locale, with holes for the texts that vary.

use crate::failure::{Environment, Failure, Hole, Purpose, RenderInputs};
use crate::format::Format;
use crate::value::OnceMap;

/// The templates of one format. There are at most four for each variant and locale.
#[derive(Default)]
pub(super) struct Templates(OnceMap<Key, Option<Template>>);

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    table: usize,
    /// The row, the locale, and whether the request has a path and an id.
    rest: u64,
}

pub(super) struct Template {
    /// Each hole, after the bytes that come before it.
    holes: Box<[(Box<[u8]>, Hole)]>,
    end: Box<[u8]>,
}

impl Templates {
    /// Nothing, if the format must write this failure's body itself.
    #[inline(always)]
    pub(super) fn get(&self, failure: &Failure<'_>, format: &dyn Format) -> Option<&Template> {
        if !failure.is_as_declared() {
            return None;
        }
        let context = failure.inputs.context;
        let (table, row) = failure.resolved.row.id();
        let shape =
            u64::from(context.path.is_some()) << 1 | u64::from(context.request_id.is_some());
        let rest = (row as u64) << 32 | (failure.locale.index as u64) << 2 | shape;
        let record = move || Template::record(failure, format);
        self.0.get_or_insert(Key { table, rest }, table as u64 ^ rest, record).as_ref()
    }
}

impl Template {
    #[cold]
    fn record(failure: &Failure<'_>, format: &dyn Format) -> Option<Self> {
        // Causes, stack traces and typed parameters vary too, and no hole stands for them.
        let is_production = failure.inputs.settings.environment == Environment::Production;
        if !format.__is_repeatable() || !is_production || failure.params().is_some() {
            return None;
        }
        let inputs = RenderInputs { purpose: Purpose::Template, ..*failure.inputs };
        let mut body = Vec::new();
        format.write(&Failure::new(&inputs, failure.resolved), &mut body);

        let mut holes = Vec::new();
        let mut rest = &body[..];
        while let Some((before, hole, after)) = Hole::find(rest) {
            holes.push((before.into(), hole));
            rest = after;
        }
        Some(Self { holes: holes.into(), end: rest.into() })
    }

    #[inline(always)]
    pub(super) fn fill(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        for (before, hole) in &self.holes {
            body.extend_from_slice(before);
            failure.fill(*hole, body);
        }
        body.extend_from_slice(&self.end);
    }
}
