//! Writes the large enums and their locales.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

const LANGUAGES: &str = "en de af am ar as az be bg bn br bs ca cs cy da el es et eu fa fi fo fr fy ga gd gl gu ha he hi hr hu hy \
    ia id ig is it ja jv ka kk km kn ko ky lo lt lv mi mk ml mn mr ms my nb ne nl nn or pa pl ps pt qu rm ro ru sc sd si sk sl so sq \
    sr su sv sw ta te tg th";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=locales");
    let out = env::var("OUT_DIR")?;
    let mut code = String::new();
    // Nothing is measured in a debug build, and clippy would spend minutes on the largest enum.
    let many = if env::var("PROFILE")? == "release" { 5000 } else { 50 };
    let out_of = |name: &str| Path::new(&out).join(name);
    for (name, errors, locales) in [
        ("Shop", many / 10, 10),
        ("Small", 50, 2),
        ("ManyErrors", many, 2),
        ("ManyLocales", 50, 86),
    ] {
        let folder = out_of(name);
        fs::create_dir_all(&folder)?;
        for language in LANGUAGES.split_whitespace().take(locales) {
            let message = |n: usize| {
                format!(
                    "e{n:04} = {name:_<11} {language} {n:04}: no filter {{ $filter }}\n    .title = Title {language} {n:04}\n"
                )
            };
            fs::write(
                folder.join(format!("{language}.ftl")),
                (0..errors).map(message).collect::<String>(),
            )?;
        }
        let variants: String =
            (0..errors).map(|n| format!("E{n:04} {{ filter: &'static str }},")).collect();
        let values: String =
            (0..errors).map(|n| format!("{name}::E{n:04} {{ filter: \"colour\" }},")).collect();
        writeln!(
            code,
            "#[derive(Debug, ApiError)] #[api_error(status = 400, locales = {folder:?})] enum {name} {{ {variants} }}"
        )?;
        writeln!(code, "static {}: [{name}; {errors}] = [{values}];", name.to_uppercase())?;
        if name == "Shop" {
            fs::write(out_of("shop.rs"), std::mem::take(&mut code))?;
        }
    }
    for (name, count) in [("few", 10), ("many", many / 5)] {
        let derive = "#[derive(Debug, thiserror::Error, error_runtime::ApiError)]";
        let attributes = "#[error(\"taken\")] #[api_error(status = 409, untranslated)]";
        let types: String =
            (0..count).map(|n| format!("{derive} {attributes} struct E{n};\n")).collect();
        fs::write(out_of(&format!("{name}_types.rs")), types)?;
    }
    Ok(fs::write(out_of("large.rs"), code)?)
}
