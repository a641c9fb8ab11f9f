//! HTTP API errors with a status, a code and Fluent messages that are checked at compile time.
//!
//! [`#[derive(ApiError)]`](macro@ApiError) gives each variant of an error enum a status, a code and
//! a message key, and fails the build when a locale lacks a key or uses a variable that the variant
//! does not have. A [`Renderer`] turns any failure into a response in the caller's language.
//!
//! ```
//! use error_runtime::{ApiError, Context, Renderer, format};
//!
//! #[derive(Debug, ApiError)]
//! # #[api_error(untranslated)]
//! enum SearchError {
//!     #[api_error(status = 400, code = 104, title = "Filter not allowed")]
//! #   #[api_error(detail = "\"{ $filter }\" is not allowed for filtering")]
//!     FilterNotAllowed { filter: String },
//! }
//!
//! // locales/en/errors.ftl: filter-not-allowed = "{ $filter }" is not allowed for filtering
//! let renderer = Renderer::builder().format(format::JsonApi::new()).build()?;
//! let error = SearchError::FilterNotAllowed { filter: "colour".into() };
//! let response = error.render(&renderer, &Context::new().accept_language("de-CH, en;q=0.5"));
//! assert_eq!(response.status(), 400);
//! # Ok::<(), error_runtime::SetupError>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Declare errors | [the derive](macro@ApiError), [`ApiValue`](macro@ApiValue), [`CommonError`] |
//! | Return any failure, or change one occurrence | [`Report`], [`Violation`], [`Upstream`] |
//! | Choose the format, languages, overrides and rules | [`RendererBuilder`], [`format`](mod@format) |
//! | Test, store or receive a failure | [`ErrorRecord`] |
//! | List and document the errors | [`Catalog`], [`openapi`] |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `fluent-bundle-0_16` (default) | The application's own Fluent functions and bundles |
//! | `datetime`, `list` | `DATETIME()` and `LIST()` in messages |
//! | `units` | `CURRENCY()`, `DURATION()`, `BYTES()` and percentages in messages |
//! | `rust_decimal-1` | A `Decimal` as an exact number in messages |
//! | `axum-0_8`, `actix-web-4` | Responses, a layer and extractors |
//! | `headers-0_4` | The extractor `Header`, for the `headers` crate's types |
//! | `axum-multipart-0_8`, `actix-multipart-0_8` | `?` on a multipart error, as a 400 or 413 that names the part |
//! | `tower-0_3` | The layer for any service over `http` types, such as one for hyper or lambda_http |
//! | `tonic-0_14` | Errors as gRPC statuses, a layer, and statuses as records and upstream failures |
//! | `validator-0_21`, `validator-0_20`, `garde-0_23` | Those crates' errors as violations |
//! | `reqwest-0_13`, `reqwest-0_12` | Upstream calls |
//! | `async-graphql-7` | An extension that renders the errors of a GraphQL schema |
//! | `anyhow` | `?` on an `anyhow::Error` |
//! | `log` | Events as `log` records, where there is no `tracing` subscriber. The web features turn it on |
//! | `metrics` | Counters by code and status, and by upstream service |
//! | `utoipa-6`, `utoipa-5`, `aide-0_15` | Each operation's errors in an OpenAPI document |
//! | `testing` | `Catalog::check_format`, a property test for a format of your own |
//! | `reference` | The catalog as an HTML page, which the web layers can serve |

// The layers, in the order of an error's way. Each imports only from those above it.
mod value;

mod error;

pub mod upstream;

mod locale;

mod failure;

mod record;

pub mod format;

mod observe;

mod renderer;

mod catalog;

#[cfg(feature = "__layer")]
pub mod web;

mod door;

mod integrations;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[doc = include_str!("derive.md")]
pub use error_runtime_derive::ApiError;
#[doc = include_str!("value.md")]
pub use error_runtime_derive::ApiValue;
#[cfg(feature = "fluent-bundle-0_16")]
#[doc(no_inline)]
pub use fluent_bundle as fluent_bundle_0_16;
#[doc(no_inline)]
pub use http::{self, StatusCode};
#[doc(no_inline)]
pub use serde_json;

pub use self::catalog::{Catalog, Describe, openapi};
pub use self::error::{
    ApiError, CommonError, Number, OrInternal, Override, Report, SetupError, Violation,
};
pub use self::failure::{Context, Environment, PublicNames};
#[cfg(feature = "actix-web-4")]
pub use self::integrations::actix_web_4;
#[cfg(feature = "aide-0_15")]
pub use self::integrations::aide_0_15;
#[cfg(feature = "async-graphql-7")]
pub use self::integrations::async_graphql_7;
#[cfg(feature = "axum-0_8")]
pub use self::integrations::axum_0_8;
#[cfg(feature = "garde-0_23")]
pub use self::integrations::garde_0_23;
#[cfg(feature = "reqwest-0_12")]
pub use self::integrations::reqwest_0_12;
#[cfg(feature = "reqwest-0_13")]
pub use self::integrations::reqwest_0_13;
#[cfg(feature = "tonic-0_14")]
pub use self::integrations::tonic_0_14;
#[cfg(feature = "tower-0_3")]
pub use self::integrations::tower_0_3;
#[cfg(feature = "utoipa-5")]
pub use self::integrations::utoipa_5;
#[cfg(feature = "utoipa-6")]
pub use self::integrations::utoipa_6;
#[cfg(feature = "validator-0_20")]
pub use self::integrations::validator_0_20;
#[cfg(feature = "validator-0_21")]
pub use self::integrations::validator_0_21;
#[cfg(feature = "fluent-bundle-0_16")]
pub use self::locale::FunctionContext;
pub use self::locale::Wording;
pub use self::observe::Event;
pub use self::record::{
    ApiValue, Decode, ErrorRecord, RecordBuilder, Values, ViolationBuilder, ViolationRecord,
};
pub use self::renderer::{Renderer, RendererBuilder};
#[doc(no_inline)]
pub use self::upstream::Upstream;
pub use self::value::{Code, Level};

/// The [`Catalog`] of every error that these types can render.
///
/// ```
/// let catalog = error_runtime::catalog![error_runtime::CommonError, error_runtime::Upstream];
/// assert!(catalog.codes().contains(&"service_outage".to_owned()));
/// ```
///
/// # Panics
///
/// Naming both errors, if two have one code without `shared_code`, or two types take one key from
/// their variants' names. [`Catalog::with`] returns that as an error.
#[macro_export]
macro_rules! catalog {
    ($($error:ty),* $(,)?) => {
        $crate::__private::or_panic(::core::result::Result::Ok($crate::Catalog::new())$(.and_then($crate::Catalog::with::<$error>))*)
    };
}

/// Compiles in the `api-error-` messages of one folder, for [`RendererBuilder::wording`].
///
/// Such messages reword common errors, validation rules and statuses, add languages, and add rules.
/// Those in the locales of a crate that derives an error apply by themselves. Use this macro for
/// another folder, as in `wording!("path")`, for a crate with no error type, or to choose between
/// two crates that word one message differently.
///
/// ```ftl
/// api-error-not-found = We looked everywhere
/// api-error-status-410 = No longer here
/// # A rule of your own, a rule for one field, and a rule for one resource's field.
/// api-error-rule-isbn = Is not an ISBN
/// api-error-rule-length--pin = A PIN has { $min } digits
/// api-error-rule-blank--article--title = Give the article a title
/// ```
///
/// ```
/// let renderer = error_runtime::Renderer::builder().wording(error_runtime::wording!()).build()?;
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[macro_export]
macro_rules! wording {
    ($($folder:literal)?) => {
        {
            use $crate::__private as __api;
            __api::Wording::of(__api::wording_table!($($folder)?))
        }
    };
}
