//! An application's errors, some of which misbehave.

use std::error::Error;
use std::fmt;

use error_runtime::{ApiError, CommonError, Report};

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(untranslated, response(axum_0_8, actix_web_4))]
pub enum ShopError {
    #[error("no book {0}")]
    #[api_error(status = 404, detail = "No book { $arg0 }")]
    NoSuchBook(usize),
    #[error("no filter {0}")]
    #[api_error(status = 400, detail = "No filter { $arg0 }")]
    NoFilter(String),
    #[error("moved")]
    #[api_error(status = 410)]
    Moved(#[api_error(header = "x-moved-to")] String),
    #[error(transparent)]
    #[api_error(transparent)]
    Passed(Report),
    #[error("in a shelf: {0}")]
    #[api_error(transparent)]
    InShelf(#[source] Report),
    #[error("after a retry: {0:?}")]
    #[api_error(status = 503)]
    Retried(#[source] Report),
    #[error("{0} books are missing")]
    #[api_error(with = missing_books)]
    Missing(usize),
    #[error("cannot be mapped")]
    #[api_error(with = fail_to_map)]
    Unmappable(u8),
    #[error("shows {0}")]
    #[api_error(status = 409, detail = "It is { $arg0 }")]
    Shows(Hazard),
    #[error("holds a cause")]
    #[api_error(status = 409)]
    Holds(#[source] Hazard),
}

fn missing_books(count: &usize) -> Report {
    Report::batch((0..*count).map(ShopError::NoSuchBook))
}

fn fail_to_map(_: &u8) -> Report {
    panic!("the mapping broke")
}

/// It has no `Display`, so the log has its `Debug`, which has that of the report.
#[derive(Debug, ApiError)]
#[api_error(status = 503, untranslated)]
pub struct GaveUp {
    #[allow(dead_code, reason = "the log reads it")]
    pub attempt: usize,
    pub previous: Report,
}

pub fn book(number: usize) -> Report {
    ShopError::NoSuchBook(number).into()
}

/// An error whose own code misbehaves, each time that it is called.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub enum Fault {
    EndlessDisplay,
    FailingDisplay,
    EndlessSource,
    PanickingDisplay,
    PanickingSource,
    PanickingDrop,
}

impl Fault {
    pub const WITHOUT_PANIC: [Self; 3] =
        [Self::EndlessDisplay, Self::FailingDisplay, Self::EndlessSource];
    pub const ALL: [Self; 6] = [
        Self::EndlessDisplay,
        Self::FailingDisplay,
        Self::EndlessSource,
        Self::PanickingDisplay,
        Self::PanickingSource,
        Self::PanickingDrop,
    ];

    pub const PLACES: usize = 5;

    /// A 409 that has the fault in one of the places where the library meets an application's code.
    pub fn in_place(self, place: usize) -> Report {
        match place {
            0 => ShopError::Shows(Hazard(self)).into(),
            1 => ShopError::Holds(Hazard(self)).into(),
            2 => CommonError::Conflict.with_cause(Hazard(self)).with_cause(Hazard(self)),
            3 => Report::batch([ShopError::Holds(Hazard(self)), ShopError::Holds(Hazard(self))]),
            // The application itself would drop this one.
            _ if self == Self::PanickingDrop => Report::internal(Hazard(self)).with_status(409),
            _ => CommonError::Conflict.with_log_field("hazard", Hazard(self)),
        }
    }
}

#[derive(Debug)]
pub struct Hazard(pub Fault);

impl fmt::Display for Hazard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a hazard")?;
        match self.0 {
            Fault::EndlessDisplay => loop {
                f.write_str(" that goes on, and on, and on, and on, and on, and on, and on")?;
            },
            Fault::FailingDisplay => Err(fmt::Error),
            Fault::PanickingDisplay => panic!("the Display broke"),
            _ => Ok(()),
        }
    }
}

impl Error for Hazard {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self.0 {
            Fault::EndlessSource => Some(self),
            Fault::PanickingSource => panic!("the source broke"),
            _ => None,
        }
    }
}

impl Drop for Hazard {
    fn drop(&mut self) {
        assert!(self.0 != Fault::PanickingDrop, "the Drop broke");
    }
}
