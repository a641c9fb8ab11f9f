//! Records, back as values of the type that declares their code.

mod borrowed_codes;
mod parameters;
mod round_trip;
mod variants;

use std::fmt::Debug;

use error_runtime::{ApiError, Context, Decode, ErrorRecord, Renderer};

fn record(error: &dyn ApiError) -> ErrorRecord {
    Renderer::default().record(error, &Context::new())
}

#[track_caller]
fn assert_comes_back<E: ApiError + Decode + PartialEq>(error: E) {
    assert_eq!(record(&error).decode(), Some(error));
}

#[track_caller]
fn assert_is_lost<E: ApiError + Decode + Debug>(error: E) {
    let decoded = record(&error).decode::<E>();
    assert!(decoded.is_none(), "{error:?} came back as {decoded:?}");
}
