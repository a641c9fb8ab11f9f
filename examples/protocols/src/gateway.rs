//! A REST route that calls the shop over gRPC, and passes its failure on in the caller's language.

use axum::extract::State;
use axum::http::HeaderMap;
use error_runtime::web::{self, Json};
use error_runtime::{ErrorRecord, OrInternal, Report};
use tonic::metadata::MetadataMap;
use tonic::transport::Channel;
use tonic::{Extensions, Request, Status};

use crate::proto::shop_client::ShopClient;
use crate::proto::{Order, Receipt};
use crate::shop::OrderError;

pub async fn place_order(
    State(mut shop): State<ShopClient<Channel>>,
    headers: HeaderMap,
    Json(order): Json<Order>,
) -> Result<Json<Receipt>, Report> {
    let request = Request::from_parts(metadata(&headers)?, Extensions::new(), order);
    let receipt = shop.place_order(request).await.map_err(pass_on)?;
    Ok(Json(receipt.into_inner()))
}

/// The shop answers in the caller's language, and logs under the same id.
fn metadata(headers: &HeaderMap) -> Result<MetadataMap, Report> {
    let mut passed = HeaderMap::new();
    for languages in headers.get_all("accept-language") {
        passed.append("accept-language", languages.clone());
    }
    if let Some(id) = web::request_id() {
        passed.insert("x-request-id", id.parse().or_internal()?);
    }
    Ok(MetadataMap::from_headers(passed))
}

/// A variant that the gateway knows is translated here. Any other failure keeps the shop's words.
fn pass_on(status: Status) -> Report {
    let record = ErrorRecord::from(status);
    match record.decode_report::<OrderError>() {
        Some(report) => report,
        None => record.into_report(),
    }
}
