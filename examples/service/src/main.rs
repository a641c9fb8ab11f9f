//! A bookshop's API: `cargo run -p example-service`. Its README walks through it.
//!
//! `PORT` picks the port. The warehouse runs in the same process, unless `WAREHOUSE_PORT` names one
//! that was started apart, with `cargo run -p example-service -- warehouse`.

mod app;
mod auth;
mod books;
mod database;
mod dispatch;
mod document;
mod fake_warehouse;
mod orders;
mod rate_limit;
mod stock;
#[cfg(test)]
mod tests;
mod warehouse;

use std::net::Ipv4Addr;
use std::{env, io};

use anyhow::Context;
use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    tracing_subscriber::fmt().with_writer(io::stderr).init();
    let port = port_from("PORT")?.unwrap_or(3000);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .await
        .with_context(|| format!("cannot listen on port {port}; set PORT to another"))?;
    println!("Listening on http://{}", listener.local_addr()?);
    match env::args().nth(1).as_deref() {
        None => app::serve(listener, port_from("WAREHOUSE_PORT")?).await,
        Some("warehouse") => Ok(fake_warehouse::serve(listener).await?),
        Some(other) => anyhow::bail!("`{other}` is no command; the only one is `warehouse`"),
    }
}

fn port_from(variable: &str) -> anyhow::Result<Option<u16>> {
    let port = env::var(variable).ok().map(|text| text.parse()).transpose();
    port.with_context(|| format!("{variable} is not a port"))
}
