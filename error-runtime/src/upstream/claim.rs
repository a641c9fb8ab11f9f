//! How a variant of the application's enum claims a service's error response.

use super::Upstream;

/// An enum of a service's mapped failures. The derive implements it where a variant has
/// `upstream_code`, `upstream_status` or `upstream_fallback`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` maps no upstream failure",
    note = "give a variant `upstream_code`, `upstream_status` or `upstream_fallback`"
)]
pub trait FromUpstream: Sized {
    #[doc(hidden)]
    fn __claimed(claim: Claim<'_>, upstream: &Upstream) -> Option<Self>;
}

/// What a variant can claim.
#[derive(Clone, Copy, Debug)]
pub enum Claim<'a> {
    /// The body's code.
    Code(&'a str),
    /// The response's status.
    Status(u16),
    /// Any error response.
    Fallback,
}

/// Offers an error response's code, then its status, then the fallback, until `take` takes one.
pub(super) fn first_claimed<T>(
    upstream: &Upstream,
    take: impl Fn(Claim<'_>, &Upstream) -> Option<T>,
) -> Option<T> {
    let status = upstream.error_status()?;
    if let Some(code) = upstream.original_code()
        && let Some(variant) = take(Claim::Code(code), upstream)
    {
        return Some(variant);
    }
    if let Some(variant) = take(Claim::Status(status.as_u16()), upstream) {
        return Some(variant);
    }
    take(Claim::Fallback, upstream)
}
