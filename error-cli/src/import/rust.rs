//! Writes the enums, laid out as rustfmt's defaults have them.

use std::cmp::Reverse;

use error_locale::settings::Settings;

use super::Generated;
use super::extras::Literal;
use super::message::FieldType;
use super::model::{Enum, Field, Variant};
use super::names::is_keyword;

const MAX_WIDTH: usize = 100;
const ATTRIBUTE_WIDTH: usize = 70;
const ARRAY_WIDTH: usize = 60;
const STRUCT_VARIANT_WIDTH: usize = 35;
const INDENT: &str = "    ";

const HEADER: &str = "\
// Written by `cargo api-error import`, and now yours to edit. The text is in `locales`.
// Once the errors are in use, the `allow` lines can go.

use error_runtime::{ApiError, Catalog};
";

pub(super) fn file(enums: &[Enum<'_>], settings: &Settings) -> Generated {
    let has_other_folder = !matches!(settings.locales.1.as_str(), "" | "locales");
    let mut text = HEADER.to_owned();
    text.extend(enums.iter().map(|group| enumeration(group, has_other_folder)));
    Generated { path: "src/errors.rs".to_owned(), text: text + &catalog(enums) }
}

fn catalog(enums: &[Enum<'_>]) -> String {
    let names: Vec<&str> = enums.iter().map(|group| group.name.as_str()).collect();
    let mut list = names.join(", ");
    if list.len() > ARRAY_WIDTH {
        list = format!("\n        {},\n    ", names.join(",\n        "));
    }
    format!(
        "\n/// Every error of this module.\n#[allow(dead_code)]\n\
         pub fn catalog() -> Catalog {{\n    error_runtime::catalog![{list}]\n}}\n"
    )
}

/// What an enum says once for its variants.
struct Defaults {
    status: Option<u16>,
    log: Option<&'static str>,
}

impl Defaults {
    fn of(variants: &[Variant<'_>]) -> Self {
        let status = variants[0].status;
        let mut levels: Vec<&str> =
            variants.iter().filter_map(|variant| variant.extras.log).collect();
        levels.sort_unstable();
        let commonest = levels.chunk_by(|a, b| a == b).min_by_key(|run| Reverse(run.len()));
        Self {
            status: variants.iter().all(|variant| variant.status == status).then_some(status),
            log: commonest.filter(|run| 2 * run.len() > variants.len()).map(|run| run[0]),
        }
    }
}

fn enumeration(group: &Enum<'_>, has_other_folder: bool) -> String {
    let defaults = Defaults::of(&group.variants);
    let settings = [
        defaults.status.map(|status| format!("status = {status}")),
        text_setting("log", defaults.log),
        text_setting("locales", has_other_folder.then_some("locales")),
    ];
    let doc = match group.path.as_str() {
        "" => "The errors that are in no group.".to_owned(),
        path => format!("The errors of {}.", code_span(path)),
    };
    format!(
        "\n/// {doc}\n#[derive(Debug, ApiError)]\n{}\
         #[allow(dead_code, clippy::enum_variant_names)]\npub enum {} {{\n{}}}\n",
        attributes(settings.into_iter().flatten(), ""),
        group.name,
        group.variants.iter().map(|each| variant(each, &defaults)).collect::<String>()
    )
}

fn variant(variant: &Variant<'_>, defaults: &Defaults) -> String {
    let extras = &variant.extras;
    // An entry that names no level must not take the enum's.
    let usual_level = if variant.status >= 500 { "error" } else { "info" };
    let log = extras.log.or(defaults.log.map(|_| usual_level));
    let settings = [
        defaults.status.is_none().then(|| format!("status = {}", variant.status)),
        Some(format!("code = {}", literal(&variant.code))),
        variant.shares_code.then(|| "shared_code".to_owned()),
        text_setting("key", Some(&variant.key)),
        text_setting("log", log.filter(|_| log != defaults.log)),
        text_setting("link", extras.link.as_deref()),
        text_setting("pointer", extras.pointer.as_deref()),
        text_setting("parameter", extras.parameter.as_deref()),
    ];
    let meta = extras.meta.iter().map(|(name, value)| {
        let is_identifier = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !is_keyword(name);
        let name = if is_identifier { name.clone() } else { format!("{name:?}") };
        format!("meta({name} = {})", literal(value))
    });
    // A doc comment here would reach clients, through the catalog.
    format!(
        "{INDENT}// From {}.\n{}{INDENT}{}{},\n",
        code_span(&variant.entry.name()),
        attributes(settings.into_iter().flatten().chain(meta), INDENT),
        variant.name,
        fields(&variant.name, &variant.fields)
    )
}

fn fields(variant: &str, fields: &[Field]) -> String {
    let each = fields.iter().map(|field| {
        let settings = [
            field.needs_param.then(|| "param".to_owned()),
            text_setting("rename", (field.name != field.variable).then_some(&field.variable)),
        ];
        let raw = if is_keyword(&field.name) { "r#" } else { "" };
        let kind = match field.field_type {
            FieldType::Text => "String",
            FieldType::Decimal => "f64",
            FieldType::Integer => "i64",
            FieldType::Count => "u64",
        };
        (
            attributes(settings.into_iter().flatten(), &INDENT.repeat(2)),
            format!("{raw}{}: {kind}", field.name),
        )
    });
    let (attributes, declarations): (Vec<String>, Vec<String>) = each.unzip();
    let line = declarations.join(", ");
    let fits = line.len() <= STRUCT_VARIANT_WIDTH
        && variant.len() + line.len() + "     {  },".len() <= MAX_WIDTH;
    if fields.is_empty() {
        String::new()
    } else if fits && attributes.iter().all(String::is_empty) {
        format!(" {{ {line} }}")
    } else {
        let lines = attributes
            .iter()
            .zip(&declarations)
            .map(|(above, field)| format!("{above}{INDENT}{INDENT}{field},\n"));
        format!(" {{\n{}{INDENT}}}", lines.collect::<String>())
    }
}

/// As many settings on each line as rustfmt leaves there.
fn attributes(settings: impl Iterator<Item = String>, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for setting in settings {
        match lines
            .last_mut()
            .filter(|line| line.len() + ", ".len() + setting.len() <= ATTRIBUTE_WIDTH)
        {
            Some(line) => *line += &format!(", {setting}"),
            None => lines.push(setting),
        }
    }
    let each = lines.iter().map(|line| match format!("{indent}#[api_error({line})]") {
        whole if whole.len() < MAX_WIDTH => whole + "\n",
        _ => format!("{indent}#[api_error(\n{indent}{INDENT}{line}\n{indent})]\n"),
    });
    each.collect()
}

fn text_setting(name: &str, value: Option<&str>) -> Option<String> {
    value.map(|value| format!("{name} = {value:?}"))
}

fn literal(value: &Literal) -> String {
    match value {
        Literal::Text(text) => format!("{text:?}"),
        Literal::Bare(text) => text.clone(),
    }
}

/// Keys as code in a comment, which they can neither end nor add markup to.
fn code_span(path: &str) -> String {
    format!("`{}`", path.replace('`', "'").escape_debug())
}
