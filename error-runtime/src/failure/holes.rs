//! Marks the texts that vary in a body that is to be a template, and fills them in later.

use error_locale::packed::program::{Op, Program};
use error_locale::packed::variants::DISPLAY;

use super::{Failure, Message, Part};
use crate::locale::Params;

/// It starts the mark of a hole, and is followed by two bytes. UTF-8 never has it.
const MARK: u8 = 0xFF;
/// The second byte of a parameter's mark. That of a text is its [`Part`].
const PARAM: u8 = 0xFE;
/// The texts that can vary.
const PARTS: [Part; 4] = [Part::Detail, Part::Title, Part::Instance, Part::RequestId];

/// Something that differs between two occurrences of a variant in one locale.
#[derive(Clone, Copy)]
pub(crate) enum Hole {
    Part(Part),
    /// The parameter in a slot.
    Param(u8),
}

impl Hole {
    /// The bytes before the first mark, its hole, and the bytes after it.
    pub(crate) fn find(marked: &[u8]) -> Option<(&[u8], Self, &[u8])> {
        let start = marked.iter().position(|byte| *byte == MARK)?;
        let [_, kind, slot, after @ ..] = &marked[start..] else { return None };
        let hole = match PARTS.into_iter().find(|part| *part as u8 == *kind) {
            Some(part) => Self::Part(part),
            None => Self::Param(*slot),
        };
        Some((&marked[..start], hole, after))
    }

    fn mark(self, out: &mut Vec<u8>) {
        match self {
            Self::Part(part) => out.extend_from_slice(&[MARK, part as u8, 0]),
            Self::Param(slot) => out.extend_from_slice(&[MARK, PARAM, slot]),
        }
    }
}

impl Failure<'_> {
    /// Appends one of its texts, with a mark for whatever varies.
    #[cold]
    pub(super) fn write_marked(&self, part: Part, out: &mut Vec<u8>) {
        let message = match part {
            Part::Instance | Part::RequestId => None,
            // One value may show its `Display`, and the next hide it.
            Part::Detail if self.resolved.text_row().variant().has(DISPLAY) => None,
            Part::Detail => self.detail_message().or_else(|| self.settled_title()),
            Part::Title => self.settled_title(),
            _ => return self.write_part(part, out),
        };
        match message {
            Some(Message::Plain(_)) => self.write_part(part, out),
            Some(Message::Compiled(program, _)) => match self.marked_program(program) {
                Some(marked) => out.extend(marked),
                None => Hole::Part(part).mark(out),
            },
            Some(Message::Display(_)) | None => Hole::Part(part).mark(out),
        }
    }

    /// Nothing, unless the message is no more than text and parameters.
    fn marked_program(&self, mut program: Program<'_>) -> Option<Vec<u8>> {
        let has_isolation_marks = self.inputs.settings.evaluation.isolation_marks;
        let mut marked = Vec::new();
        while let Some((op, is_isolated)) = program.step() {
            match op {
                _ if is_isolated && has_isolation_marks => return None,
                Op::Text(text) => marked.extend_from_slice(text),
                Op::Param(slot) => Hole::Param(slot).mark(&mut marked),
                Op::Value(_) | Op::Select(..) => return None,
            }
        }
        Some(marked)
    }

    /// Appends what this occurrence has in a hole.
    #[inline(always)]
    pub(crate) fn fill(&self, hole: Hole, out: &mut Vec<u8>) {
        match hole {
            Hole::Param(slot) => self.get(slot).print(self.inputs.max_value_bytes(), out),
            Hole::Part(part) => self.write_part(part, out),
        }
    }
}
