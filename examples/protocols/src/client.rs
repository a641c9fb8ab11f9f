//! Orders more tea than there is, in German, by each of the four ways.

use axum::BoxError;
use error_runtime::ErrorRecord;
use serde_json::{Value, json};
use tonic::Request;

use crate::proto::Order;
use crate::proto::shop_client::ShopClient;
use crate::{Addresses, connect};

const MUTATION: &str = "mutation($order: Order!) { placeOrder(order: $order) { cents } }";

async fn post(server: &Addresses, path: &str, body: &Value) -> reqwest::Result<reqwest::Response> {
    let client = reqwest::Client::builder().no_proxy().build()?;
    let request = client.post(format!("http://{}{path}", server.http));
    request.header("accept-language", "de").json(body).send().await
}

async fn by_rest(server: &Addresses, path: &str, order: &Value) -> Result<String, BoxError> {
    let response = post(server, path, order).await?;
    let (status, headers) = (response.status(), response.headers().clone());
    let record = ErrorRecord::from_response(status, &headers, response.bytes().await?);
    Ok(format!("{record}: {}", record.detail()))
}

async fn by_grpc(server: &Addresses, order: &Value) -> Result<String, BoxError> {
    let mut request = Request::new(serde_json::from_value::<Order>(order.clone())?);
    request.metadata_mut().insert("accept-language", "de".parse()?);
    let answer = ShopClient::new(connect(server.grpc)?).place_order(request).await;
    let status = answer.err().ok_or("the order went through")?;
    let record = ErrorRecord::from(&status);
    Ok(format!("{:?} {}: {}", status.code(), record.code(), record.detail()))
}

async fn by_graphql(server: &Addresses, order: &Value) -> Result<String, BoxError> {
    let body = json!({ "query": MUTATION, "variables": { "order": order } });
    let response: Value = post(server, "/graphql", &body).await?.json().await?;
    let error = &response["errors"][0];
    let code = error["extensions"]["code"].as_str().ok_or("no code")?;
    let message = error["message"].as_str().ok_or("no message")?;
    Ok(format!("{code}: {message}"))
}

pub async fn order_too_much(server: &Addresses) -> Result<[String; 4], BoxError> {
    let order = json!({ "lines": [{ "item": "tea", "quantity": 5 }] });
    Ok([
        format!("REST: {}", by_rest(server, "/orders", &order).await?),
        format!("gRPC: {}", by_grpc(server, &order).await?),
        format!("GraphQL: {}", by_graphql(server, &order).await?),
        format!("Gateway: {}", by_rest(server, "/gateway/orders", &order).await?),
    ])
}
