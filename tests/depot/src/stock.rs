//! Errors whose text is in this crate's locales.

use std::io;

use error_runtime::{ApiError, Report};

#[derive(Debug, ApiError)]
#[api_error(untranslated, link = "https://shop.example/errors#{code}", meta(kind = "user"))]
pub enum Codes {
    #[api_error(status = 404)]
    NoShelf,
    #[api_error(status = 400)]
    BadUpper,
    #[api_error(status = 400)]
    BadLower,
}

#[derive(Debug, thiserror::Error, ApiError)]
pub enum StockError {
    #[error("shelf {id} is gone")]
    #[api_error(like = Codes::NoShelf)]
    ShelfGone { id: u32 },
    #[error("{text} is no bound")]
    #[api_error(with = pick, may_return(Codes), display)]
    BadBound { upper: bool, text: String },
    #[error("in shelf {shelf}")]
    #[api_error(transparent)]
    InShelf { shelf: String, source: ItemError },
    #[error("database")]
    #[api_error(foreign)]
    Database(#[from] io::Error),
}

fn pick(upper: &bool, _text: &String) -> Report {
    if *upper { Codes::BadUpper.into() } else { Codes::BadLower.into() }
}

#[derive(Debug, thiserror::Error, ApiError)]
#[error("item {0} is broken")]
#[api_error(status = 410, code = "broken_item", display)]
pub struct ItemError(pub u32);

#[derive(Debug, ApiError)]
#[api_error(status = 503)]
pub struct Closed;

#[derive(Debug, ApiError)]
#[api_error(like = Closed)]
pub enum YardError {
    DockClosed {
        dock: u8,
    },
    GateClosed,
    #[api_error(with = closed, may_return(Closed), key = "bound-refused")]
    Refused {
        text: String,
    },
}

fn closed(_: &str) -> Report {
    Closed.into()
}
