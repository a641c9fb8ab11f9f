//! One file or folder for each outside crate, behind the Cargo feature of its name.
//!
//! They use the public interface and `door.rs`, and nothing else of this crate.
//! Where a crate has two versions, a small file for each names the crate and compiles the shared files.

#![allow(clippy::duplicate_mod)]

/// The operations that a path item has in these fields, each with its field's name.
#[cfg(feature = "__openapi")]
macro_rules! operations_by_method {
    ($item:ident: $($method:ident),*) => {{
        let mut operations = Vec::new();
        $(if let Some(operation) = &mut $item.$method {
            operations.push((stringify!($method), operation));
        })*
        operations
    }};
}

/// Calls a macro with each validation crate's module, and the bound that its `Valid` puts on a type.
#[cfg(feature = "__web")]
macro_rules! for_each_valid {
    ($implement:ident) => {
        #[cfg(feature = "garde-0_23")]
        $implement!(garde_0_23: garde::Validate<Context: Default> + std::fmt::Debug);
        #[cfg(feature = "validator-0_20")]
        $implement!(validator_0_20: ::validator_0_20::Validate);
        #[cfg(feature = "validator-0_21")]
        $implement!(validator_0_21: validator::Validate);
    };
}

#[cfg(feature = "actix-web-4")]
pub mod actix_web_4;
#[cfg(feature = "aide-0_15")]
pub mod aide_0_15;
#[cfg(feature = "async-graphql-7")]
pub mod async_graphql_7;
#[cfg(feature = "axum-0_8")]
pub mod axum_0_8;
#[cfg(feature = "garde-0_23")]
pub mod garde_0_23;
#[cfg(feature = "reqwest-0_12")]
#[path = "reqwest/v0_12.rs"]
pub mod reqwest_0_12;
#[cfg(feature = "reqwest-0_13")]
#[path = "reqwest/v0_13.rs"]
pub mod reqwest_0_13;
#[cfg(feature = "__rules")]
mod rules;
#[cfg(any(feature = "reqwest-0_12", feature = "reqwest-0_13", feature = "tonic-0_14"))]
mod tls;
#[cfg(feature = "tonic-0_14")]
pub mod tonic_0_14;
#[cfg(feature = "tower-0_3")]
pub mod tower_0_3;
#[cfg(feature = "utoipa-5")]
#[path = "utoipa/v5.rs"]
pub mod utoipa_5;
#[cfg(feature = "utoipa-6")]
#[path = "utoipa/v6.rs"]
pub mod utoipa_6;
#[cfg(feature = "validator-0_20")]
#[path = "validator/v0_20.rs"]
pub mod validator_0_20;
#[cfg(feature = "validator-0_21")]
#[path = "validator/v0_21.rs"]
pub mod validator_0_21;
#[cfg(feature = "__validator")]
mod widened;
