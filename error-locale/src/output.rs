//! Writes a file so that it has all of its old text or all of the new, whenever the program stops.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::links::MAX_LINKS;

/// Text that is ready to take a file's place. Dropping it leaves the file as it was.
///
/// A link stays a link, and a file keeps its permissions. A device, a pipe or an open descriptor
/// such as `/dev/stdout` is added to, since it cannot be replaced.
#[derive(Debug)]
pub struct Output<'a> {
    text: &'a [u8],
    destination: Destination,
}

#[derive(Debug)]
enum Destination {
    File { draft: Draft, target: PathBuf },
    Stream(PathBuf),
    Stdout,
    Stderr,
}

impl<'a> Output<'a> {
    /// Does all that can be done without changing what is at `path`.
    pub fn prepare(path: &Path, text: &'a (impl AsRef<[u8]> + ?Sized)) -> io::Result<Self> {
        let text = text.as_ref();
        let target = follow_links(path)?;
        let destination = if is_descriptor(&target) {
            // Opening these two again would write at another offset than the shell's own.
            match target.file_name() {
                Some(name) if name == "1" => Destination::Stdout,
                Some(name) if name == "2" => Destination::Stderr,
                _ => Destination::Stream(target),
            }
        } else if target.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        } else if path.exists() && !target.is_file() {
            Destination::Stream(path.to_owned())
        } else {
            Destination::File { draft: Draft::write(&target, text)?, target }
        };
        Ok(Self { text, destination })
    }

    /// Puts the text in place.
    pub fn commit(self) -> io::Result<()> {
        let mut stream: Box<dyn Write> = match self.destination {
            Destination::File { draft, target } => return fs::rename(&draft.path, target),
            Destination::Stream(path) => Box::new(OpenOptions::new().append(true).open(path)?),
            Destination::Stdout => Box::new(io::stdout()),
            Destination::Stderr => Box::new(io::stderr()),
        };
        stream.write_all(self.text)?;
        stream.flush()
    }
}

/// The path at the end of a chain of links. Unlike `canonicalize`, it need not exist.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its links lead to each other"))
}

/// Whether the path names one of this process's open files, as `/dev/fd/1` does.
fn is_descriptor(path: &Path) -> bool {
    let Ok(folder) = folder_of(path).canonicalize() else { return false };
    for descriptors in ["/dev/fd", "/proc/self/fd"] {
        if let Ok(descriptors) = fs::canonicalize(descriptors)
            && descriptors == folder
        {
            return true;
        }
    }
    false
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    }
}

/// A hidden file beside the target, which is removed unless it has been renamed.
#[derive(Debug)]
struct Draft {
    path: PathBuf,
}

impl Draft {
    fn write(target: &Path, text: &[u8]) -> io::Result<Self> {
        let old = writable_file(target)?;
        let folder = folder_of(target);
        fs::create_dir_all(folder)?;
        let (draft, mut file) = Self::create(folder, old.is_some())?;
        file.write_all(text)?;
        if let Some(old) = old {
            copy_owner(&old, &file);
            file.set_permissions(old.permissions())?;
        }
        // Otherwise a crash after the rename could leave an empty file.
        file.sync_all()?;
        Ok(draft)
    }

    /// A draft that replaces a file is private until it has that file's permissions.
    fn create(folder: &Path, is_private: bool) -> io::Result<(Self, File)> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let mut options = OpenOptions::new();
        options.write(true).create_new(true);
        if is_private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        loop {
            let count = COUNT.fetch_add(1, Ordering::Relaxed);
            let path = folder.join(format!(".{}-{count}.tmp", std::process::id()));
            match options.open(&path) {
                Ok(file) => return Ok((Self { path }, file)),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // After a rename there is nothing to remove.
        let _ = fs::remove_file(&self.path);
    }
}

/// The file that is there now, if any. A rename would replace even one that may not be written.
fn writable_file(path: &Path) -> io::Result<Option<Metadata>> {
    let metadata = match path.metadata() {
        Ok(metadata) => metadata,
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(error),
    };
    if metadata.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    OpenOptions::new().write(true).open(path)?;
    Ok(Some(metadata))
}

/// Only root may give a file away, and only a member may give it to a group, so either can fail.
#[cfg(unix)]
fn copy_owner(old: &Metadata, file: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(old.gid()));
    let _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) {}
