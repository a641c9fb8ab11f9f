//! Writes a program back as Fluent, so that a catalog needs no second copy of each text.

use crate::json_text;
use crate::packed::program::{Arms, Expr, Op, Program};
use crate::syntax::is_odd_blank;

const INDENT: &str = "    ";

/// The Fluent pattern of a program, with its terms and references inlined.
///
/// To make an entry of it, put each of its lines, indented alike, under `id =`.
pub fn decompile(program: Program<'_>, variables: &[&str]) -> String {
    let mut writer = Writer { out: String::new(), variables, depth: 0 };
    writer.pattern(program);
    writer.out
}

/// The Fluent pattern that prints `text` as it is.
pub fn quote(text: &str) -> String {
    decompile(Program(&crate::packed::program::literal(text)), &[])
}

/// The Fluent entry that gives `id` the pattern that [`decompile`] wrote.
pub fn entry(id: &str, pattern: &str) -> String {
    if !pattern.contains('\n') {
        return format!("{id} = {pattern}\n");
    }
    let own_indent = &id[..id.len() - id.trim_start().len()];
    let lines = pattern.split('\n').map(|line| {
        if line.is_empty() { "\n".to_owned() } else { format!("{own_indent}{INDENT}{line}\n") }
    });
    format!("{id} =\n{}", lines.collect::<String>())
}

struct Writer<'a> {
    out: String,
    variables: &'a [&'a str],
    depth: usize,
}

impl Writer<'_> {
    fn pattern(&mut self, mut program: Program<'_>) {
        let start = self.out.len();
        while let Some((op, _)) = program.step() {
            match op {
                Op::Text(text) => self.text(
                    &json_text::unescape(text),
                    self.out.len() == start,
                    program.0.is_empty(),
                ),
                Op::Param(slot) => self.placeable(Expr::Param(slot)),
                Op::Value(value) => match Expr::read(value) {
                    Expr::Pattern(inner) => self.pattern(inner),
                    value => self.placeable(value),
                },
                Op::Select(selector, arms) => self.select(Expr::read(selector), arms),
            }
        }
        if self.out.len() == start {
            self.out.push_str(r#"{ "" }"#);
        }
    }

    /// Fluent trims a pattern's ends and gives some characters a meaning at the start of a line.
    fn text(&mut self, text: &str, is_first: bool, is_last: bool) {
        let mut at_line_start = is_first;
        for (offset, c) in text.char_indices() {
            let next = text[offset + c.len_utf8()..].chars().next();
            let at_end = is_last && next.is_none();
            let is_plain = match c {
                '{' | '}' => false,
                '[' | '*' | '.' => !at_line_start,
                ' ' => !at_line_start && !at_end,
                '\n' => !(at_end || is_first && offset == 0),
                // After an odd blank, a `[` or a `.name =` is taken for a mistake.
                _ => !(c.is_control() || at_line_start && is_odd_blank(c)),
            };
            if is_plain {
                self.out.push(c);
            } else {
                self.placeable(Expr::String(c.encode_utf8(&mut [0; 4])));
            }
            at_line_start = is_plain && c == '\n';
            if at_line_start && next != Some('\n') {
                self.out.push_str(&INDENT.repeat(self.depth));
            }
        }
    }

    fn placeable(&mut self, value: Expr<'_>) {
        self.out.push_str("{ ");
        self.expression(value);
        self.out.push_str(" }");
    }

    fn select(&mut self, selector: Expr<'_>, arms: Arms<'_>) {
        let indent = INDENT.repeat(self.depth);
        self.out.push_str("{ ");
        // Fluent selects on no pattern but a term's attribute, which is inlined here. One that is
        // not fixed text goes in a call, for which a client takes the default variant.
        let is_pattern =
            matches!(selector, Expr::Pattern(program) if program.fixed_text().is_none());
        self.out.push_str(if is_pattern { "TEXT(" } else { "" });
        self.expression(selector);
        self.out.push_str(if is_pattern { ")" } else { "" });
        self.out.push_str(" ->");
        self.depth += 2;
        for arm in arms.iter() {
            let mark = if arm.is_default() { '*' } else { ' ' };
            self.out
                .push_str(&format!("\n{indent}   {mark}[{}] ", String::from_utf8_lossy(arm.key)));
            self.pattern(arm.body);
        }
        self.depth -= 2;
        self.out.push_str(&format!("\n{indent}}}"));
    }

    fn expression(&mut self, value: Expr<'_>) {
        match value {
            Expr::Param(slot) => self.out.push_str(&format!(
                "${}",
                self.variables.get(usize::from(slot)).unwrap_or(&"unknown")
            )),
            Expr::String(text) => self.string(text),
            Expr::Absent => self.string(""),
            Expr::Number(digits) => self.out.push_str(digits),
            Expr::Pattern(program) => self.pattern_as_value(program),
            Expr::Format(options, number) => {
                self.out.push_str("NUMBER(");
                self.expression(Expr::read(number));
                options.written().for_each(|option| self.out.push_str(&format!(", {option}")));
                self.out.push(')');
            }
            Expr::Call(name, arguments) => {
                self.out.push_str(&format!("{name}("));
                for (index, (name, argument)) in arguments.iter().enumerate() {
                    self.out.push_str(if index > 0 { ", " } else { "" });
                    self.out.push_str(&if name.is_empty() {
                        String::new()
                    } else {
                        format!("{name}: ")
                    });
                    self.expression(argument);
                }
                self.out.push(')');
            }
        }
    }

    /// Fluent has no literal for a pattern, but a selector with one variant serves as one.
    fn pattern_as_value(&mut self, program: Program<'_>) {
        if let Some(text) = program.fixed_text() {
            return self.string(&json_text::unescape(text));
        }
        let indent = INDENT.repeat(self.depth);
        self.out.push_str(&format!("{{ \"\" ->\n{indent}   *[other] "));
        self.depth += 2;
        self.pattern(program);
        self.depth -= 2;
        self.out.push_str(&format!("\n{indent}}}"));
    }

    fn string(&mut self, text: &str) {
        self.out.push('"');
        for c in text.chars() {
            match c {
                '"' | '\\' => self.out.extend(['\\', c]),
                c if c.is_control() => self.out.push_str(&format!("\\u{:04X}", u32::from(c))),
                c => self.out.push(c),
            }
        }
        self.out.push('"');
    }
}
