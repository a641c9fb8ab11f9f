//! A folder of locales with the types that use it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use error_locale::check::{ErrorSpec, check, without_repeats};
use error_locale::diagnostic::Diagnostic;
use error_locale::language::Tag;
use error_locale::lock::{Line, Lock, State};
use error_locale::packed::MessagesBuilder;
use error_locale::settings::Settings;
use error_locale::wording::{definitions, has_wording, is_builtin};

use super::facts::{Type, Variant};
use crate::files::read_settings;
use crate::folder::{Folder, real_path};
use crate::ledger::{Ledger, Text, listed_keys, with_references};
use crate::workspace;

pub(super) struct Site<'a> {
    pub(super) folder: Folder,
    /// The settings of the first crate that uses it.
    pub(super) settings: Settings,
    /// Crates that share a folder each have their own settings.
    pub(super) users: Vec<(Settings, &'a Type)>,
}

impl<'a> Site<'a> {
    /// The folders of the types, and those of the `packages` that once had errors.
    pub(super) fn all(types: &'a [Type], packages: &[PathBuf]) -> Result<Vec<Self>, Diagnostic> {
        let mut sites = Vec::new();
        for facts in types {
            let settings = read_settings(&facts.root)?;
            let path = facts
                .locales
                .as_ref()
                .map_or(settings.locales.0.clone(), |own| facts.root.join(own));
            let has_keys = facts.keyed().next().is_some();
            // A folder that no type reads may be another library's.
            let is_ours =
                |site: &Self| has_keys || has_wording(&site.folder.parsed) && site.ledger().is_ok();
            if let Some(site) = Self::find(&mut sites, &path, &settings, is_ours)? {
                site.users.push((settings, facts));
            }
        }
        for package in packages {
            let settings = read_settings(package)?;
            Self::find(&mut sites, &settings.locales.0, &settings, |site| site.folder.has_lock())?;
        }
        Ok(sites)
    }

    fn find<'s>(
        sites: &'s mut Vec<Self>,
        path: &Path,
        settings: &Settings,
        is_ours: impl Fn(&Self) -> bool,
    ) -> Result<Option<&'s mut Self>, Diagnostic> {
        let path = real_path(path);
        if let Some(known) = sites.iter().position(|site| site.folder.path == path) {
            return Ok(sites.get_mut(known));
        }
        let site =
            Self { folder: Folder::open(&path), settings: settings.clone(), users: Vec::new() };
        if !is_ours(&site) {
            return Ok(None);
        }
        site.folder.must_be_readable()?;
        sites.push(site);
        Ok(sites.last_mut())
    }

    /// Starts the source locale, if the settings name an absent one or no locale has any text.
    pub(super) fn ensure_source(&mut self) {
        for (settings, _) in &self.users {
            let parsed = &self.folder.parsed;
            let tag = match &settings.source_locale {
                _ if settings.source(parsed).is_ok() => continue,
                Some((tag, _)) => *tag,
                None if definitions(parsed).next().is_none() => Tag::ENGLISH,
                None => continue,
            };
            self.folder.add_locale(&tag.to_icu().to_string(), tag);
        }
    }

    pub(super) fn ledger(&self) -> Result<Ledger<'_>, Diagnostic> {
        Ok(Ledger::new(&self.folder.parsed, self.settings.source(&self.folder.parsed)?))
    }

    /// The languages whose built-in messages a dependency of each of its crates has, and so gives them.
    pub(super) fn inherited_languages(&self, sites: &[Self]) -> Vec<Tag> {
        let mut common: Option<Vec<Tag>> = None;
        for root in self.crate_roots() {
            let dependencies = workspace::dependencies(root);
            let is_below = |site: &&Self| {
                site.folder.path != self.folder.path
                    && site.crate_roots().any(|root| dependencies.contains(&real_path(root)))
            };
            let tags = sites.iter().filter(is_below).flat_map(|site| {
                let all = site.folder.parsed.locales.iter().map(|locale| locale.tag);
                all.filter(|tag| !site.settings.is_incomplete(*tag))
            });
            let tags: Vec<Tag> = tags.collect();
            common.get_or_insert_with(|| tags.clone()).retain(|tag| tags.contains(tag));
        }
        common.unwrap_or_default()
    }

    fn crate_roots(&self) -> impl Iterator<Item = &Path> {
        self.users.chunk_by(|(_, a), (_, b)| a.root == b.root).map(|users| &*users[0].1.root)
    }

    /// The keys of the types that the build has seen.
    pub(super) fn keys(&self) -> BTreeSet<&'a str> {
        self.users.iter().flat_map(|(_, facts)| facts.keyed()).map(|(key, _)| key).collect()
    }

    /// The messages that the lock file lists as an error's, and that nothing uses now.
    pub(super) fn unused(&self) -> BTreeSet<&str> {
        let parsed = &self.folder.parsed;
        let gone = &listed_keys(parsed) - &self.keys();
        if gone.is_empty() {
            return gone;
        }
        let ids = definitions(parsed).map(|(_, definition)| definition.id());
        &gone - &with_references(parsed, ids.filter(|id| !gone.contains(id)))
    }

    /// Brings the lock file up to date with the texts. `is_whole` says that the build has seen every type.
    pub(super) fn settle(&mut self, is_whole: bool) -> Result<(), Diagnostic> {
        let (ledger, parsed, keys) = (self.ledger()?, &self.folder.parsed, self.keys());
        let errors = &listed_keys(parsed) | &keys;
        let mut tracked = with_references(parsed, errors.iter().copied());
        tracked.extend(parsed.lock.0.iter().map(Line::id));
        let unused = is_whole.then(|| self.unused());

        let mut lines = Vec::new();
        for text in Text::all(parsed) {
            let id = text.definition.id();
            let Some((_, mut line)) =
                ledger.entry(text).filter(|_| tracked.contains(id) || is_builtin(id))
            else {
                continue;
            };
            let was_unused = line.is_unused && !keys.contains(id);
            line.is_unused = line.is_of_error()
                && unused.as_ref().map_or(was_unused, |unused| unused.contains(id));
            // A service may send an earlier stand-in back.
            if line.state == State::StandIn {
                let earlier = ledger.lines(text).iter().filter(|own| own.state == State::StandIn);
                lines.extend(earlier.map(|own| Line::clone(own)));
            }
            if !line.is_of_error() || errors.contains(id) {
                lines.push(line);
            }
        }
        // The source's entry may have been deleted or renamed by hand, and its translations are still an error's.
        let source = &parsed.locales[ledger.source];
        let is_left = |id: &str| {
            source.get(id).is_none() && parsed.locales.iter().any(|own| own.get(id).is_some())
        };
        lines.extend(
            parsed.lock.0.iter().filter(|line| line.is_of_error() && is_left(line.id())).cloned(),
        );
        self.folder.set_lock(&Lock(lines));
        Ok(())
    }

    /// What the build will still refuse. It fails if a changed file could no longer be read.
    pub(super) fn faults(&self) -> Result<Vec<Diagnostic>, Diagnostic> {
        self.folder.must_be_readable()?;
        let parsed = &self.folder.parsed;
        let mut faults = Vec::new();
        for (settings, facts) in &self.users {
            let source = settings.source(parsed)?;
            let mut specs: Vec<ErrorSpec<'_>> = facts.variants.iter().map(Variant::spec).collect();
            let checked =
                check(parsed, source, settings, &mut specs, &mut MessagesBuilder::default());
            faults.extend(checked.diagnostics.into_iter().map(|(_, diagnostic)| diagnostic));
        }
        Ok(without_repeats(faults))
    }
}
