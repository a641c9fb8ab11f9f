//! Stack traces, for development.

use std::backtrace::Backtrace;
use std::panic::Location;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::failure::Resolved;

/// How many renderers show traces. A report is made before it meets a renderer, and capturing a
/// trace is too slow to do in case, so this is the one piece of state that the core shares.
static DEMAND: AtomicUsize = AtomicUsize::new(0);

/// Reports capture a trace while one of these lives.
pub(crate) struct BacktraceGuard(());

impl BacktraceGuard {
    pub(crate) fn new() -> Self {
        DEMAND.fetch_add(1, Ordering::Relaxed);
        Self(())
    }
}

impl Drop for BacktraceGuard {
    fn drop(&mut self) {
        DEMAND.fetch_sub(1, Ordering::Relaxed);
    }
}

pub(crate) fn capture() -> Option<Backtrace> {
    (DEMAND.load(Ordering::Relaxed) > 0).then(Backtrace::force_capture)
}

/// Where the application made the failure's report, if it made one.
pub(crate) fn location(resolved: &Resolved<'_>) -> Option<&'static Location<'static>> {
    let own_folder = &file!()[..file!().len() - "failure/stack_trace.rs".len()];
    let is_applications = |location: &&Location<'_>| {
        !location.file().starts_with(own_folder) && !location.file().starts_with("/rustc/")
    };
    resolved.reports().map(|report| report.0.location).find(is_applications)
}

/// The application's frames where the report was made, or here if there is no report.
pub(crate) fn of(resolved: &Resolved<'_>) -> String {
    let report = resolved.reports().next();
    let frames = match report {
        Some(report) => report.0.backtrace.as_ref().map(own_frames).unwrap_or_default(),
        None => own_frames(&Backtrace::force_capture()),
    };
    match location(resolved) {
        // A build without debug information still knows this much.
        Some(location) if frames.is_empty() => format!("at {location}"),
        _ => frames.join("\n"),
    }
}

/// A trace prints each frame as a numbered name, and then its file if that is known.
fn own_frames(trace: &Backtrace) -> Vec<String> {
    let text = trace.to_string();
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let frames = lines.windows(2).filter_map(|pair| {
        let name = pair[0].split_once(": ").map_or(pair[0], |(_, name)| name);
        Some((name, pair[1].strip_prefix("at ")?))
    });
    frames
        .filter(|(_, file)| is_own(&file.replace('\\', "/")))
        .map(|(name, file)| format!("at {name} ({file})"))
        .collect()
}

fn is_own(file: &str) -> bool {
    const OTHERS: [&str; 6] = [
        "/rustc/",
        "/rustlib/",
        "/registry/src/",
        "/git/checkouts/",
        "/vendor/",
        "error-runtime/src/",
    ];
    file.contains(".rs:") && !OTHERS.iter().any(|folder| file.contains(folder))
}
