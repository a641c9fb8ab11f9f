//! One file or folder for each outside crate, behind the Cargo feature of its name.

#[cfg(feature = "actix-web-4")]
pub mod actix_web_4;
#[cfg(feature = "axum-0_8")]
pub mod axum_0_8;
#[cfg(feature = "reqwest-0_13")]
pub mod reqwest_0_13;
#[cfg(feature = "utoipa-6")]
pub mod utoipa_6;
#[cfg(feature = "validator-0_21")]
pub mod validator_0_21;
