//! Compiles one message into a program, and notes everything that it uses on the way.

mod calls;
mod emit;
mod references;
mod select;
mod value;

use self::emit::Emitter;
use self::value::Value;
use crate::MAX_MESSAGE_BYTES;
use crate::builtins::Builtin;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::fields::Need;
use crate::language::Category;
use crate::number_options::NumberOptions;
use crate::parsed::{Member, ParsedLocales};
use crate::source::Site;
use crate::syntax::File;
use crate::syntax::ast::{Argument, Element, Expression, Pattern, Span, Variant};

/// Bounds the recursion here and in the evaluator, however long a chain of references is.
const MAX_DEPTH: usize = 100;
pub(crate) const MAX_DIAGNOSTICS: usize = 20;

/// What a message is compiled against.
#[derive(Clone, Copy, Debug)]
pub struct CompileContext<'a> {
    /// Where references are looked up.
    pub parsed: &'a ParsedLocales,
    /// The locale's index among the parsed locales.
    pub locale: usize,
    /// The names of the variables, by slot.
    pub variables: &'a [&'a str],
    /// The application's functions, or nothing to accept any.
    pub functions: Option<&'a [String]>,
}

/// A compiled message.
#[derive(Debug, Default)]
pub struct Compiled<'a> {
    /// The program. It is fit to run if there is no diagnostic and every variable has a slot.
    pub program: Vec<u8>,
    /// The variables: each once, and once more for each way in which it is used as a number.
    pub uses: Vec<VariableUse<'a>>,
    /// The variables with a slot that a function needs more of than that they are numbers, each once.
    pub typed: Vec<(Need, VariableUse<'a>)>,
    /// The first call of each function that a feature adds.
    pub builtins: Vec<(Builtin, Site<'a>)>,
    /// Each call of a function of the application's.
    pub functions: Vec<&'a str>,
    /// Every selector on a bare variable.
    pub selectors: Vec<Selector<'a>>,
    /// The selectors that choose a plural form.
    pub plurals: Vec<PluralSelect<'a>>,
    /// The selectors that choose by name, which a number never matches.
    pub by_name: Vec<Selector<'a>>,
    /// The ids of the messages and terms that it reaches.
    pub reached: Vec<&'a str>,
    /// Whether one of those messages is a stand-in, whose text the program then lacks.
    pub reaches_stand_in: bool,
    /// What is wrong with it, but for its variables, which the caller judges.
    pub diagnostics: Vec<Diagnostic>,
}

/// A use of a variable.
#[derive(Clone, Copy, Debug)]
pub struct VariableUse<'a> {
    /// Its name, without `$`.
    pub name: &'a str,
    /// Its index in [`CompileContext::variables`].
    pub slot: Option<u8>,
    /// Whether a plural selector or `NUMBER()` takes it.
    pub as_number: bool,
    /// Whether it is a plural selector that does, whose keys may be an `ApiValue`'s names instead.
    pub is_selector: bool,
    /// Where it stands.
    pub site: Site<'a>,
}

/// A selector on a variable, as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Selector<'a> {
    /// The variable.
    pub used: VariableUse<'a>,
    /// The file that holds it.
    pub file: &'a File,
    /// Its variants.
    pub variants: &'a [Variant],
}

/// A selector whose keys are plural forms or numbers.
#[derive(Clone, Debug)]
pub struct PluralSelect<'a> {
    /// The selector itself.
    pub written: Selector<'a>,
    /// The options of its `NUMBER()`, if it has one.
    pub options: Option<NumberOptions>,
    /// The forms that it has a variant for, with where each stands.
    pub categories: Vec<(Category, Site<'a>)>,
    /// The numbers that it has a variant for.
    pub numbers: Vec<&'a str>,
    /// The form that its default variant names, if it names one.
    pub default: Option<Category>,
    /// Whether it ranks rather than counts.
    pub ordinal: bool,
    /// Where its first variant stands.
    pub site: Site<'a>,
}

/// Compiles a message's value or attribute.
pub fn compile<'a>(context: CompileContext<'a>, member: Member<'a>) -> Compiled<'a> {
    let mut compiler = Compiler {
        context,
        root: member,
        out: Compiled::default(),
        size: 0,
        depth: 0,
        entered: Vec::new(),
    };
    let mut emitter = Emitter::new();
    compiler.pattern(member.pattern, Frame { file: member.file, term: None }, &mut emitter);
    compiler.out.program = emitter.finish();
    compiler.out
}

struct Compiler<'a> {
    context: CompileContext<'a>,
    root: Member<'a>,
    out: Compiled<'a>,
    /// The bytes expanded so far, in variants that are never taken too.
    size: usize,
    depth: usize,
    /// The referenced patterns that are being compiled, outermost first.
    entered: Vec<&'a Pattern>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Frame<'a> {
    file: &'a File,
    /// Inside a term, variables are the arguments of this use of it, and nothing else.
    term: Option<TermUse<'a>>,
}

#[derive(Clone, Copy)]
struct TermUse<'a> {
    file: &'a File,
    id: Span,
    arguments: &'a [Argument],
}

impl<'a> Frame<'a> {
    fn site(self, span: Span) -> Site<'a> {
        Site { source: &self.file.source, offset: span.start }
    }
}

impl<'a> Compiler<'a> {
    fn report(&mut self, site: Site<'_>, problem: &str, help: impl Into<String>) {
        self.report_as(DiagnosticKind::General, site, problem, help);
    }

    fn report_as(
        &mut self,
        kind: DiagnosticKind,
        site: Site<'_>,
        problem: &str,
        help: impl Into<String>,
    ) {
        if self.out.diagnostics.len() >= MAX_DIAGNOSTICS {
            return;
        }
        let locale = &self.context.parsed.locales[self.context.locale].name;
        let diagnostic = Diagnostic::in_locale(kind, locale, problem.to_owned());
        let diagnostic = diagnostic.at(site.place()).help(help);
        if !self.out.diagnostics.contains(&diagnostic) {
            self.out.diagnostics.push(diagnostic);
        }
    }

    /// Counts `bytes` towards the message's size, and says whether to go on.
    fn spend(&mut self, bytes: usize) -> bool {
        if self.size > MAX_MESSAGE_BYTES {
            return false;
        }
        self.size += bytes;
        if self.size > MAX_MESSAGE_BYTES {
            let problem =
                "has a message that is larger than 64 KiB once its references are expanded";
            self.report(self.root.site(), problem, "shorten it, or use fewer references");
        }
        self.size <= MAX_MESSAGE_BYTES
    }

    fn pattern(&mut self, pattern: &'a Pattern, frame: Frame<'a>, emitter: &mut Emitter) {
        for element in pattern {
            match element {
                Element::Text(span) if self.spend(span.end - span.start) => {
                    emitter.text(frame.file.text(*span))
                }
                Element::Text(_) => return,
                Element::Placeable(expression) => {
                    let is_isolated = pattern.len() > 1
                        && !matches!(expression, Expression::Reference(_) | Expression::String(_));
                    if let Expression::Number(digits) = expression {
                        self.check_not_positional(*digits, frame);
                    }
                    let value = self.value(expression, frame);
                    self.check_present(&value);
                    emitter.print(&value, is_isolated);
                }
            }
        }
    }

    /// `{0}` is a tuple's field to Rust, and the number zero to Fluent.
    fn check_not_positional(&mut self, digits: Span, frame: Frame<'a>) {
        let index = frame.file.text(digits);
        let text = &frame.file.source.text;
        if text[..digits.start].ends_with('{')
            && self.context.variables.iter().any(|name| name.strip_prefix("arg") == Some(index))
        {
            let problem = format!("writes `{{{index}}}`, which Fluent prints as that number");
            self.report(
                frame.site(digits),
                &problem,
                format!("a tuple's field is written `{{ $arg{index} }}`"),
            );
        }
    }

    /// Only a selector can do without a value. Fluent would print `{$name}` to the client.
    fn check_present(&mut self, value: &Value<'a>) {
        match value {
            Value::Absent(Some(absence)) => {
                self.report_as(absence.kind, absence.site, &absence.problem, &absence.help)
            }
            Value::Format(_, number) => self.check_present(number),
            Value::Call(_, arguments) => {
                arguments.iter().for_each(|(_, argument)| self.check_present(argument))
            }
            _ => {}
        }
    }

    fn value(&mut self, expression: &'a Expression, frame: Frame<'a>) -> Value<'a> {
        if self.depth == MAX_DEPTH {
            self.report(
                self.root.site(),
                "has a message whose references are nested too deeply",
                "use fewer references",
            );
            return Value::Absent(None);
        }
        let cost = match expression {
            Expression::String(span) | Expression::Number(span) | Expression::Call(span, _) => {
                1 + span.end - span.start
            }
            _ => 1,
        };
        if !self.spend(cost) {
            return Value::Absent(None);
        }
        self.depth += 1;
        let value = match expression {
            Expression::String(span) => Value::string(frame.file.text(*span)),
            Expression::Number(span) => Value::number(frame.file.text(*span)),
            Expression::Variable(name) => self.variable(*name, frame),
            Expression::Reference(reference) => self.reference(reference, frame),
            Expression::Call(name, arguments) => self.call(*name, arguments, frame),
            Expression::Select(selector, variants) => self.select(selector, variants, frame),
            Expression::Nested(inner) => self.value(inner, frame),
        };
        self.depth -= 1;
        value
    }

    fn variable(&mut self, span: Span, frame: Frame<'a>) -> Value<'a> {
        let name = frame.file.text(span);
        let site = Site { source: &frame.file.source, offset: span.start - 1 };
        let Some(term) = frame.term else {
            let slot = self
                .context
                .variables
                .iter()
                .position(|known| *known == name)
                .map(|slot| slot as u8);
            let used = VariableUse { name, slot, as_number: false, is_selector: false, site };
            self.note(used);
            return Value::Param(used);
        };
        match term
            .arguments
            .iter()
            .find(|argument| argument.name.is_some_and(|given| term.file.text(given) == name))
        {
            Some(argument) => self.value(&argument.value, Frame { file: term.file, term: None }),
            None => {
                let id = term.file.text(term.id);
                let help = format!(
                    r#"a term sees only its own arguments: write `{{ {id}({name}: "…") }}`, or make it a message"#
                );
                let problem = format!("prints `${name}` inside `{id}`, which was not given it");
                Value::absent(DiagnosticKind::MissingTermArgument, site, problem, help)
            }
        }
    }

    fn note(&mut self, used: VariableUse<'a>) {
        let way = |used: &VariableUse<'a>| (used.as_number, used.is_selector, used.name);
        let is_new = self.out.uses.iter().all(|seen| way(seen) != way(&used));
        // A variant has at most 256 fields, so a longer list already holds a mistake.
        if is_new && self.out.uses.len() <= 3 * 256 {
            self.out.uses.push(used);
        }
    }

    fn number(&mut self, span: Span, arguments: &'a [Argument], frame: Frame<'a>) -> Value<'a> {
        let (positional, named) =
            arguments.split_at(arguments.partition_point(|argument| argument.name.is_none()));
        let mut values: Vec<Value<'a>> =
            positional.iter().map(|argument| self.value(&argument.value, frame)).collect();
        let only_value = if values.len() == 1 { values.pop() } else { None };
        let (mut options, number) = match only_value {
            Some(Value::Format(options, number)) => (options, number),
            Some(Value::String(_) | Value::Pattern(_)) | None => {
                self.report(
                    frame.site(span),
                    "calls `NUMBER` on something that is not one number",
                    "write `NUMBER($count)`",
                );
                return Value::Absent(None);
            }
            Some(number) => (NumberOptions::default(), Box::new(number)),
        };
        if let Value::Param(used) = *number {
            self.note(VariableUse { as_number: true, ..used });
        }
        for argument in named {
            if let (Some(name), Expression::String(value) | Expression::Number(value)) =
                (argument.name, &argument.value)
                && let Err(help) = options.set(frame.file.text(name), frame.file.text(*value))
            {
                let problem = format!(
                    "gives `NUMBER` an option `{}` that it cannot take",
                    frame.file.text(name)
                );
                self.report(frame.site(name), &problem, help);
            }
        }
        if options.percent {
            self.note_builtin(Builtin::Percent, frame.site(span));
        }
        Value::Format(options, number)
    }
}
