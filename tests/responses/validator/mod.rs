//! The same tests for each version of validator.

#![allow(clippy::duplicate_mod)]

#[path = "."]
mod v0_20 {
    use error_runtime::validator_0_20 as integration;
    use validator_0_20 as validator;

    mod cases;
}

#[path = "."]
mod v0_21 {
    use ::validator;
    use error_runtime::validator_0_21 as integration;

    mod cases;
}
