//! A catalog's Fluent pattern, in pieces that someone who knows no Fluent can read.

use error_locale::compile::{CompileContext, compile};
use error_locale::decompile::entry;
use error_locale::discover::LocaleFiles;
use error_locale::json_text::unescape;
use error_locale::packed::program::{Expr, Op, Program};
use error_locale::parsed::ParsedLocales;

use crate::document::Parameter;

/// A piece of a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Text, with Fluent's escapes undone.
    Text(String),
    /// The name of a parameter whose value stands here.
    Variable(String),
    /// Each variant of a selector, with a label such as `count: one`.
    Choice(Vec<(String, Vec<Piece>)>),
}

/// The pieces of a pattern. One that does not compile is a single piece of text.
pub fn pieces(pattern: &str, params: &[Parameter]) -> Vec<Piece> {
    if pattern.contains('{')
        && let Some(pieces) = compiled_pieces(pattern, params)
    {
        return pieces;
    }
    vec![Piece::Text(pattern.to_owned())]
}

fn compiled_pieces(pattern: &str, params: &[Parameter]) -> Option<Vec<Piece>> {
    let mut locale_files = LocaleFiles::default();
    locale_files.add("en", "", entry("text", pattern));
    let parsed = ParsedLocales::new(&locale_files);
    let variables: Vec<&str> = params.iter().map(|param| param.name.as_str()).collect();
    let scope =
        CompileContext { parsed: &parsed, locale: 0, variables: &variables, functions: None };
    let compiled = compile(scope, parsed.member(0, "text", None)?);
    let is_sound = parsed.diagnostics.is_empty()
        && compiled.diagnostics.is_empty()
        && compiled.uses.iter().all(|used| used.slot.is_some());
    if !is_sound {
        return None;
    }
    Some(of_program(Program(&compiled.program), &variables))
}

fn of_program(mut program: Program<'_>, variables: &[&str]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some((op, _)) = program.step() {
        match op {
            Op::Text(text) => pieces.push(Piece::Text(unescape(text))),
            Op::Param(slot) => pieces.extend(of_value(Expr::Param(slot), variables)),
            Op::Value(value) => pieces.extend(of_value(Expr::read(value), variables)),
            Op::Select(selector, arms) => {
                let subject = match of_value(Expr::read(selector), variables).first() {
                    Some(Piece::Variable(name)) => format!("{name}: "),
                    _ => String::new(),
                };
                let mut cases = Vec::new();
                for arm in arms.iter() {
                    let label = format!("{subject}{}", String::from_utf8_lossy(arm.key));
                    cases.push((label, of_program(arm.body, variables)));
                }
                pieces.push(Piece::Choice(cases));
            }
        }
    }
    pieces
}

/// A function only changes how a value looks, so a call reads as its first argument.
fn of_value(value: Expr<'_>, variables: &[&str]) -> Vec<Piece> {
    let variable = |name: &str| vec![Piece::Variable(name.to_owned())];
    match value {
        Expr::Param(slot) => variable(variables.get(usize::from(slot)).unwrap_or(&"")),
        Expr::String(text) | Expr::Number(text) => vec![Piece::Text(text.to_owned())],
        Expr::Absent => Vec::new(),
        Expr::Pattern(program) => of_program(program, variables),
        Expr::Format(_, number) => of_value(Expr::read(number), variables),
        Expr::Call(name, arguments) => match arguments.iter().next() {
            Some(("", first)) => of_value(first, variables),
            _ => variable(name),
        },
    }
}
