//! Resolves an error, under the renderer's settings and the request's context, into a [`Failure`].

mod cause_walk;
mod causes;
mod context;
mod foreign;
mod headers;
mod localized;
mod members;
mod parts;
mod public_names;
mod report_text;
#[cfg(any(feature = "__layer", feature = "async-graphql-7"))]
pub(crate) mod request_id;
mod resolve;
mod resolved;
mod rule_message;
mod settings;
pub(crate) mod stack_trace;
mod text;
mod view;
mod violation_view;

pub(crate) use self::causes::{CauseChain, upstream_of};
pub use self::context::Context;
#[cfg(feature = "__layer")]
pub(crate) use self::context::read_trace_id;
#[cfg(any(feature = "axum-multipart-0_8", feature = "actix-multipart-0_8"))]
pub(crate) use self::foreign::BuiltinRule;
pub(crate) use self::foreign::Mappings;
pub(crate) use self::localized::Message;
pub(crate) use self::members::Member;
pub use self::members::Members;
pub use self::public_names::PublicNames;
pub(crate) use self::resolve::{Arena, NO_ERRORS, resolve, resolve_alone};
pub use self::resolve::{code_of, status_of};
pub(crate) use self::resolved::Resolved;
pub use self::settings::Environment;
pub(crate) use self::settings::{Purpose, RenderInputs, Settings};
use self::text::Part;
pub use self::text::Text;
pub use self::view::Failure;
pub use self::violation_view::{PathStep, ViolationView};
pub(crate) use self::violation_view::{write_field, write_pointer};
