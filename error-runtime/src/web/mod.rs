//! What the layers of all frameworks share: the request that is being served.
//!
//! These functions work inside the layer, anywhere in the task that serves a request, and in the
//! stream of its response. A spawned task is outside it, so hand it a [`context`].
//!
#![cfg_attr(feature = "__web", doc = include_str!("edges.md"))]

pub(crate) mod current;
#[cfg(feature = "__web")]
pub(crate) mod extractors;
#[cfg(feature = "tonic-0_14")]
pub(crate) mod grpc;
pub(crate) mod rejection;
pub(crate) mod replace;
pub(crate) mod request;
pub(crate) mod serving;
pub(crate) mod streaming;

use std::sync::atomic::{AtomicBool, Ordering};

use error_locale::language::Tag;

#[cfg(all(feature = "__web", feature = "headers-0_4"))]
pub use self::extractors::Header;
#[cfg(all(feature = "__web", feature = "validator-0_21"))]
pub use self::extractors::Valid;
#[cfg(feature = "__web")]
pub use self::extractors::{Form, Json, Path, Query};
pub use self::request::Locale;
use crate::error::Report;
use crate::failure::Context;
use crate::renderer::Renderer;

/// Gives the current request a user's saved language, which wins over `Accept-Language`.
///
/// Call it from the middleware or the extractor that finds the user. Outside the layer there is no
/// request, and the first such call is logged. Middleware there gives the request a [`Locale`].
///
/// ```
/// # struct User { language: String }
/// fn sign_in(user: &User) {
///     error_runtime::web::set_locale(&user.language);
/// }
/// ```
pub fn set_locale(tag: impl AsRef<str>) {
    let tag = Tag::parse(tag.as_ref().trim());
    static IS_LOGGED: AtomicBool = AtomicBool::new(false);
    let is_set = current::change(|request| request.state.locale = tag).is_some();
    if !is_set && !IS_LOGGED.swap(true, Ordering::Relaxed) {
        tracing::warn!(
            target: "error_runtime",
            "`set_locale` was called outside the error layer; put a `web::Locale` in the request's extensions"
        );
    }
}

/// Renders the rest of the current request's failures with `renderer`, in place of any layer's: a
/// [tenant's wording](Renderer::with_overlay_dir), or [another format](Renderer::with_format).
///
/// Call it from middleware or an extractor inside the layer. Outside the layer there is no request, and
/// the first such call is logged. If a request's header made the choice, name that header in `Vary`.
///
/// ```
/// use error_runtime::{Renderer, web};
///
/// fn enter_shop(tenants: &std::collections::HashMap<String, Renderer>, host: &str) {
///     if let Some(renderer) = tenants.get(host) {
///         web::set_renderer(renderer);
///     }
/// }
/// ```
pub fn set_renderer(renderer: &Renderer) {
    static IS_LOGGED: AtomicBool = AtomicBool::new(false);
    let earlier = current::change(|request| request.state.renderer.replace(renderer.clone()));
    if earlier.is_none() && !IS_LOGGED.swap(true, Ordering::Relaxed) {
        tracing::warn!(target: "error_runtime", "`set_renderer` was called outside the error layer");
    }
}

/// The response to a failure of the current request. The layer logs it when it leaves.
///
/// It is what a handler's `Err` becomes, for a framework that this crate does not know. Keep the
/// response's extensions, which tell the layer what it is.
///
/// ```
/// use error_runtime::{CommonError, web};
///
/// let response = web::render(CommonError::Forbidden);
/// assert_eq!(response.status(), 403);
/// ```
#[track_caller]
pub fn render(error: impl Into<Report>) -> http::Response<Vec<u8>> {
    let (mut response, mark): (http::Response<Vec<u8>>, _) = current::respond(error.into());
    response.extensions_mut().insert(mark);
    response
}

/// Gives the current request the offset at which `DATETIME()` shows a time, as
/// [`Context::utc_offset`] does. Outside the layer it does nothing.
///
/// ```
/// # struct User { seconds_east_of_utc: i32 }
/// fn sign_in(user: &User) {
///     error_runtime::web::set_utc_offset(user.seconds_east_of_utc);
/// }
/// ```
pub fn set_utc_offset(seconds: i32) {
    current::change(|request| request.state.utc_offset = seconds);
}

/// The current request's id: the caller's own, or a [new one](crate::RendererBuilder::request_ids).
/// Outside the layer there is none.
pub fn request_id() -> Option<String> {
    current::read(|_, context| context.request_id.clone())?
}

/// The current request's languages, path and ids. Outside the layer it is empty.
pub fn context() -> Context {
    current::read(|_, context| context.clone()).unwrap_or_default()
}
