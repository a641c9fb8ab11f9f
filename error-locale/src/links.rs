//! Follows symbolic links, each of them once.
//!
//! A deployment changes many files at once by swapping one link, as Kubernetes does with `..data`.
//! A reader that left the links to the system would get some files from before the swap and some
//! from after it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

/// How many links may lead to each other, as on Linux.
pub(crate) const MAX_LINKS: usize = 40;

/// Where each link led when it was first followed.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct PinnedLinks {
    targets: BTreeMap<PathBuf, PathBuf>,
}

impl PinnedLinks {
    /// `path` with every link in it replaced by its target.
    pub(crate) fn resolve_from_here(&mut self, path: &Path) -> PathBuf {
        // An empty path, as from a variable that is not set, is not the current folder.
        if path.as_os_str().is_empty() {
            return PathBuf::new();
        }
        self.resolve(Path::new("."), path)
    }

    /// `folder.join(path)` with every link in `path` replaced by its target. `folder` has no links.
    ///
    /// A link that loops stays in the result, so that opening it gives the system's own error.
    pub(crate) fn resolve(&mut self, folder: &Path, path: &Path) -> PathBuf {
        self.resolve_at_depth(folder, path, 0)
    }

    fn resolve_at_depth(&mut self, folder: &Path, path: &Path, depth: usize) -> PathBuf {
        let mut resolved = folder.to_owned();
        for component in path.components() {
            match component {
                Component::Normal(name) => resolved = self.follow(&resolved, name.as_ref(), depth),
                // Each link must have one spelling, or it would be followed once for each.
                Component::ParentDir if resolved.file_name().is_some() => {
                    resolved.pop();
                }
                Component::CurDir => {}
                _ => resolved.push(component),
            }
        }
        resolved
    }

    fn follow(&mut self, folder: &Path, name: &Path, depth: usize) -> PathBuf {
        let path = folder.join(name);
        if let Some(target) = self.targets.get(&path) {
            return target.clone();
        }
        if depth == MAX_LINKS {
            return path;
        }
        let Ok(written) = fs::read_link(&path) else { return path };
        // Until it is resolved the link stands for itself, which ends a loop.
        self.targets.insert(path.clone(), path.clone());
        let target = self.resolve_at_depth(folder, &written, depth + 1);
        self.targets.insert(path, target.clone());
        target
    }
}
