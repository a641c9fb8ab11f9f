//! Writes each language's Fluent file.

use error_locale::decompile::entry;
use error_locale::diagnostic::{Diagnostic, Place, listed};
use error_locale::language::{FallbackChain, Tag};
use error_locale::settings::Settings;
use error_locale::stand_ins::UNTRANSLATED_MARK;

use super::Generated;
use super::languages::Language;
use super::model::{Enum, Variant};
use super::notes::Notes;

pub(super) fn files(
    enums: &[Enum<'_>],
    languages: &[Language<'_>],
    settings: &Settings,
    notes: &mut Notes,
) -> Vec<Generated> {
    let tags: Vec<Tag> = languages.iter().map(|language| language.tag).collect();
    let may_lack: Vec<bool> = tags
        .iter()
        .enumerate()
        .map(|(index, tag)| index > 0 && settings.is_incomplete(*tag))
        .collect();
    let files = languages.iter().enumerate().map(|(index, language)| {
        let parents = FallbackChain::ancestors(language.tag, &tags);
        let mut writer = Writer { language: index, parents, may_lack: &may_lack, filled: Vec::new() };
        let sections: Vec<String> = enums.iter().filter_map(|group| writer.section(group)).collect();
        if !writer.filled.is_empty() {
            let (name, source) = (&language.name, &languages[0].name);
            let message = format!("`{name}` lacks text for {}, so that of `{source}` stands in", listed(&writer.filled));
            let help = format!(
                "to leave the gaps instead, set `incomplete = [\"{name}\"]` under `[package.metadata.api-error]` and import again"
            );
            notes.note("untranslated", Diagnostic::new(message).at(Place::file(language.file)).help(help));
        }
        Generated { path: format!("locales/{}/errors.ftl", language.name), text: sections.join("\n") }
    });
    files.collect()
}

struct Writer<'a> {
    language: usize,
    /// The languages that it inherits from.
    parents: Vec<usize>,
    /// For each language, whether the build lets it have gaps.
    may_lack: &'a [bool],
    /// The entries that took some of the source's text.
    filled: Vec<String>,
}

impl Writer<'_> {
    fn section(&mut self, group: &Enum<'_>) -> Option<String> {
        let messages: String = group.variants.iter().map(|variant| self.message(variant)).collect();
        (!messages.is_empty()).then(|| format!("## {}\n\n{messages}", group.name))
    }

    fn message(&mut self, variant: &Variant<'_>) -> String {
        let mut is_filled = false;
        let [detail, title] = [0, 1].map(|member| {
            let text = |language: usize| variant.texts[language][member].as_ref();
            let is_inherited = self
                .parents
                .iter()
                .any(|parent| text(*parent).is_some() || !self.may_lack[*parent]);
            let must_fill =
                text(self.language).is_none() && !self.may_lack[self.language] && !is_inherited;
            let pattern = text(if must_fill { 0 } else { self.language });
            is_filled |= must_fill && pattern.is_some();
            pattern.map(String::as_str)
        });
        let mut out = String::new();
        let lines = variant.comments[self.language].iter().flat_map(|note| note.lines());
        for line in lines.map(|line| line.replace(char::is_control, " ")) {
            out += format!("# {}", line.trim()).trim_end();
            out.push('\n');
        }
        for field in variant.fields.iter().filter(|field| field.needs_param && self.language == 0) {
            out += &format!("# ${} is there for translations to use.\n", field.variable);
        }
        if is_filled {
            self.filled.push(variant.entry.path[variant.entry.root_length..].join("."));
            out += &format!("{UNTRANSLATED_MARK}\n");
        }
        match detail {
            Some(detail) => out += &entry(&variant.key, detail),
            None if title.is_some() => out += &format!("{} =\n", variant.key),
            None => {}
        }
        out.extend(title.map(|title| entry("    .title", title)));
        out
    }
}
