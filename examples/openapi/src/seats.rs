//! The handlers. `#[utoipa::path]` and `ToSchema` are for utoipa, and `JsonSchema` is for aide.

use error_runtime::axum_0_8::{Json, Path, Query, Valid};
use error_runtime::openapi::Partial;
use error_runtime::{ApiError, Report};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use validator::Validate;

const LAST_SEAT: u16 = 20;

#[derive(Debug, ApiError)]
#[api_error(untranslated, response(axum_0_8, utoipa_5, aide_0_15))]
pub enum SeatError {
    /// The hall has no seat with this number.
    #[api_error(status = 404, detail = "There is no seat { $number }")]
    NoSuchSeat { number: u16 },
}

#[derive(Debug, ApiError)]
#[api_error(untranslated, response(axum_0_8, utoipa_5, aide_0_15))]
pub enum BookingError {
    #[api_error(transparent)]
    Seat(SeatError),
    /// Someone else booked it first.
    #[api_error(status = 409, detail = "Seat { $number } is taken")]
    SeatTaken { number: u16 },
}

#[derive(Serialize, ToSchema, JsonSchema)]
pub struct Seat {
    number: u16,
    free: bool,
}

#[derive(Deserialize, Validate, ToSchema, JsonSchema)]
pub struct Booking {
    seat: u16,
    #[validate(length(min = 1))]
    name: String,
}

#[derive(Deserialize, Validate, IntoParams, JsonSchema)]
#[into_params(parameter_in = Query)]
pub struct Page {
    /// How many seats to list.
    #[validate(range(max = 10))]
    limit: u16,
}

fn find(number: u16) -> Result<Seat, SeatError> {
    if number > LAST_SEAT {
        return Err(SeatError::NoSuchSeat { number });
    }
    Ok(Seat { number, free: number % 2 == 1 })
}

#[utoipa::path(get, path = "/seats/{number}", params(("number" = u16, Path)))]
pub async fn show_seat(Path(number): Path<u16>) -> Result<Json<Seat>, SeatError> {
    find(number).map(Json)
}

#[utoipa::path(get, path = "/seats", params(Page), responses(Valid<Query<Page>>))]
pub async fn list_seats(Valid(Query(page)): Valid<Query<Page>>) -> Json<Vec<Seat>> {
    Json((1..=page.limit).flat_map(find).collect())
}

#[utoipa::path(post, path = "/bookings", request_body = Booking)]
pub async fn book(Valid(Json(booking)): Valid<Json<Booking>>) -> Result<Json<Seat>, BookingError> {
    let seat = find(booking.seat).map_err(BookingError::Seat)?;
    if !seat.free {
        return Err(BookingError::SeatTaken { number: seat.number });
    }
    Ok(Json(Seat { free: false, ..seat }))
}

#[utoipa::path(post, path = "/lookups", request_body = Vec<u16>, responses(Partial))]
pub async fn look_up(Json(numbers): Json<Vec<u16>>) -> Report {
    let (mut seats, mut errors) = (Vec::new(), Vec::new());
    for number in numbers {
        match find(number) {
            Ok(seat) => seats.push(seat),
            Err(error) => errors.push(error),
        }
    }
    Report::partial(seats, errors)
}
