//! A body alone and a language's choice alone, against other crates: `benches/run bodies`.

mod languages;
mod writers;

use std::process::ExitCode;

rust_i18n::i18n!("rust-i18n");

fn main() -> ExitCode {
    let mut groups = writers::groups();
    groups.extend(languages::groups());
    error_benches::run(groups)
}
