//! One enum over REST, gRPC and GraphQL, and through a REST gateway to gRPC.
//!
//! `cargo run -p example-protocols` prints what a client gets from each. With the argument `serve` it
//! keeps listening, and logs to standard error. `scripts/check-protocols` calls it from Python.

mod client;
mod gateway;
mod graphql;
mod grpc;
mod rest;
mod shop;

mod proto {
    tonic::include_proto!("shop");
}

use std::net::SocketAddr;

use axum::extract::DefaultBodyLimit;
use axum::routing::post;
use axum::{BoxError, Router};
use error_runtime::axum_0_8::ErrorLayer;
use error_runtime::format::Google;
use error_runtime::{Renderer, SetupError};
use tokio::net::TcpListener;
use tonic::transport::Channel;

use crate::proto::shop_client::ShopClient;

const DOMAIN: &str = "shop.example";
/// Room in JSON for the largest order that tonic takes.
const MAX_BODY_BYTES: usize = 10 << 20;

struct Addresses {
    http: SocketAddr,
    grpc: SocketAddr,
}

fn renderer() -> Result<Renderer, SetupError> {
    Renderer::builder()
        .format(Google::new(DOMAIN))
        .params(true)
        // This is far more than gRPC's trailers hold, so a status is cut to fit.
        .max_violations(1000)
        .max_value_bytes(4096)
        .build()
}

fn connect(address: SocketAddr) -> Result<Channel, BoxError> {
    Ok(Channel::from_shared(format!("http://{address}"))?.connect_lazy())
}

async fn start(renderer: Renderer) -> Result<Addresses, BoxError> {
    let http = TcpListener::bind("127.0.0.1:0").await?;
    let grpc = TcpListener::bind("127.0.0.1:0").await?;
    let addresses = Addresses { http: http.local_addr()?, grpc: grpc.local_addr()? };

    let schema = graphql::schema(renderer.clone());
    let shop = ShopClient::new(connect(addresses.grpc)?);
    let app = Router::new()
        .route("/orders", post(rest::place_order))
        .route("/graphql", post(graphql::execute).with_state(schema))
        .route("/gateway/orders", post(gateway::place_order).with_state(shop))
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(ErrorLayer::new(renderer.clone()));
    tokio::spawn(axum::serve(http, app).into_future());
    tokio::spawn(grpc::serve(grpc.into(), renderer));
    Ok(addresses)
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    let server = start(renderer()?).await?;
    match std::env::args().nth(1).as_deref() {
        None => println!("{}", client::order_too_much(&server).await?.join("\n")),
        Some("serve") => {
            tracing_subscriber::fmt()
                .json()
                .flatten_event(true)
                .with_writer(std::io::stderr)
                .init();
            println!("HTTP on {}\ngRPC on {}", server.http, server.grpc);
            tokio::signal::ctrl_c().await?;
        }
        Some(other) => return Err(format!("the only argument is `serve`, not `{other}`").into()),
    }
    Ok(())
}

#[tokio::test]
async fn each_protocol_has_the_same_code_and_text() {
    let server = start(renderer().unwrap()).await.unwrap();
    let expected = [
        "REST: 409 out_of_stock: Von tea sind nur noch 2 da",
        "gRPC: FailedPrecondition out_of_stock: Von tea sind nur noch 2 da",
        "GraphQL: out_of_stock: Von tea sind nur noch 2 da",
        "Gateway: 409 out_of_stock: Von tea sind nur noch 2 da",
    ];
    assert_eq!(client::order_too_much(&server).await.unwrap(), expected);
}
