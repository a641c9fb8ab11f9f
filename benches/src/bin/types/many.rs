//! A program with 1,000 error types.

mod subjects;

include!(concat!(env!("OUT_DIR"), "/many_types.rs"));

fn main() -> std::process::ExitCode {
    subjects::run()
}
