//! Keeps internal names out of the API: `cargo run -p example-public-names`.

use error_runtime::{Context, PublicNames, Renderer, Report, Violation, format};

const NAMES: &str = "
resources: { user: author }
fields: { article.name: title }
codes: { blank: cant_be_blank }
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let names: PublicNames = serde_saphyr::from_str(NAMES)?;
    let renderer =
        Renderer::builder().format(format::Compact::new()).public_names(names).build()?;
    let report = Report::validation([
        Violation::new("blank").resource("article").field("name"),
        Violation::new("taken").resource("user").field("email"),
    ]);
    println!("{}", String::from_utf8_lossy(report.render(&renderer, &Context::new()).body()));
    Ok(())
}
