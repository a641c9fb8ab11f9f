//! Writes operations, joining neighbouring text into one.

use super::value::Value;
use crate::json_text;
use crate::packed::program::{
    EXPR_ABSENT, EXPR_CALL, EXPR_FORMAT, EXPR_NUMBER, EXPR_PARAM, EXPR_PATTERN, EXPR_STRING,
    ISOLATED, OP_PARAM, OP_SELECT, OP_TEXT, OP_VALUE, Program, push_block, take_block,
};

/// Enough for most programs. Growing a buffer is slow in an unoptimised macro.
pub(super) const USUAL_PROGRAM_BYTES: usize = 256;

pub(super) struct Emitter {
    program: Vec<u8>,
    /// Where the bytes of an unfinished text operation start.
    open_text: Option<usize>,
}

impl Emitter {
    pub(super) fn new() -> Self {
        Self { program: Vec::with_capacity(USUAL_PROGRAM_BYTES), open_text: None }
    }

    pub(super) fn text(&mut self, text: &str) {
        json_text::escape(text, self.open_text());
    }

    fn open_text(&mut self) -> &mut Vec<u8> {
        if self.open_text.is_none() {
            self.program.extend_from_slice(&[OP_TEXT, 0, 0, 0, 0]);
            self.open_text = Some(self.program.len());
        }
        &mut self.program
    }

    fn close_text(&mut self) -> &mut Vec<u8> {
        if let Some(start) = self.open_text.take() {
            let length = (self.program.len() - start) as u32;
            self.program[start - 4..start].copy_from_slice(&length.to_le_bytes());
        }
        &mut self.program
    }

    pub(super) fn print(&mut self, value: &Value<'_>, is_isolated: bool) {
        let flag = if is_isolated { ISOLATED } else { 0 };
        match value {
            Value::Absent(_) => {}
            Value::String(text) | Value::Number(text) if !is_isolated => self.text(text),
            Value::Pattern(program) if !is_isolated => self.inline(Program(program)),
            Value::Param(used) => self
                .close_text()
                .extend_from_slice(&[OP_PARAM | flag, used.slot.unwrap_or(u8::MAX)]),
            Value::Select(selector, arms) => {
                let program = self.close_text();
                program.push(OP_SELECT | flag);
                push_block(program, selector);
                push_block(program, arms);
            }
            _ => {
                let program = self.close_text();
                program.push(OP_VALUE | flag);
                push_block(program, &expression(value));
            }
        }
    }

    fn inline(&mut self, mut program: Program<'_>) {
        loop {
            let before = program.0;
            if program.step().is_none() {
                return;
            }
            match &before[..before.len() - program.0.len()] {
                [OP_TEXT, block @ ..] => {
                    self.open_text().extend_from_slice(take_block(&mut &*block).unwrap_or_default())
                }
                operation => self.close_text().extend_from_slice(operation),
            }
        }
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.close_text();
        self.program
    }
}

pub(super) fn expression(value: &Value<'_>) -> Vec<u8> {
    match value {
        Value::Param(used) => vec![EXPR_PARAM, used.slot.unwrap_or(u8::MAX)],
        Value::String(text) => [&[EXPR_STRING], text.as_bytes()].concat(),
        Value::Number(digits) => [&[EXPR_NUMBER], digits.as_bytes()].concat(),
        Value::Pattern(_) | Value::Select(..) => {
            let mut emitter = Emitter { program: vec![EXPR_PATTERN], open_text: None };
            emitter.print(value, false);
            emitter.finish()
        }
        Value::Format(options, number) => {
            [&[EXPR_FORMAT][..], &options.to_bytes(), &expression(number)].concat()
        }
        Value::Call(name, arguments) => {
            let mut bytes = vec![EXPR_CALL];
            push_block(&mut bytes, name.as_bytes());
            for (name, argument) in arguments {
                push_block(&mut bytes, name.as_bytes());
                push_block(&mut bytes, &expression(argument));
            }
            bytes
        }
        Value::Absent(_) => vec![EXPR_ABSENT],
    }
}
