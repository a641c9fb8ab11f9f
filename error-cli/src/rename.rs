//! `rename`: gives a message another key, in every locale and in the lock file.

use std::collections::HashMap;

use error_locale::diagnostic::{Diagnostic, closest};
use error_locale::lock::Lock;
use error_locale::parsed::{Definition, ParsedLocales};
use error_locale::syntax::ast::{Argument, Element, Expression, Pattern, Span};
use error_locale::wording::definitions;

use crate::args::Rename;
use crate::folder::{self, Folder};
use crate::ledger::{Ledger, Text};
use crate::terminal::{self, GOOD, counted, inert};
use crate::{Outcome, entries, workspace};

pub(crate) fn run(args: &Rename) -> Result<Outcome, Diagnostic> {
    let Rename { old, new, dir } = args;
    check_ids(old, new)?;
    let mut folders = Vec::new();
    let mut known = Vec::new();
    let mut report = String::new();
    for located in workspace::locate_all(dir.as_deref())? {
        let mut folder = Folder::open(&located.folder);
        folder.must_be_readable()?;
        known.extend(definitions(&folder.parsed).map(|(_, definition)| definition.id().to_owned()));
        let count = folder.parsed.locales.iter().filter(|locale| locale.get(old).is_some()).count();
        if count > 0 {
            let source = workspace::source_of(&located.settings, &folder.parsed)?;
            make_room(&mut folder, source, old, new)?;
            rename(&mut folder, old, new);
            let (count, shown) = (counted(count, "locale"), inert(&folder.parsed.shown));
            report += &format!("{GOOD}Renamed{GOOD:#} `{old}` to `{new}` in {count} of {shown}\n");
            folders.push(folder);
        }
    }
    if folders.is_empty() {
        let mut fault = Diagnostic::new(format!("no locale has `{old}`"));
        fault.help.extend(
            closest(old, known.iter().map(String::as_str))
                .map(|id| format!("did you mean `{id}`?")),
        );
        return Err(fault);
    }
    folder::save(&folders)?;
    terminal::print(&report)?;
    Ok(Outcome::Clean)
}

fn check_ids(old: &str, new: &str) -> Result<(), Diagnostic> {
    let name = new.strip_prefix('-').unwrap_or(new);
    let is_id = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'));
    if !is_id {
        let help = "start it with a letter, and use only a-z, A-Z, 0-9, `-` and `_`";
        return Err(Diagnostic::new(format!("`{new}` is not a Fluent id")).help(help));
    }
    if old == new || old.starts_with('-') != new.starts_with('-') {
        let help = "give two different keys, or two different terms";
        return Err(Diagnostic::new(format!("cannot rename `{old}` to `{new}`")).help(help));
    }
    Ok(())
}

/// Where a locale has both keys, it removes the one that nobody wrote: `sync` may have run first.
fn make_room(folder: &mut Folder, source: usize, old: &str, new: &str) -> Result<(), Diagnostic> {
    let ledger = Ledger::new(&folder.parsed, source);
    let mut removed = Vec::new();
    for (locale, own) in folder.parsed.locales.iter().enumerate() {
        let (Some(old_entry), Some(new_entry)) = (own.get(old), own.get(new)) else { continue };
        let is_unwritten = |entry| ledger.is_unwritten(locale, entry);
        let is_repeated = Text::all_of(locale, new_entry)
            .all(|text| text.fingerprint() == text.fingerprint_in(old_entry));
        if is_unwritten(new_entry) {
            removed.push((locale, new));
        } else if is_unwritten(old_entry) {
            removed.push((locale, old));
        } else if is_repeated {
            removed.push((locale, new));
        } else {
            let message = format!("`{}` has a text for both `{old}` and `{new}`", own.name);
            let fault =
                Diagnostic::new(message).at(old_entry.site().place()).at(new_entry.site().place());
            return Err(fault.help("delete the one that you do not want; nothing was written"));
        }
    }
    let mut lock = folder.parsed.lock.clone();
    for (locale, id) in removed {
        let own = &folder.parsed.locales[locale];
        lock.0.retain(|line| line.id() != id || line.locale != own.name);
        let edits = own.get(id).map(entries::remove).into_iter().collect();
        folder.edit(locale, edits);
    }
    folder.set_lock(&lock);
    Ok(())
}

fn rename(folder: &mut Folder, old: &str, new: &str) {
    let fingerprints =
        |parsed: &ParsedLocales| -> Vec<u64> { Text::all(parsed).map(Text::fingerprint).collect() };
    let before = fingerprints(&folder.parsed);
    for locale in 0..folder.parsed.locales.len() {
        let mut edits = Vec::new();
        for definition in folder.parsed.locales[locale].definitions() {
            let ids =
                ids_in(definition).into_iter().filter(|span| definition.file.text(*span) == old);
            edits.extend(ids.map(|span| entries::replace(definition, span.start..span.end, new)));
        }
        folder.edit(locale, edits);
    }

    // A text that refers to the key has a new hash, but says what it said.
    let renamed: HashMap<u64, u64> = before.into_iter().zip(fingerprints(&folder.parsed)).collect();
    let mut lines = folder.parsed.lock.0.clone();
    for line in &mut lines {
        if line.id() == old {
            line.key.replace_range(..old.len(), new);
            line.is_unused = false;
        }
        for hash in [&mut line.source, &mut line.text] {
            *hash = renamed.get(hash).copied().unwrap_or(*hash);
        }
    }
    folder.set_lock(&Lock(lines));
}

/// The entry's own id, and that of each message or term that it refers to.
fn ids_in(definition: Definition<'_>) -> Vec<Span> {
    let mut ids = vec![definition.entry.id];
    for member in definition.members() {
        in_pattern(member.pattern, &mut ids);
    }
    ids
}

fn in_pattern(pattern: &Pattern, ids: &mut Vec<Span>) {
    for element in pattern {
        if let Element::Placeable(expression) = element {
            in_expression(expression, ids);
        }
    }
}

fn in_expression(expression: &Expression, ids: &mut Vec<Span>) {
    let arguments: &[Argument] = match expression {
        Expression::String(_) | Expression::Number(_) | Expression::Variable(_) => return,
        Expression::Nested(inner) => return in_expression(inner, ids),
        Expression::Select(selector, variants) => {
            in_expression(selector, ids);
            return variants.iter().for_each(|variant| in_pattern(&variant.value, ids));
        }
        Expression::Call(_, arguments) => arguments,
        Expression::Reference(reference) => {
            ids.push(reference.id);
            &reference.arguments
        }
    };
    for argument in arguments {
        in_expression(&argument.value, ids);
    }
}
