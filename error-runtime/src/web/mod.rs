//! What the axum layer and the actix-web middleware share: the request that is being served.
//!
//! These functions work anywhere in the task that serves a request, inside the layer. A spawned
//! task is outside it, so hand it a [`context`].

mod copied;
pub(crate) mod decode;
mod extractors;
pub(crate) mod replace;
pub(crate) mod scope;

#[cfg(feature = "validator-0_21")]
pub use self::extractors::Valid;
pub use self::extractors::{Json, Path, Query};
use crate::failure::Context;

/// Gives the current request a user's saved language, which wins over `Accept-Language`.
///
/// Call it from the middleware or the extractor that finds the user. Outside the layer it does nothing.
///
/// ```
/// # struct User { language: String }
/// fn sign_in(user: &User) {
///     error_runtime::web::set_locale(&user.language);
/// }
/// ```
pub fn set_locale(tag: impl AsRef<str>) {
    scope::with(|request| {
        request.copied.learned.locale = error_locale::language::Tag::parse(tag.as_ref().trim())
    });
}

/// The current request's id: the caller's own, or a new one. Outside the layer there is none.
pub fn request_id() -> Option<String> {
    scope::with(|request| request.copied.id())
}

/// The current request's languages, path and id. Outside the layer it is empty.
pub fn context() -> Context {
    scope::with(|request| request.copied.context()).unwrap_or_default()
}
