//! Checks a type's messages in every locale, and compiles them.

use error_locale::check::{Checked, ErrorSpec, FieldUsage, check, is_unknown_variable};
use error_locale::language::{Tag, conventional_name};
use error_locale::packed::{self, Cell, LocaleSet, MessagesBuilder, program};
use proc_macro2::TokenStream;

use crate::errors::Errors;
use crate::field_type::Plain;
use crate::locales::Project;
use crate::model::{Item, Kind, Variant};
use crate::validate::is_fluent_id;

#[derive(Default)]
pub(crate) struct Messages {
    /// Absent after an error that left nothing to compile.
    pub(crate) packed: Option<packed::Messages>,
    /// The offset of each variant's `title` attribute, or zero.
    pub(crate) titles: Vec<u32>,
    /// The locales folder as it was given, which tells one set of keys from another.
    pub(crate) folder: String,
    pub(crate) tracking: TokenStream,
}

pub(crate) fn compile(item: &mut Item<'_>, errors: &mut Errors) -> Messages {
    let span = item.attrs.locales.as_ref().map_or(item.input.ident.span(), syn::LitStr::span);
    let Some(mut project) = Project::read(item.attrs.locales.as_ref(), span, errors) else {
        return Messages::default();
    };
    let mut builder = MessagesBuilder::default();
    let mut specs: Vec<ErrorSpec<'_>> = item.variants.iter().map(spec).collect();
    let checked = if specs.iter().any(|spec| spec.key.is_some()) {
        translated(&mut project, &item.variants, &mut specs, &mut builder, &mut |diagnostic| {
            errors.at(span, diagnostic)
        })
    } else {
        Some(untranslated(&project, specs.len()))
    };
    let mut messages = Messages {
        tracking: project.tracking(),
        folder: project.settings.locales.1.clone(),
        ..Messages::default()
    };
    let Some((Checked { mut rows, diagnostics }, locales, source)) = checked else {
        return messages;
    };
    for (index, diagnostic) in diagnostics {
        errors.at(item.variants[index].ident.span(), diagnostic);
    }
    for ((variant, spec), row) in item.variants.iter().zip(&mut specs).zip(&mut rows) {
        if let Some(detail) =
            variant.attrs.detail.as_ref().filter(|_| variant.kind == Kind::Untranslated)
        {
            match spec.compile_inline(&detail.value(), &project.settings.functions) {
                Ok(program) => row[source].detail = builder.store(program),
                Err(diagnostics) => {
                    diagnostics.iter().for_each(|diagnostic| errors.at(detail.span(), diagnostic))
                }
            }
        }
        messages.titles.push(
            variant
                .attrs
                .title
                .as_ref()
                .map_or(0, |title| builder.store(program::literal(&title.value()))),
        );
        row.iter().for_each(|cell| builder.push(*cell));
    }
    let usages: Vec<Vec<FieldUsage>> = specs.into_iter().map(|spec| spec.fields).collect();
    for (field, usage) in item
        .variants
        .iter_mut()
        .flat_map(|variant| &mut variant.fields)
        .zip(usages.into_iter().flatten())
    {
        field.is_param = usage.is_param;
        field.if_not_a_number = usage.if_not_a_number.map(|diagnostic| diagnostic.to_string());
    }
    Messages { packed: Some(builder.finish(locales, source)), ..messages }
}

fn spec<'a>(variant: &'a Variant<'_>) -> ErrorSpec<'a> {
    let usage = |field: &crate::model::Field<'_>| FieldUsage {
        is_param: field.is_param,
        is_number: field.plain.map(|plain| matches!(plain, Plain::Integer | Plain::Float)),
        if_not_a_number: None,
    };
    ErrorSpec {
        name: &variant.name,
        key: match &variant.kind {
            // A mistake that is already reported must not also be a missing message.
            Kind::Keyed(key)
                if !variant.is_faulty
                    && !variant.is_bare_wrapper
                    && variant.attrs.detail.is_none()
                    && is_fluent_id(key) =>
            {
                Some(key)
            }
            _ => None,
        },
        variables: variant.fields.iter().map(|field| field.name.as_str()).collect(),
        fields: variant.fields.iter().map(usage).collect(),
    }
}

/// The cells, the locales that are their columns, and the source's column.
type Grid = (Checked, LocaleSet, usize);

fn translated(
    project: &mut Project,
    variants: &[Variant<'_>],
    specs: &mut [ErrorSpec<'_>],
    builder: &mut MessagesBuilder,
    report: &mut dyn FnMut(&error_locale::diagnostic::Diagnostic),
) -> Option<Grid> {
    let parsed = project.parsed().map_err(|diagnostic| report(&diagnostic)).ok()?;
    parsed.diagnostics.iter().for_each(&mut *report);
    let is_explained = parsed.locales.is_empty() && !parsed.diagnostics.is_empty();
    let source = project
        .settings
        .source(&parsed)
        .map_err(|diagnostic| (!is_explained).then(|| report(&diagnostic)))
        .ok()?;
    let names: Vec<(&str, Tag)> =
        parsed.locales.iter().map(|locale| (locale.name.as_str(), locale.tag)).collect();
    let mut checked = check(&parsed, source, &project.settings, specs, builder);
    for (index, diagnostic) in &mut checked.diagnostics {
        // One derive cannot see another, so it can only suspect that the message is another's.
        if let Some(key) = specs[*index].key
            && variants[*index].attrs.key.is_none()
            && is_unknown_variable(diagnostic, names[source].0)
        {
            diagnostic.help.push(format!(
                "the key is `{key}`; if another type has a variant of this name, give one a `key` or its enum a `key_prefix`"
            ));
        }
    }
    Some((checked, LocaleSet::new(&names), source))
}

/// A type without keys needs no locales. Its one column gives its details their plural rules.
fn untranslated(project: &Project, variants: usize) -> Grid {
    let tag = project.settings.source_locale.as_ref().map_or(Tag::ENGLISH, |(tag, _)| *tag);
    let (name, _) = conventional_name(&tag.to_icu().to_string()).unwrap_or((String::new(), tag));
    (
        Checked { rows: vec![vec![Cell::default()]; variants], diagnostics: Vec::new() },
        LocaleSet::new(&[(&name, tag)]),
        0,
    )
}
