//! The same tests for each version of reqwest.

#![allow(clippy::duplicate_mod)]

#[path = "."]
mod v0_12 {
    use error_runtime::reqwest_0_12 as integration;
    use reqwest_0_12 as reqwest;

    mod cases;
}

#[path = "."]
mod v0_13 {
    use ::reqwest;
    use error_runtime::reqwest_0_13 as integration;

    mod cases;
}
