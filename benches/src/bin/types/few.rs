//! A program with 10 error types.

mod subjects;

include!(concat!(env!("OUT_DIR"), "/few_types.rs"));

fn main() -> std::process::ExitCode {
    subjects::run()
}
