//! A `Cargo.toml`, and the workspace that it belongs to.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};

use super::toml_tree::{TomlNode, TomlParser};
use crate::diagnostic::{Diagnostic, Place};
use crate::source::Source;

/// Files that Cargo leaves in a crate that it has packaged or vendored.
const PUBLISHED_MARKS: [&str; 2] = ["Cargo.toml.orig", ".cargo-checksum.json"];

pub(super) struct Manifest {
    pub(super) folder: PathBuf,
    /// The path from the crate to `folder`: empty, or ending in `/`.
    pub(super) shown_prefix: String,
    source: Source,
    parser: TomlParser,
    root: OnceCell<Option<TomlNode>>,
}

impl Manifest {
    pub(super) fn read(folder: &Path, shown_prefix: String, parser: TomlParser) -> Option<Self> {
        let text = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
        let source = Source::new(format!("{shown_prefix}Cargo.toml"), text);
        Some(Self {
            folder: folder.to_owned(),
            shown_prefix,
            source,
            parser,
            root: OnceCell::new(),
        })
    }

    /// The value at a path of keys. A manifest that is not TOML has none: Cargo reports that.
    pub(super) fn get(&self, keys: &[&str]) -> Option<&TomlNode> {
        // Parsing is slow in an unoptimised macro, and most manifests have nothing for us.
        if !keys.iter().all(|key| self.source.text.contains(key)) {
            return None;
        }
        let root = self.root.get_or_init(|| (self.parser)(&self.source.text));
        let mut node = root.as_ref()?;
        for key in keys {
            node = node.get(key)?;
        }
        Some(node)
    }

    pub(super) fn place(&self, node: &TomlNode) -> Place {
        self.source.place(node.offset)
    }

    pub(super) fn diagnostic(&self, node: &TomlNode, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(self.place(node))
    }

    /// The workspace that this crate is a member of, if that is another manifest.
    pub(super) fn outer_workspace(&self) -> Option<Self> {
        let is_published = PUBLISHED_MARKS.iter().any(|mark| self.folder.join(mark).exists());
        if is_published || self.get(&["workspace"]).is_some() {
            return None;
        }
        if let Some(path) = self.get(&["package", "workspace"]) {
            let path = path.as_str()?;
            return Self::read(&self.folder.join(path), format!("{path}/"), self.parser);
        }
        for (steps, folder) in self.folder.ancestors().enumerate().skip(1) {
            if let Some(manifest) = Self::read(folder, "../".repeat(steps), self.parser)
                && manifest.has_member(&self.folder)
            {
                return Some(manifest);
            }
        }
        None
    }

    fn has_member(&self, member: &Path) -> bool {
        if self.get(&["workspace"]).is_none() {
            return false;
        }
        self.lists("members", member) || !self.lists("exclude", member)
    }

    /// Whether a list of the workspace names a folder that holds `member`.
    fn lists(&self, key: &str, member: &Path) -> bool {
        let Some(list) = self.get(&["workspace", key]) else { return false };
        let items = list.as_array().unwrap_or_default();
        let mut paths = items.iter().filter_map(TomlNode::as_str);
        paths.any(|path| member.starts_with(self.folder.join(path)))
    }
}
