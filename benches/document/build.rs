//! Writes 40 enums of 10 codes, and one enum that holds them all.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

const STATUSES: [u16; 5] = [400, 403, 404, 409, 422];
const DERIVE: &str = "#[derive(Debug, ApiError)] #[api_error(untranslated, response(utoipa_6))]";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut code = String::new();
    let mut wrappers = String::new();
    let mut areas = String::new();
    for area in 0..40 {
        writeln!(code, "{DERIVE} enum Area{area} {{")?;
        for number in 0..10 {
            let status = STATUSES[number % STATUSES.len()];
            writeln!(code, "/// The request broke rule {number} of area {area}.")?;
            writeln!(
                code,
                r#"#[api_error(status = {status}, detail = "{{ $name }} has {{ $left }} left")]"#
            )?;
            writeln!(code, "Area{area}Rule{number} {{ name: String, left: u32 }},")?;
        }
        writeln!(code, "}}")?;
        writeln!(wrappers, "#[api_error(transparent)] Area{area}(Area{area}),")?;
        writeln!(areas, "ErrorType::of::<Area{area}>(),")?;
    }
    writeln!(code, "{DERIVE} enum Everything {{ {wrappers} }}")?;
    writeln!(code, "pub const AREAS: &[ErrorType] = &[{areas}];")?;
    writeln!(code, "pub const EVERYTHING: &[ErrorType] = &[ErrorType::of::<Everything>()];")?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("errors.rs"), code)?)
}
