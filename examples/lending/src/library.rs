//! The handlers. The library's data is fixed: each card, branch and book stands for one case.

use std::time::{Duration, SystemTime};
use std::{fs, io};

use axum::extract::Multipart;
use error_runtime::garde_0_23::Valid;
use error_runtime::web::{Form, Header, Path};
use headers::Authorization;
use headers::authorization::Bearer;
use snafu::{OptionExt, ResultExt, ensure};

use crate::error::*;

const MAX_COVER_BYTES: usize = 1000;

#[derive(Debug, serde::Deserialize, garde::Validate)]
#[garde(allow_unvalidated)]
pub struct Loan {
    book: u32,
    #[garde(range(min = 1))]
    days: u32,
    branch: Option<String>,
}

type Card = Header<Authorization<Bearer>>;

pub async fn borrow(card: Card, Valid(Form(loan)): Valid<Form<Loan>>) -> Result<String, Error> {
    check_member(card.token())?;
    let branch = loan.branch.as_deref().unwrap_or("central");
    ensure!(branch != "harbour", BranchClosedDownSnafu { branch });
    ensure!(branch != "north", StocktakingSnafu);
    ensure!(branch == "central", NoSuchBranchSnafu { branch });
    ensure!(loan.days <= 28, LoanTooLongSnafu { max_days: 28_u32 });
    check_book(loan.book)?;
    Ok(format!("Book {} is yours for {} days", loan.book, loan.days))
}

pub async fn set_cover(
    card: Card,
    Path(book): Path<u32>,
    mut parts: Multipart,
) -> Result<(), Error> {
    ensure!(card.token() == "staff", NotStaffSnafu);
    let part = parts.next_field().await.context(UploadSnafu)?.context(NoCoverSnafu)?;
    let name = part.name().unwrap_or_default();
    ensure!(name == "cover", UnknownPartSnafu { name });
    let image = part.bytes().await.context(UploadSnafu)?;
    ensure!(image.len() <= MAX_COVER_BYTES, CoverTooLargeSnafu { max_bytes: MAX_COVER_BYTES });
    ensure!(image.starts_with(b"\x89PNG"), NotPngSnafu);
    // Only the first book's folder has room.
    let mut folder = vec![0; if book == 1 { MAX_COVER_BYTES } else { 0 }];
    io::Write::write_all(&mut folder.as_mut_slice(), &image).context(WriteCoverSnafu)
}

fn check_member(card: &str) -> Result<(), Error> {
    let member: u32 = card
        .strip_prefix('m')
        .and_then(|digits| digits.parse().ok())
        .context(UnknownCardSnafu { card })?;
    ensure!(member != 2, ExpiredCardSnafu { member });
    ensure!(member != 3, StolenCardSnafu { member });
    ensure!(member != 4, BannedSnafu { member });
    ensure!(member != 5, TooManyLoansSnafu { limit: 10_u32 });
    ensure!(member != 6, FineOwedSnafu { overdue: 2_u32, invoice: "F-17" });
    ensure!(member != 7, TooYoungSnafu { age: 12_u8 });
    ensure!(member != 8, TooFastSnafu { wait: Duration::from_secs(30) });
    Ok(())
}

fn check_book(book: u32) -> Result<(), Error> {
    ensure!((1..=11).contains(&book), NoSuchBookSnafu { book });
    ensure!(book != 2, OnLoanSnafu { book, days: 3_u32 });
    ensure!(book != 3, ReservedSnafu { book, queue: 4_u32 });
    ensure!(book != 4, ReferenceOnlySnafu { book });
    ensure!(book != 5, WithdrawnSnafu { book });
    ensure!(book != 6, InTransitSnafu { book });
    ensure!(book != 7, TwoCopiesWithOneIdSnafu { book });
    if book == 8 {
        fs::read("shelves/4.json").context(ReadShelfSnafu { shelf: 4_u32 })?;
    }
    let record = if book == 9 {
        "{"
    } else if book == 10 {
        "\"4b\""
    } else {
        "\"4\""
    };
    serde_json::from_str::<String>(record)
        .context(BadRecordSnafu)?
        .parse::<u32>()
        .context(BadShelfMarkSnafu)?;
    if book == 11 {
        (SystemTime::now() + Duration::from_secs(60)).elapsed().context(ClockWentBackSnafu)?;
    }
    Ok(())
}
