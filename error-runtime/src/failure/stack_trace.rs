//! Where the application made a report, and its frames of the stack, for development.

use std::backtrace::Backtrace;
use std::path::Path;
use std::sync::LazyLock;

use super::Resolved;
use crate::error::location::Whereabouts;

/// Where Cargo keeps the sources of dependencies.
const DEPENDENCY_FOLDERS: [&str; 3] = ["/registry/src/", "/git/checkouts/", "/rustlib/"];
/// What `cargo vendor` leaves in each crate, whatever the folder is called.
const VENDORED_MARK: &str = ".cargo-checksum.json";

/// This crate's `src`, as the compiler names it. It is found from the module's depth, so that it is
/// right wherever this file lies.
static LIBRARY_FOLDER: LazyLock<String> = LazyLock::new(|| {
    let depth = module_path!().matches("::").count();
    let folder = Path::new(file!()).ancestors().nth(depth).unwrap_or(Path::new(file!()));
    format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR)
});

/// The place that the innermost error with one names, else where the application made a report.
pub(crate) fn location<'a>(resolved: &Resolved<'a>) -> Option<Whereabouts<'a>> {
    if let Some(own) = resolved.errors().rev().find_map(|(error, _)| error.__location()) {
        return Some(own);
    }
    let mut locations = resolved.reports().map(|report| report.0.location);
    locations.find(|location| !is_library_or_std(location.file())).map(Whereabouts::Known)
}

/// The application's frames where the report was made, or here if there is no report.
pub(crate) fn of(resolved: &Resolved<'_>) -> String {
    let frames = match resolved.reports().next() {
        None => application_frames(&Backtrace::force_capture()),
        Some(report) => match &report.0.backtrace {
            Some(backtrace) => application_frames(backtrace),
            None => Vec::new(),
        },
    };
    // A build without debug information still knows where the report was made.
    if frames.is_empty()
        && let Some(location) = location(resolved)
    {
        return format!("at {location}");
    }
    frames.join("\n")
}

/// A trace prints each frame as a numbered name, and then its file if that is known.
fn application_frames(trace: &Backtrace) -> Vec<String> {
    let mut frames = Vec::new();
    let text = trace.to_string();
    let mut name = "";
    for line in text.lines().map(str::trim) {
        let Some(file) = line.strip_prefix("at ") else {
            name = match line.split_once(": ") {
                Some((_number, name)) => name,
                None => line,
            };
            continue;
        };
        if file.contains(".rs:") && !is_library_or_std(file) && !is_dependency(file) {
            frames.push(format!("at {name} ({file})"));
        }
    }
    frames
}

fn is_library_or_std(file: &str) -> bool {
    file.contains(LIBRARY_FOLDER.as_str()) || file.starts_with("/rustc/")
}

fn is_dependency(file: &str) -> bool {
    let file = file.replace('\\', "/");
    DEPENDENCY_FOLDERS.iter().any(|folder| file.contains(folder))
        || Path::new(&file).ancestors().any(|folder| folder.join(VENDORED_MARK).exists())
}
