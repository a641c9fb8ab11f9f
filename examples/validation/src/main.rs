//! Reports everything that is wrong with an input at once: `cargo run -p example-validation`.

use error_runtime::validator_0_21::validate;
use error_runtime::{Context, Renderer, Report, Violation, wording};
use serde::Deserialize;
use validator::Validate;

#[derive(Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Order {
    #[validate(email)]
    contact_email: String,
    #[validate(nested)]
    line_items: Vec<LineItem>,
}

#[derive(Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct LineItem {
    #[validate(range(min = 1))]
    unit_price: i32,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let renderer = Renderer::builder()
        .languages(["en", "de", "fr"])
        // This crate derives no error, so nothing has registered its locales.
        .wording(wording!())
        .params(true)
        .build()?;
    let order: Order = serde_json::from_str(
        r#"{"contactEmail":"nobody","lineItems":[{"unitPrice":5},{"unitPrice":0}]}"#,
    )?;
    let by_hand = Report::validation([
        Violation::new("isbn").field("book"),
        Violation::new("range").parameter("page").param("min", 1).param("max", 50),
        Violation::new("required").header("If-Match"),
    ]);
    for report in validate(&order).err().into_iter().chain([by_hand]) {
        for language in ["en", "de"] {
            let response = report.render(&renderer, &Context::new().accept_language(language));
            println!("{}\n", String::from_utf8_lossy(response.body()));
        }
    }
    Ok(())
}
