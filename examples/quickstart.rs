//! Renders two errors in three languages: `cargo run --example quickstart`.

use error_runtime::{ApiError, Context, Renderer, SetupError};

#[derive(Debug, ApiError)]
enum SearchError {
    #[api_error(status = 400, code = 104, title = "Filter not allowed")]
    FilterNotAllowed { filter: String },
    #[api_error(status = 429)]
    RateLimited {
        #[api_error(header = "retry-after")]
        seconds: u32,
    },
}

fn main() -> Result<(), SetupError> {
    let renderer = Renderer::builder().build()?;
    let errors = [
        SearchError::FilterNotAllowed { filter: "bad_filter".to_owned() },
        SearchError::RateLimited { seconds: 30 },
    ];
    for accept_language in ["en", "de-CH, en;q=0.5", "fr"] {
        println!("> Accept-Language: {accept_language}\n");
        let context = Context::new().accept_language(accept_language).path("/search?q=x");
        for error in &errors {
            let response = error.render(&renderer, &context);
            println!("{}", response.status());
            for (name, value) in response.headers() {
                println!("{name}: {}", String::from_utf8_lossy(value.as_bytes()));
            }
            println!("{}\n", String::from_utf8_lossy(response.body()));
        }
    }
    Ok(())
}
