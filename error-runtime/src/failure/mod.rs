//! Resolves an error, under the renderer's settings and the request's context, into a [`Failure`].

mod causes;
mod context;
mod environment;
mod localized;
mod members;
mod public_names;
mod resolve;
mod rule_message;
mod settings;
pub(crate) mod stack_trace;
mod text;
mod view;
mod violation_view;

pub(crate) use self::causes::{CauseChain, holds_sensitive, is_sensitive, text_of, upstream_of};
pub use self::context::Context;
pub use self::environment::Environment;
pub(crate) use self::localized::Phrasing;
pub use self::members::Members;
pub use self::public_names::PublicNames;
pub(crate) use self::resolve::{Arena, MAX_HOPS, Mappings, Resolved};
pub(crate) use self::settings::{Scope, Settings};
pub use self::text::Text;
pub use self::view::Failure;
pub use self::violation_view::ViolationView;
