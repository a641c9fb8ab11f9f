//! The library's errors. It is a snafu enum, in which no variant has changed its shape for us.

use std::time::Duration;

use axum::extract::multipart::MultipartError;
use error_runtime::{ApiError, CommonError};
use snafu::{Location, Snafu};

use crate::codes::Code;

#[derive(Debug, Snafu, ApiError)]
#[snafu(visibility(pub))]
#[api_error(internal, decode, response(axum_0_8))]
pub enum Error {
    // Each of these has a code and a message of its own.
    #[api_error(status = 404, code = 2001)]
    NoSuchBook {
        book: u32,
        #[snafu(implicit)]
        location: Location,
    },
    #[api_error(status = 409, code = 2002)]
    OnLoan {
        book: u32,
        days: u32,
    },
    #[api_error(status = 409, code = 2003)]
    Reserved {
        book: u32,
        #[api_error(meta)]
        queue: u32,
    },
    #[api_error(status = 409, code = 2004)]
    ReferenceOnly {
        book: u32,
    },
    #[api_error(status = 410, code = 2005)]
    Withdrawn {
        book: u32,
    },
    #[api_error(status = 422, code = 2006, pointer = "/days")]
    LoanTooLong {
        max_days: u32,
    },
    #[api_error(status = 403, code = 2007)]
    TooManyLoans {
        limit: u32,
    },
    #[api_error(status = 402, code = 2008)]
    FineOwed {
        overdue: u32,
        #[api_error(meta)]
        invoice: String,
    },
    #[api_error(status = 403, code = 2009)]
    TooYoung {
        age: u8,
    },
    #[api_error(status = 429, code = 2010)]
    TooFast {
        #[api_error(header = "retry-after")]
        wait: Duration,
    },
    #[api_error(status = 400, code = 2011)]
    NoCover,
    #[api_error(status = 400, code = 2012)]
    UnknownPart {
        name: String,
    },
    #[api_error(status = 415, code = 2013)]
    NotPng,
    #[api_error(status = 413, code = 2014)]
    CoverTooLarge {
        max_bytes: usize,
    },

    // These take their code, status and message from the table.
    #[api_error(like = Code::BadCard, untranslated, decode = false)]
    UnknownCard {
        #[api_error(sensitive)]
        card: String,
    },
    #[api_error(like = Code::BadCard, untranslated, decode = false)]
    ExpiredCard {
        #[api_error(log)]
        member: u32,
    },
    #[api_error(like = Code::BadCard, untranslated, decode = false)]
    StolenCard {
        #[api_error(log)]
        member: u32,
    },
    #[api_error(like = Code::NotAllowed, untranslated, decode = false)]
    Banned {
        #[api_error(log)]
        member: u32,
    },
    #[api_error(like = Code::NotAllowed, untranslated, decode = false)]
    NotStaff,
    #[api_error(like = Code::NoSuchThing, untranslated, decode = false)]
    NoSuchBranch {
        branch: String,
    },
    #[api_error(like = Code::NoSuchThing, untranslated, decode = false)]
    BranchClosedDown {
        branch: String,
    },
    #[api_error(like = Code::TooLate, untranslated, decode = false)]
    InTransit {
        book: u32,
    },
    #[api_error(like = Code::Busy, untranslated, decode = false)]
    Stocktaking,

    /// The built-in rule for multipart errors makes it a 400 or a 413.
    #[api_error(foreign, may_return(CommonError))]
    Upload {
        source: MultipartError,
    },

    // With no status, these are the generic 500.
    ReadShelf {
        source: std::io::Error,
        #[api_error(log)]
        shelf: u32,
        #[snafu(implicit)]
        location: Location,
    },
    WriteCover {
        source: std::io::Error,
    },
    BadRecord {
        source: serde_json::Error,
    },
    BadShelfMark {
        source: std::num::ParseIntError,
    },
    TwoCopiesWithOneId {
        #[api_error(log)]
        book: u32,
    },
    ClockWentBack {
        source: std::time::SystemTimeError,
    },
}
