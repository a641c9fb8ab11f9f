//! Compiles one error's messages, and holds their variables against its fields.

use std::collections::BTreeSet;

use crate::compile::{CompileContext, Compiled, MAX_DIAGNOSTICS, Selector, VariableUse, compile};
use crate::decompile;
use crate::diagnostic::{Diagnostic, DiagnosticKind, closest, listed};
use crate::discover::LocaleFiles;
use crate::fields::{FieldKind, FieldUsage, Need};
use crate::language::CATEGORIES;
use crate::parsed::{Member, ParsedLocales};
use crate::source::Site;

/// An error, as far as its messages are concerned.
#[derive(Clone, Debug, Default)]
pub struct ErrorSpec<'a> {
    /// What diagnostics call it.
    pub name: &'a str,
    /// Its message id, if it has one.
    pub key: Option<&'a str>,
    /// The names of its fields, by slot.
    pub variables: Vec<&'a str>,
    /// What is known of each field, by slot.
    pub fields: Vec<FieldUsage>,
    /// The application's functions that its messages call, once they are compiled.
    pub functions: BTreeSet<String>,
    /// The terms that they use.
    pub terms: BTreeSet<String>,
}

impl<'a> ErrorSpec<'a> {
    /// An error with these fields, each under its variable's name.
    pub fn new(
        name: &'a str,
        key: Option<&'a str>,
        fields: impl Iterator<Item = (&'a str, FieldUsage)>,
    ) -> Self {
        let (variables, fields) = fields.unzip();
        Self { name, key, variables, fields, ..Self::default() }
    }

    /// A built-in message or a rule's, which may use each of its variables in any way.
    pub fn of_rule(key: &'a str, variables: Vec<&'a str>) -> Self {
        let fields =
            variables.into_iter().map(|name| (name, FieldUsage::new(true, FieldKind::Unknown)));
        Self::new(key, Some(key), fields)
    }

    /// Compiles one of its messages. Only the source locale can make a field a parameter.
    ///
    /// It returns nothing for a stand-in, and for a translation that refers to one.
    pub fn compile(
        &mut self,
        (parsed, locale, functions): (&ParsedLocales, usize, Option<&[String]>),
        member: Member<'_>,
        is_source: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<u8>> {
        if member.is_stand_in() && !is_source {
            return None;
        }
        // The result borrows the names while the fields change, so they are put back afterwards.
        let variables = std::mem::take(&mut self.variables);
        let context = CompileContext { parsed, locale, variables: &variables, functions };
        let mut compiled = compile(context, member);
        diagnostics.append(&mut compiled.diagnostics);
        self.functions.extend(compiled.functions.iter().map(|name| (*name).to_owned()));
        let terms = compiled.reached.iter().filter(|id| id.starts_with('-'));
        self.terms.extend(terms.map(|id| (*id).to_owned()));

        let locale = &parsed.locales[locale].name;
        for used in &compiled.uses {
            if let Some(slot) = used.slot
                && (is_source || self.fields[usize::from(slot)].is_param)
            {
                self.fields[usize::from(slot)].is_param = true;
            } else if !used.as_number {
                // A variable that is used as a number is listed twice, and reported once.
                diagnostics.push(self.not_a_parameter(used, &variables, locale, is_source));
            }
        }
        let mut demands =
            Demands { error: self.name, locale, fields: &mut self.fields, faults: Vec::new() };
        demands.of_message(&compiled);
        diagnostics.extend(demands.faults);

        let program = Some(compiled.program).filter(|_| is_source || !compiled.reaches_stand_in);
        self.variables = variables;
        program
    }

    fn not_a_parameter(
        &self,
        used: &VariableUse<'_>,
        variables: &[&str],
        locale: &str,
        is_source: bool,
    ) -> Diagnostic {
        let mut known = Vec::new();
        for (name, field) in variables.iter().zip(&self.fields) {
            if is_source || field.is_param {
                known.push(*name);
            }
        }
        let all = || listed(known.iter().map(|name| format!("${name}")));
        let help = if used.slot.is_some() {
            "the source locale does not use that field; \
             mark it `#[api_error(param)]` to let translations use it"
                .to_owned()
        } else if let Some(name) = closest(used.name, known.iter().copied()) {
            let others = if known.len() > 1 { format!(" It has {}", all()) } else { String::new() };
            format!("did you mean `${name}`?{others}")
        } else if known.is_empty() {
            format!("`{}` has no parameters", self.name)
        } else {
            format!("it has {}", all())
        };
        let problem = format!("uses `${}`, which is not a parameter of `{}`", used.name, self.name);
        let diagnostic = Diagnostic::in_locale(DiagnosticKind::UnknownVariable, locale, problem);
        diagnostic.at(used.site.place()).help(help)
    }

    /// Compiles a detail that is written in an attribute.
    pub fn compile_inline(
        &mut self,
        detail: &str,
        functions: &[String],
    ) -> Result<Vec<u8>, Vec<Diagnostic>> {
        let pattern = if detail.trim().is_empty() { r#"{""}"# } else { detail };
        let mut locale_files = LocaleFiles::default();
        locale_files.add("en", "", decompile::entry("detail", pattern));
        let mut parsed = ParsedLocales::new(&locale_files);
        parsed.locales[0].name = "detail".to_owned();

        let mut diagnostics = parsed.diagnostics.clone();
        if let Some(definition) = parsed.definition(0, "detail")
            && !definition.entry.attributes.is_empty()
        {
            let diagnostic = Diagnostic::new("a line of `detail` cannot start with `.`");
            diagnostics.push(diagnostic.help(r#"write `{"."}`"#));
        }
        let member = parsed.member(0, "detail", None);
        let context = (&parsed, 0, Some(functions));
        let program =
            member.and_then(|member| self.compile(context, member, true, &mut diagnostics));

        // The caller points at the attribute, which is all the place there is.
        let deferred = self.fields.iter_mut().flat_map(|field| &mut field.deferred);
        for diagnostic in diagnostics.iter_mut().chain(deferred.map(|(_, fault)| fault)) {
            diagnostic.places.clear();
        }
        match program {
            Some(program) if diagnostics.is_empty() => Ok(program),
            _ => Err(diagnostics),
        }
    }
}

/// Asks of each parameter what one message needs of it.
struct Demands<'a> {
    error: &'a str,
    locale: &'a str,
    fields: &'a mut [FieldUsage],
    faults: Vec<Diagnostic>,
}

impl Demands<'_> {
    fn of_message(&mut self, compiled: &Compiled<'_>) {
        for used in compiled.uses.iter().filter(|used| used.as_number) {
            let need = if used.is_selector { Need::Count } else { Need::Number };
            self.demand(used, need, used.site);
        }
        for (need, used) in &compiled.typed {
            self.demand(used, need.clone(), used.site);
        }
        for selector in &compiled.by_name {
            for (key, site) in selector.names() {
                self.demand(&selector.used, Need::NoNumber(key.to_owned()), site);
            }
            self.demand(&selector.used, Need::Names, selector.used.site);
        }
        for selector in &compiled.selectors {
            self.of_keys(*selector);
        }
    }

    fn of_keys(&mut self, selector: Selector<'_>) {
        for variant in selector.variants {
            let (key, site) = selector.key(variant);
            if !variant.is_default {
                self.demand(&selector.used, Need::Match(key.to_owned()), site);
            } else if key != "other" {
                self.demand(&selector.used, Need::Key(key.to_owned()), site);
            }
        }
    }

    fn demand(&mut self, used: &VariableUse<'_>, need: Need, site: Site<'_>) {
        let Some(field) = used.slot.map(|slot| &mut self.fields[usize::from(slot)]) else { return };
        // One mistake is enough for one selector, and `bool` with `[one]` would have two.
        let is_reported = matches!(need, Need::Match(_))
            && self.faults.iter().any(|fault| fault.kind == DiagnosticKind::NotANumber);
        if field.is_param && self.faults.len() < MAX_DIAGNOSTICS && !is_reported {
            let explain = || explain(&need, used.name, self.error, self.locale).at(site.place());
            self.faults.extend(field.demand(need.clone(), explain));
        }
    }
}

/// What to say if a field's type does not meet a need.
fn explain(need: &Need, variable: &str, error: &str, locale: &str) -> Diagnostic {
    let fault = |kind, problem| Diagnostic::in_locale(kind, locale, problem);
    let used_as =
        |what: &str| format!("uses `${variable}` as {what}, which that field of `{error}` is not");
    match need {
        Need::Number | Need::Count => fault(DiagnosticKind::NotANumber, used_as("a number")),
        Need::Instant => fault(DiagnosticKind::NotAnInstant, used_as("a point in time")).help(
            "`DATETIME()` takes a `SystemTime`, or a type that converts into one, such as \
             chrono's `DateTime`, jiff's `Timestamp` or time's `OffsetDateTime`",
        ),
        Need::NoDuration => fault(DiagnosticKind::WrongType, used_as("money or a size"))
            .help("it is a `Duration`, which `DURATION()` prints"),
        Need::Code => fault(DiagnosticKind::WrongType, used_as("a currency's code"))
            .help("write `CURRENCY($amount, $code)`, where the code is text such as `EUR`"),
        Need::NoNumber(key) => {
            let problem = format!(
                "selects on the number `${variable}` with `[{key}]`, which is not a plural form"
            );
            let forms = listed(CATEGORIES);
            fault(DiagnosticKind::NotAPluralForm, problem)
                .help(format!("the forms keep their English names in every language: {forms}"))
        }
        Need::Names => {
            let problem = format!(
                "selects on `${variable}` by name, but that field of `{error}` is no `ApiValue`, text or `bool`"
            );
            fault(DiagnosticKind::WrongType, problem).help(
                "derive `ApiValue` for its type, or mark the field `#[api_error(text)]` to match its `Display`, unchecked",
            )
        }
        Need::Key(key) | Need::Match(key) => {
            let problem = format!(
                "selects on `${variable}` with `[{key}]`, which that field of `{error}` never is"
            );
            fault(DiagnosticKind::UnknownKey, problem)
        }
    }
}
