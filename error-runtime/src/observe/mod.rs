//! Logs each failure once, counts it, and shows it to the hooks.

mod event;

use std::sync::atomic::Ordering;

pub use self::event::Event;
use crate::failure::upstream_of;
use crate::failure::{Environment, Failure, Resolved, Scope};
use crate::format::Format;
use crate::upstream::Upstream;
use crate::value::Level;

pub(crate) type Hook = Box<dyn Fn(&Event<'_>) + Send + Sync>;

/// The failure itself, or each of its items.
fn parts<'a, 'b>(resolved: &'b Resolved<'a>) -> &'b [Resolved<'a>] {
    if resolved.is_several() { resolved.items() } else { std::slice::from_ref(resolved) }
}

pub(crate) fn record(format: &dyn Format, failure: &Failure<'_>) {
    let (scope, resolved) = (failure.phrasing.scope, failure.phrasing.resolved);
    let was_logged = resolved
        .reports()
        .filter(|report| report.0.is_logged.swap(true, Ordering::Relaxed))
        .count()
        > 0;
    if was_logged || parts(resolved).is_empty() {
        return;
    }
    let upstreams: Vec<&Upstream> = parts(resolved).iter().filter_map(upstream_of).collect();
    #[cfg(feature = "metrics")]
    count(parts(resolved), &upstreams);
    // Someone should add the code, so it is heard of even where its fallback is a quiet 400.
    let floor = if upstreams.iter().any(|upstream| upstream.unmapped_code().is_some()) {
        Level::Warn
    } else {
        Level::Off
    };
    let level = resolved.level().max(floor);
    if scope.settings.hooks.is_empty() && !event::is_enabled(level) {
        return;
    }
    let scope =
        Scope { is_redacted: scope.settings.environment == Environment::Production, ..*scope };
    let mut body = Vec::new();
    if scope.settings.log_bodies || !scope.settings.hooks.is_empty() {
        format.write(&Failure::new(&scope, resolved), &mut body);
    }
    let event =
        Event::new(&scope, resolved, level, String::from_utf8_lossy(&body).into_owned(), upstreams);
    event.emit(scope.settings.log_bodies);
    scope.settings.hooks.iter().for_each(|hook| hook(&event));
}

#[cfg(feature = "metrics")]
fn count(parts: &[Resolved<'_>], upstreams: &[&Upstream]) {
    for resolved in parts {
        let (code, status) = (resolved.code().to_string(), resolved.status.as_str().to_owned());
        metrics::counter!("api_errors_total", "code" => code, "status" => status).increment(1);
    }
    for upstream in upstreams {
        metrics::counter!("api_upstream_errors_total", "service" => upstream.service().to_owned(), "kind" => upstream.kind().name()).increment(1);
    }
}
