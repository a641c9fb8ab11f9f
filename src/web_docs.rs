//! Runs the code in the pages on the web layers, upstreams and OpenAPI.

#[cfg(doctest)]
#[doc = include_str!("../docs/web.md")]
mod web {}

#[cfg(doctest)]
#[doc = include_str!("../docs/upstreams.md")]
mod upstreams {}

#[cfg(doctest)]
#[doc = include_str!("../docs/openapi.md")]
mod openapi {}
