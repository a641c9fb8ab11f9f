//! The shop and its errors. Nothing here is written for one protocol.

use std::io;

use error_runtime::{ApiError, Report, Violation};

use crate::proto::{Line, Order, Receipt};

const ITEMS: [&str; 2] = ["tea", "cocoa"];
const CENTS_EACH: u32 = 450;
const IN_STOCK: u32 = 2;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(decode)]
pub enum OrderError {
    #[error("{item} is out of stock")]
    #[api_error(status = 409, grpc = FAILED_PRECONDITION)]
    OutOfStock { item: String, left: u32 },
    #[error("unknown coupon")]
    #[api_error(status = 404)]
    UnknownCoupon { coupon: String },
    #[error("cannot read the stock")]
    #[api_error(internal)]
    Stock(#[from] io::Error),
}

pub fn place(order: Order) -> Result<Receipt, Report> {
    validate(&order)?;
    if let Some(coupon) = order.coupon {
        return Err(OrderError::UnknownCoupon { coupon }.into());
    }
    let mut cents = 0;
    for line in order.lines {
        cents += price(line)?;
    }
    Ok(Receipt { cents })
}

fn validate(order: &Order) -> Result<(), Report> {
    let mut violations = Vec::new();
    for (index, line) in order.lines.iter().enumerate() {
        let broken = |rule| Violation::new(rule).field("lines").index(index);
        if !ITEMS.contains(&line.item.as_str()) {
            violations.push(broken("sold").field("item").param("item", &line.item));
        }
        if line.quantity == 0 {
            violations.push(broken("range").field("quantity").param("min", 1));
        }
    }
    if violations.is_empty() { Ok(()) } else { Err(Report::validation(violations)) }
}

fn price(line: Line) -> Result<u32, OrderError> {
    let left = stock_of(&line.item)?;
    if line.quantity > left {
        return Err(OrderError::OutOfStock { item: line.item, left });
    }
    Ok(line.quantity * CENTS_EACH)
}

/// The database that counts cocoa is always down, and its name is no business of a client's.
fn stock_of(item: &str) -> io::Result<u32> {
    match item {
        "cocoa" => Err(io::Error::other("stock-db-7 refused the connection")),
        _ => Ok(IN_STOCK),
    }
}
