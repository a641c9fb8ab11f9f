//! The shop over GraphQL. The web layer around its route supplies the language and the id.

use async_graphql::{EmptySubscription, Object, Request, Response, Result, Schema};
use axum::extract::State;
use error_runtime::Renderer;
use error_runtime::async_graphql_7::ErrorExtension;
use error_runtime::web::Json;

use crate::proto::{Order, Receipt};
use crate::shop;

pub struct Query;

#[Object]
impl Query {
    async fn is_open(&self) -> bool {
        true
    }
}

pub struct Mutation;

#[Object]
impl Mutation {
    async fn place_order(&self, order: Order) -> Result<Receipt> {
        Ok(shop::place(order)?)
    }
}

type ShopSchema = Schema<Query, Mutation, EmptySubscription>;

pub fn schema(renderer: Renderer) -> ShopSchema {
    Schema::build(Query, Mutation, EmptySubscription)
        .extension(ErrorExtension::new(renderer))
        .finish()
}

pub async fn execute(
    State(schema): State<ShopSchema>,
    Json(request): Json<Request>,
) -> Json<Response> {
    Json(schema.execute(request).await)
}
