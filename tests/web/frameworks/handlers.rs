//! The errors and handlers that both applications use.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::time::Duration;

use error_runtime::upstream::Service;
use error_runtime::web::{self, Json, Path, Query, Valid};
use error_runtime::{ApiError, CommonError, Report, Upstream, reqwest_0_13};
use serde::{Deserialize, Serialize};
use validator::Validate;

use crate::fake_upstream;

pub const MARKER: &str = "marker-7c1e";
pub const BODY_LIMIT: usize = 4096;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(locales = "web/locales", response(axum_0_8, actix_web_4))]
pub enum SeatError {
    #[error("seat {number} is taken")]
    #[api_error(status = 409)]
    SeatTaken { number: u32 },
    #[error("db: {0}")]
    #[api_error(internal)]
    Database(String),
    #[error("db: {0}")]
    #[api_error(status = 409, untranslated)]
    Duplicate(String),
}

#[derive(Debug, ApiError)]
#[api_error(status = 404, untranslated, response(axum_0_8, actix_web_4))]
pub enum Lookup<'a, Id: Debug + Display, const N: usize>
where
    Id: Clone,
{
    #[api_error(detail = "No { $kind } { $id }")]
    Missing { kind: &'a str, id: Id },
}

#[derive(Deserialize, Serialize, Validate)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Order {
    #[validate(length(min = 4))]
    pin: String,
    #[validate(nested)]
    #[serde(default)]
    line_items: Vec<LineItem>,
    #[serde(default)]
    notes: BTreeMap<String, u8>,
    delivery: Option<Delivery>,
}

#[derive(Deserialize, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
struct LineItem {
    #[validate(range(min = 1))]
    unit_price: u32,
}

#[derive(Deserialize, Serialize)]
enum Delivery {
    Post,
}

#[derive(Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
pub struct Page {
    #[validate(range(max = 50))]
    pub page_size: u32,
}

#[derive(Deserialize)]
pub struct Place {
    row: u8,
    seat: u8,
}

pub async fn seat(Path(number): Path<u32>) -> Result<String, SeatError> {
    if number == 1 { Ok("free".to_owned()) } else { Err(SeatError::SeatTaken { number }) }
}

pub async fn slow_seat(Path(number): Path<u32>) -> Result<String, Report> {
    for _ in 0..3 {
        tokio::time::sleep(Duration::from_millis(u64::from(number % 7))).await;
    }
    Ok(seat(Path(number)).await?)
}

pub async fn place_by_name(Path(place): Path<Place>) -> String {
    format!("{}-{}", place.row, place.seat)
}

pub async fn place_by_position(Path((row, seat)): Path<(u8, u8)>) -> String {
    format!("{row}-{seat}")
}

pub async fn order(order: Json<Order>) -> Json<Order> {
    order
}

pub async fn valid_order(Valid(order): Valid<Json<Order>>) -> Json<Order> {
    order
}

pub async fn page(Query(page): Query<Page>) -> String {
    page.page_size.to_string()
}

pub async fn valid_page(Valid(query): Valid<Query<Page>>) -> String {
    page(query).await
}

/// JSON has no keys that are lists.
pub async fn unserializable() -> Json<BTreeMap<[u8; 1], u8>> {
    Json(BTreeMap::from([([1], 1)]))
}

pub async fn database(Path(status): Path<u16>) -> SeatError {
    let table = "secret_table".to_owned();
    if status == 500 { SeatError::Database(table) } else { SeatError::Duplicate(table) }
}

pub async fn lookup() -> Result<String, Lookup<'static, u64, 2>> {
    Err(Lookup::Missing { kind: "row", id: 9 })
}

pub async fn panics() -> String {
    tokio::task::yield_now().await;
    panic!("{MARKER}")
}

pub async fn partial() -> Report {
    Report::partial(["first"], [SeatError::SeatTaken { number: 2 }])
}

pub async fn logged_early() -> Report {
    let report = Report::from(CommonError::Conflict);
    report.log(&super::server::renderer(), &web::context());
    report
}

/// Fails with the id that the handler saw.
pub async fn own_id() -> Report {
    CommonError::Conflict.with_meta("seen", web::request_id())
}

pub async fn spawned() -> String {
    let context = web::context();
    let job = tokio::spawn(async move {
        SeatError::SeatTaken { number: 5 }.render(&super::server::renderer(), &context)
    });
    crate::support::text(&job.await.unwrap())
}

pub async fn upstream(Path((port, millis)): Path<(u16, u64)>) -> Result<Json<u32>, Upstream> {
    let request = fake_upstream::client().build().unwrap().get(fake_upstream::url(port));
    let outcome = request.timeout(Duration::from_millis(millis)).send().await;
    reqwest_0_13::decode(&Service::new("stock"), outcome).await.map(Json)
}

/// What a sign-in middleware does with the header that stands for a user's record.
pub fn sign_in(saved_language: Option<&[u8]>) {
    if let Some(tag) = saved_language {
        web::set_locale(String::from_utf8_lossy(tag));
    }
}
