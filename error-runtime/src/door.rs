//! All that the integrations may name beyond the public interface. A test holds them to it.

#![allow(unused_imports, reason = "each feature uses a part")]

// Failures, and the transports that carry them.
// OpenAPI.
#[cfg(feature = "__openapi")]
pub(crate) use crate::catalog::openapi::{finish, markers};
pub(crate) use crate::error::{Cause, ErrorRef, Place, chain};
pub(crate) use crate::observe::Summary;
pub(crate) use crate::renderer::{Rendering, Transport};
// axum, which leaves the check of a body's media type to us.
pub(crate) use crate::value::text_of;
#[cfg(feature = "axum-0_8")]
pub(crate) use crate::value::{is_form, is_json};
// `Valid`.
#[cfg(all(feature = "__web", feature = "__rules"))]
pub(crate) use crate::web::current::setting;
// Handlers and extractors.
#[cfg(feature = "__web")]
pub(crate) use crate::web::{current::respond, extractors};
// GraphQL.
#[cfg(all(feature = "async-graphql-7", feature = "__layer"))]
pub(crate) use crate::web::current::chosen_renderer;
#[cfg(feature = "async-graphql-7")]
pub(crate) use crate::{failure::request_id::new_request_id, renderer::any_source::AnySource};
// actix-web, whose headers have other types.
#[cfg(feature = "actix-web-4")]
pub(crate) use crate::renderer::{PROBLEM_JSON, VARY_BY_LANGUAGE};
// Multipart.
#[cfg(any(feature = "axum-multipart-0_8", feature = "actix-multipart-0_8"))]
pub(crate) use crate::{failure::BuiltinRule, web::rejection};
// gRPC.
#[cfg(feature = "tonic-0_14")]
pub(crate) use crate::{format::google::status as rpc, value::shortened, web::grpc};
// Layers.
#[cfg(feature = "__layer")]
pub(crate) use crate::{
    renderer::{Deferred, HeaderText, Mark, Outgoing},
    web::replace::Head,
    web::request::{InLayer, Incoming, Setup},
    web::serving::{Serving, ServingFuture},
    web::streaming::Streaming,
};
