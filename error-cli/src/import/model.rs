//! Settles what each entry becomes: its enum, names, status, code, fields and texts.

use std::collections::{BTreeMap, HashMap};

use error_locale::decompile::quote;
use error_locale::diagnostic::{Diagnostic, listed};
use error_locale::language::{FallbackChain, Tag};
use error_locale::source::Site;
use error_locale::{MAX_FILE_BYTES, MAX_MESSAGE_BYTES, http_status};

use super::Options;
use super::dialects::{self, TOO_LARGE};
use super::entries::{Entry, TEXTS};
use super::extras::{self, Extras, Literal};
use super::languages::Language;
use super::message::{FieldType, Message, Variables};
use super::names::{self, Namespace};
use super::notes::Notes;

const DEFAULT_STATUS: u16 = 500;
/// The most that the derive takes.
const MAX_FIELDS: usize = 255;

/// The errors of one group.
pub(super) struct Enum<'e> {
    pub(super) name: String,
    /// The group's keys, joined by dots.
    pub(super) path: String,
    pub(super) variants: Vec<Variant<'e>>,
}

pub(super) struct Variant<'e> {
    pub(super) entry: &'e Entry<'e>,
    pub(super) name: String,
    pub(super) key: String,
    pub(super) status: u16,
    pub(super) code: Literal,
    pub(super) shares_code: bool,
    pub(super) extras: Extras,
    pub(super) fields: Vec<Field>,
    /// The detail and the title in each language.
    pub(super) texts: Vec<Texts>,
    /// Each language's notes to translators.
    pub(super) comments: Vec<Vec<&'e str>>,
}

pub(super) type Texts = [Option<String>; 2];
type Messages<'e> = [Option<(Message, Site<'e>)>; 2];

pub(super) struct Field {
    pub(super) name: String,
    pub(super) variable: String,
    pub(super) field_type: FieldType,
    /// Whether only translations use it.
    pub(super) needs_param: bool,
}

/// The source language, which is the first, says which errors there are.
pub(super) fn build<'e, 'a: 'e>(
    languages: &'e [Language<'a>],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Enum<'e>>, Diagnostic> {
    let Some((source, translations)) = languages.split_first() else { return Ok(Vec::new()) };
    translations.iter().for_each(|language| report_strays(language, source, notes));
    let given_codes = source.entries.iter().filter_map(|entry| entry.get("code")?.text());
    let tags: Vec<Tag> = languages.iter().map(|language| language.tag).collect();
    let chain = |(index, tag): (usize, &Tag)| {
        let indices = [index].into_iter().chain(FallbackChain::ancestors(*tag, &tags)).chain([0]);
        indices.map(|index| &languages[index]).collect()
    };
    let mut builder = Builder {
        languages,
        chains: tags.iter().enumerate().map(chain).collect(),
        options,
        notes,
        bytes: vec![0; languages.len()],
        keys: Namespace::default(),
        codes: Namespace::without(given_codes.chain([""])),
    };
    let mut enum_names = Namespace::without(["ApiError", "CommonError"]);
    let mut groups: HashMap<&[String], (usize, Namespace)> = HashMap::new();
    let mut enums: Vec<Enum<'e>> = Vec::new();
    for entry in source.entries.iter() {
        let variant = builder.variant(entry);
        if let Some(full) = builder.bytes.iter().position(|bytes| *bytes as u64 > MAX_FILE_BYTES) {
            return Err(too_large(&format!("locales/{}/errors.ftl", languages[full].name)));
        }
        let Some(mut variant) = variant else { continue };
        let group = &entry.path[..entry.path.len() - 1];
        let (index, variant_names) = groups.entry(group).or_insert_with(|| {
            let (short, long) = names::enum_names(group, entry.root_length);
            let name = enum_names.claim(short, long, "");
            enums.push(Enum { name, path: group.join("."), variants: Vec::new() });
            (enums.len() - 1, Namespace::without(["Self"]))
        });
        variant.name = variant_names.claim_numbered(variant.name, "");
        enums[*index].variants.push(variant);
    }
    notes.leave();
    report_defaults(source, options, notes);
    mark_shared_codes(&mut enums, notes);
    Ok(enums)
}

pub(super) fn too_large(path: &str) -> Diagnostic {
    Diagnostic::new(format!("{path} would be larger than 16 MiB"))
        .help("import a part at a time, with `--root`")
}

struct Builder<'e, 'a, 'b> {
    languages: &'e [Language<'a>],
    /// Each language, followed by those that it falls back to.
    chains: Vec<Vec<&'e Language<'a>>>,
    /// How much text each language has so far, since references can multiply it.
    bytes: Vec<usize>,
    options: &'b Options,
    notes: &'b mut Notes,
    keys: Namespace,
    codes: Namespace,
}

impl<'e, 'a> Builder<'e, 'a, '_> {
    fn variant(&mut self, entry: &'e Entry<'a>) -> Option<Variant<'e>> {
        let mut variables = Variables::default();
        let mut messages = Vec::new();
        for index in 0..self.languages.len() {
            let own = self.messages(entry, index);
            for (message, _) in own.iter().flatten() {
                variables.add(message, index);
            }
            messages.push(own);
        }
        let mut texts = self.texts(entry, messages, &variables);
        self.notes.enter(&self.languages[0].name, &entry.name());
        if let Some(name) = variables.conflict() {
            let why = format!("its texts take `{name}` both for a word and for a number");
            self.notes.left_out(entry.site, &format!("`{}`", entry.name()), &why);
            return None;
        }
        let fields = fields(&variables);
        if fields.len() > MAX_FIELDS {
            self.notes.left_out(
                entry.site,
                &format!("`{}`", entry.name()),
                "it has more than 255 placeholders",
            );
            return None;
        }
        let mut comments = vec![Vec::new(); texts.len()];
        for (index, language) in self.languages.iter().enumerate() {
            let Some(own) = language.entries.get(&entry.path) else { continue };
            let written = TEXTS.iter().zip(&texts[index]).filter(|(_, text)| text.is_some());
            for node in written.filter_map(|(member, _)| own.get(member)) {
                self.notes.ledger.import(node);
                comments[index].extend(node.notes());
            }
        }
        let status = self.status(entry);
        // A message cannot be empty, and this is the title that the error would have anyway.
        if let [None, title @ None] = &mut texts[0] {
            let phrase = http_status::title(status);
            *title = Some(quote(phrase));
            let message =
                format!("`{}` has no text, and takes the title \"{phrase}\"", entry.name());
            self.notes.note("default_title", Diagnostic::new(message).at(entry.site.place()));
        }
        Some(Variant {
            entry,
            name: names::variant(&entry.path),
            key: self.keys.claim_numbered(names::message_id(&entry.path[entry.root_length..]), "-"),
            status,
            code: self.code(entry)?,
            shares_code: false,
            extras: Extras::read(entry, self.notes),
            fields,
            texts,
            comments,
        })
    }

    fn messages(&mut self, original: &Entry<'a>, index: usize) -> Messages<'a> {
        let language = &self.languages[index];
        let Some(entry) = language.entries.get(&original.path) else { return [None, None] };
        self.notes.enter(&language.name, &entry.name());
        TEXTS.map(|member| {
            let node = entry.get(member)?;
            let chain = &self.chains[index];
            Some((dialects::message(node, original.get(member), chain, self.notes)?, node.site))
        })
    }

    fn texts(
        &mut self,
        entry: &Entry<'_>,
        messages: Vec<Messages<'_>>,
        variables: &Variables,
    ) -> Vec<Texts> {
        let mut texts = Vec::new();
        for (index, own) in messages.into_iter().enumerate() {
            self.notes.enter(&self.languages[index].name, &entry.name());
            texts.push(own.map(|message| {
                let (message, site) = message?;
                let fluent = message.to_fluent(variables);
                self.bytes[index] += fluent.as_ref().map_or(MAX_MESSAGE_BYTES, String::len);
                if fluent.is_none() {
                    self.notes.left_out(site, "this text", TOO_LARGE);
                }
                fluent
            }));
        }
        texts
    }

    fn status(&mut self, entry: &Entry<'_>) -> u16 {
        let default = self.options.status.unwrap_or(DEFAULT_STATUS);
        let Some(node) = entry.get("status") else { return default };
        extras::status(node).unwrap_or_else(|| {
            let message = format!(
                "`{}` has no fixed status from 400 to 599, and takes {default}",
                entry.name()
            );
            let help = "`--status` sets this default, and `with_status` sets it for one occurrence";
            self.notes
                .warn("default_status", Diagnostic::new(message).at(node.site.place()).help(help));
            default
        })
    }

    fn code(&mut self, entry: &Entry<'_>) -> Option<Literal> {
        let given = entry.get("code");
        if let Some(code) = given.and_then(|node| extras::code(node, self.notes)) {
            return Some(code);
        }
        let code = self.codes.claim(
            entry.path.last()?.clone(),
            entry.path[entry.root_length..].join("."),
            "_",
        );
        if !entry.is_bare {
            let message = format!("`{}` has no fixed code, and takes `{code}`", entry.name());
            let diagnostic =
                Diagnostic::new(message).at(given.map_or(entry.site, |node| node.site).place());
            match given {
                Some(_) => self.notes.warn(
                    "default_code",
                    diagnostic.help("`with_code` sets it for one occurrence"),
                ),
                None => self.notes.note("default_code", diagnostic),
            }
        }
        Some(Literal::Text(code))
    }
}

/// A field for each variable of any language.
fn fields(variables: &Variables) -> Vec<Field> {
    let mut field_names = Namespace::default();
    let fields = variables.names.iter().map(|(variable, language)| Field {
        name: field_names.claim_numbered(names::field(variable), "_"),
        variable: variable.clone(),
        field_type: variables.type_of(variable),
        needs_param: *language > 0,
    });
    fields.collect()
}

/// A translation gives text for the source's errors, and nothing else.
fn report_strays(language: &Language<'_>, source: &Language<'_>, notes: &mut Notes) {
    for entry in language.entries.iter() {
        notes.enter(&language.name, &entry.name());
        let Some(original) = source.entries.get(&entry.path) else {
            let why = format!("the source language, `{}`, has no such error", source.name);
            notes.left_out(entry.site, &format!("`{}`", entry.name()), &why);
            continue;
        };
        for (name, node) in entry.members.iter().filter(|(name, _)| !TEXTS.contains(name)) {
            if !original.get(name).is_some_and(|theirs| theirs.agrees_with(node)) {
                let why =
                    format!("it differs from `{}`, and only text varies by language", source.name);
                notes.left_out(node.site, &format!("this `{name}`"), &why);
            }
        }
    }
}

/// Says once what holds for a whole file of plain messages.
fn report_defaults(source: &Language<'_>, options: &Options, notes: &mut Notes) {
    let summary = |entries: Vec<&Entry<'_>>, what: String| {
        let spec = match entries.len().checked_sub(1)? {
            0 => format!("`{}`", entries[0].name()),
            more => format!("each of `{}` and {more} more", entries[0].name()),
        };
        Some(Diagnostic::new(format!("{spec} {what}")).at(entries[0].site.place()))
    };
    let statusless = source
        .entries
        .iter()
        .filter(|entry| options.status.is_none() && entry.get("status").is_none());
    if let Some(diagnostic) =
        summary(statusless.collect(), format!("has no status, and takes {DEFAULT_STATUS}"))
    {
        notes.warn("default_status", diagnostic.help("choose one with `--status`"));
    }
    let bare = source.entries.iter().filter(|entry| entry.is_bare && entry.get("code").is_none());
    if let Some(diagnostic) =
        summary(bare.collect(), "is a text alone, and takes its key for a code".to_owned())
    {
        notes.note("default_code", diagnostic);
    }
}

fn mark_shared_codes(enums: &mut [Enum<'_>], notes: &mut Notes) {
    let mut by_code: BTreeMap<String, Vec<&mut Variant<'_>>> = BTreeMap::new();
    for variant in enums.iter_mut().flat_map(|group| &mut group.variants) {
        by_code.entry(variant.code.text().to_owned()).or_default().push(variant);
    }
    for (code, mut variants) in by_code.into_iter().filter(|(_, variants)| variants.len() > 1) {
        variants.iter_mut().for_each(|variant| variant.shares_code = true);
        let owners = listed(variants.iter().map(|variant| variant.entry.name()));
        let diagnostic =
            Diagnostic::new(format!("the code `{code}` is marked `shared_code` on {owners}"));
        notes.note("shared_code", diagnostic.at(variants[1].entry.site.place()));
    }
}
