//! `cargo api-error`.

fn main() {}
