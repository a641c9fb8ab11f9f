//! Errors with every kind of parameter, and seeded values of them.

use error_runtime::{ApiError, CommonError, Report, Violation};
use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated, response(utoipa_6))]
pub enum SeatError {
    /// Someone else booked it first.
    #[api_error(pointer = "/seat", meta(kind = "user", weight = 2), retryable)]
    Taken {
        #[api_error(param)]
        seat: u32,
        #[api_error(param)]
        holder: Option<String>,
    },
    #[api_error(code = 104)]
    SoldOut {
        #[api_error(param)]
        rows: Vec<Option<u8>>,
        #[api_error(param)]
        blocks: Option<Vec<Vec<bool>>>,
        #[api_error(param)]
        price: f64,
    },
    #[api_error(meta(truncated = 1, params = "own"))]
    CardRefused {
        #[api_error(param, sensitive)]
        card: String,
        #[api_error(param)]
        answer: Value,
    },
    /// The show has ended.
    #[deprecated(note = "see `taken`")]
    ShowOver,
    #[api_error(status = 429, link = "https://docs.example/{code}")]
    Throttled {
        #[api_error(header = "retry-after")]
        seconds: u32,
    },
    #[api_error(internal)]
    Disk(std::io::Error),
}

/// One code, with three shapes.
#[derive(Debug, ApiError)]
#[api_error(untranslated, response(utoipa_6))]
pub enum LateError {
    #[api_error(like = Codes::Late)]
    ByMinutes {
        #[api_error(param)]
        minutes: u32,
    },
    #[api_error(like = Codes::Late)]
    ByDay {
        #[api_error(param)]
        day: String,
    },
    #[api_error(like = Codes::Late, status = 410)]
    ForGood,
}

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated, response(utoipa_6))]
pub enum Codes {
    Late,
}

#[allow(deprecated)]
pub fn seat_error(random: &mut Rng) -> SeatError {
    let text = "é\"\n".repeat(random.usize(..40));
    let answers = [json!(null), json!(3), json!(true), json!("no"), json!([1]), json!({ "a": 1 })];
    match random.u8(..6) {
        0 => SeatError::Taken { seat: random.u32(..), holder: random.bool().then_some(text) },
        1 => SeatError::SoldOut {
            rows: (0..random.u8(..60)).map(|row| random.bool().then_some(row)).collect(),
            blocks: random.bool().then(|| vec![vec![true]; random.usize(..3)]),
            price: random.f64() * 1e6,
        },
        2 => SeatError::CardRefused { card: text, answer: random.choice(answers).unwrap() },
        3 => SeatError::ShowOver,
        4 => SeatError::Throttled { seconds: random.u32(..) },
        _ => SeatError::Disk(std::io::Error::other(text)),
    }
}

pub fn invalid(random: &mut Rng) -> Report {
    let mut violations = Vec::new();
    for number in 0..random.usize(1..5) {
        let violation = Violation::new("range").param("min", number).rejected_value(number);
        violations.push(match random.u8(..3) {
            0 => violation.field("seats").index(number),
            1 => violation.parameter("row"),
            _ => violation.header("x-row"),
        });
    }
    Report::validation(violations)
}

/// Any report: one error, violations, or a batch of those.
pub fn report(random: &mut Rng, depth: usize) -> Report {
    match random.u8(..6) {
        0 => invalid(random),
        1 => CommonError::NotFound.with_code(random.i32(..)).with_meta("params", [1]),
        2 => Report::from(seat_error(random)).with_status(418).with_parameter("row"),
        3 | 4 if depth > 0 => Report::batch(reports(random, depth - 1)),
        _ => seat_error(random).into(),
    }
}

pub fn reports(random: &mut Rng, depth: usize) -> Vec<Report> {
    (0..random.usize(1..5)).map(|_| report(random, depth)).collect()
}
