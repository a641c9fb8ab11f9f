//! The routes, their state, and the one layer that covers their failures.

use std::net::Ipv4Addr;
use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::routing::{get, post};
use error_runtime::axum_0_8::{ErrorLayer, Json};
use error_runtime::{Renderer, SetupError};
use tokio::net::TcpListener;

use crate::database::Database;
use crate::rate_limit::RateLimit;
use crate::warehouse::Warehouse;
use crate::{books, document, fake_warehouse, orders, stock};

pub struct Shop {
    pub database: Database,
    pub warehouse: Warehouse,
    pub rate_limit: RateLimit,
    pub renderer: Renderer,
}

pub fn renderer() -> Result<Renderer, SetupError> {
    Renderer::builder()
        .languages(["en", "de", "es", "fr"])
        .params(true)
        .rule(orders::repeated_order)
        .build()
}

pub async fn serve(listener: TcpListener, warehouse_port: Option<u16>) -> anyhow::Result<()> {
    let warehouse_port = match warehouse_port {
        Some(port) => port,
        None => {
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
            let port = listener.local_addr()?.port();
            tokio::spawn(fake_warehouse::serve(listener));
            port
        }
    };
    let renderer = renderer()?;
    let api = document::openapi(&renderer)?;
    let catalog = document::catalog()?.with_endpoints(&api)?;
    let shop = Shop {
        database: Database::open()?,
        warehouse: Warehouse::new(warehouse_port)?,
        rate_limit: RateLimit::default(),
        renderer: renderer.clone(),
    };
    let app = Router::new()
        .route("/books/{id}", get(books::show_book))
        .route("/books/{id}/stock", get(stock::show_stock))
        .route("/stock", get(stock::list_stock))
        .route("/orders", post(orders::place_order))
        .route("/orders/{id}", get(orders::show_order))
        .route("/openapi.json", get(async move || Json(api)))
        .layer(DefaultBodyLimit::max(16 << 10))
        .layer(ErrorLayer::new(renderer).reference(&catalog))
        .with_state(Arc::new(shop));
    Ok(axum::serve(listener, app).await?)
}
