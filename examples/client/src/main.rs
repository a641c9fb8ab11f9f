//! A client matches on the server's own enum, whatever the format: `cargo run -p example-client`.
//! `docs/guides/clients.md` explains it.

mod client;
mod errors;
mod server;

use axum::BoxError;
use error_runtime::ErrorRecord;
use error_runtime::format::{Compact, Envelope, JsonApi, Problem};

use crate::client::Shop;
use crate::errors::CartError;

fn advice(record: &ErrorRecord) -> String {
    match (record.decode::<CartError>(), record.retry_after()) {
        (Some(CartError::OutOfStock { item, left }), _) => {
            format!("take the last {left} of {item}")
        }
        (Some(CartError::Stocktaking { .. }), Some(wait)) => {
            format!("come back in {} minutes", wait.as_secs() / 60)
        }
        // A code that this client does not know still has a status and a text.
        _ => format!("{record}: {}", record.detail()),
    }
}

/// What becomes of each item on the list.
async fn go_shopping(address: String) -> Result<Vec<String>, BoxError> {
    let shop = Shop::new(address)?;
    let mut outcomes = Vec::new();
    for item in ["coffee", "tea", "sugar", "cocoa", "chicory"] {
        outcomes.push(shop.add(item).await?.unwrap_or_else(|record| advice(&record)));
    }
    Ok(outcomes)
}

async fn a_server_for_each_format() -> Result<[(&'static str, String); 5], BoxError> {
    Ok([
        ("RFC 9457", server::start(Problem::new()).await?),
        ("JSON:API", server::start(JsonApi::new()).await?),
        ("Simple envelope", server::start(Envelope::simple()).await?),
        ("Detailed envelope", server::start(Envelope::detailed()).await?),
        ("Compact", server::start(Compact::new()).await?),
    ])
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    for (format, address) in a_server_for_each_format().await? {
        println!("{format}: {:#?}", go_shopping(address).await?);
    }
    Ok(())
}

#[tokio::test]
async fn the_client_does_the_same_in_every_format() {
    for (format, address) in a_server_for_each_format().await.unwrap() {
        let expected = [
            "added coffee",
            "take the last 2 of tea",
            "come back in 60 minutes",
            "take the last 1 of cocoa",
            "410 discontinued: We no longer sell chicory",
        ];
        assert_eq!(go_shopping(address).await.unwrap(), expected, "{format}");
    }
}
