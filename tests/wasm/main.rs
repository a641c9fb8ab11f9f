//! A program for WebAssembly, whose exit status says whether its error type has registered itself.

use std::error::Error;
use std::fmt;
use std::process::ExitCode;

use error_runtime::{ApiError, Context, Renderer, Report};

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated)]
struct SeatTaken;

impl fmt::Display for SeatTaken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the seat is taken")
    }
}

impl Error for SeatTaken {}

fn main() -> ExitCode {
    let renderer = match Renderer::builder().build() {
        Ok(renderer) => renderer,
        Err(fault) if fault.to_string().contains("__wasm_call_ctors") => return ExitCode::from(1),
        Err(_) => return ExitCode::from(2),
    };
    let erased: Box<dyn Error + Send + Sync> = Box::new(SeatTaken);
    let response = Report::from(erased).render(&renderer, &Context::new());
    ExitCode::from(if response.status() == 409 { 0 } else { 3 })
}
