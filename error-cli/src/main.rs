//! `cargo api-error`.

fn main() -> std::process::ExitCode {
    cargo_api_error::run(std::env::args_os())
}
