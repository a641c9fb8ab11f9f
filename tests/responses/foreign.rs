//! Other libraries' errors, with a real SQLite database.

use std::error::Error;
use std::io;
use std::sync::Arc;

use anyhow::Context as _;
use error_runtime::{ApiError, CommonError, Context, OrInternal, Renderer, Report};
use rusqlite::Connection;

use crate::fixtures::{body, every_format, filter};
use crate::support::{Logs, text};

fn database() -> Connection {
    let connection = Connection::open_in_memory().unwrap();
    connection
        .execute_batch(
            "create table secret_users (name text unique); insert into secret_users values ('ada')",
        )
        .unwrap();
    connection
}

fn no_row() -> rusqlite::Error {
    database()
        .query_row("select 1 from secret_users where name = 'bob'", [], |_| Ok(()))
        .unwrap_err()
}

fn duplicate() -> rusqlite::Error {
    database().execute("insert into secret_users values ('ada')", []).unwrap_err()
}

fn map(error: &rusqlite::Error) -> Option<Report> {
    match (error, error.sqlite_error_code()) {
        (rusqlite::Error::QueryReturnedNoRows, _) => Some(CommonError::NotFound.into()),
        (_, Some(rusqlite::ErrorCode::ConstraintViolation)) => Some(CommonError::Conflict.into()),
        _ => None,
    }
}

fn status(report: Report) -> u16 {
    report
        .render(&Renderer::builder().rule(map).build().unwrap(), &Context::new())
        .status()
        .as_u16()
}

#[derive(Debug, thiserror::Error)]
#[error("while saving")]
struct Saving<E: Error + 'static>(#[source] E);

#[derive(Debug, ApiError, thiserror::Error)]
enum StoreError {
    #[error("db: {0}")]
    #[api_error(internal)]
    Broken(rusqlite::Error),
    #[error("db: {0}")]
    #[api_error(status = 409, untranslated)]
    Taken(rusqlite::Error),
    #[error("db: {0}")]
    #[api_error(with = map_or_500)]
    Mapped(#[from] rusqlite::Error),
}

fn map_or_500(error: &rusqlite::Error) -> Report {
    map(error).unwrap_or_else(|| CommonError::InternalServerError.into())
}

#[test]
fn a_rule_maps_by_type_and_the_rest_is_the_generic_500() {
    assert_eq!(status(Report::internal(no_row())), 404);
    assert_eq!(status(Err::<(), _>(duplicate()).or_internal().unwrap_err()), 409);
    assert_eq!(status(Report::internal(database().execute("nonsense", []).unwrap_err())), 500);
    assert_eq!(status(Report::internal("text")), 500);
    assert_eq!(Report::internal(no_row()).status(), 500);
}

#[test]
fn a_rule_matches_wherever_the_error_is() {
    let boxed = || -> Box<dyn Error + Send + Sync> { Box::new(no_row()) };
    let reports = [
        Report::internal(Saving(Saving(no_row()))),
        Report::internal(Saving(Box::new(no_row()))),
        Report::internal(Saving(Arc::new(no_row()))),
        boxed().into(),
        io::Error::other(no_row()).into(),
        anyhow::Error::new(no_row()).into(),
        anyhow::Error::from_boxed(boxed()).into(),
        anyhow::Error::from_boxed(boxed()).context("loading").into(),
        Err::<(), _>(no_row()).context("loading").context("serving").unwrap_err().into(),
        Err::<(), _>(anyhow::Error::new(no_row())).or_internal().unwrap_err(),
        anyhow::Error::new(Report::internal(no_row())).context("loading").into(),
    ];
    assert_eq!(reports.map(status), [404; 11]);
}

#[test]
fn a_report_survives_a_trip_through_anyhow() {
    let report: Report =
        anyhow::Error::new(filter("x").with_title("Kept")).context("searching").into();
    assert_eq!(body(report, &Renderer::default())["title"], "Kept");
}

#[test]
fn an_occurrence_wins_over_what_a_rule_gives() {
    assert_eq!(status(Report::internal(no_row()).with_status(410)), 410);
}

#[test]
fn mappings_that_lead_to_themselves_end() {
    let renderer = Renderer::builder()
        .rule(|_: &io::Error| Some(io::Error::other("again").into()))
        .build()
        .unwrap();
    assert_eq!(body(io::Error::other("first"), &renderer)["status"], 500);

    #[derive(Debug, ApiError)]
    #[api_error(with = again)]
    struct Loop(u8);
    fn again(_: &u8) -> Report {
        Loop(0).into()
    }
    assert_eq!(Loop(0).render(&renderer, &Context::new()).status(), 500);
}

#[test]
fn with_maps_a_variants_field() {
    assert_eq!(StoreError::from(no_row()).status(), 404);
    assert_eq!(StoreError::from(duplicate()).code(), "conflict");
    assert_eq!(status(StoreError::Broken(no_row()).into()), 500);
}

#[test]
fn a_tables_name_is_in_the_log_alone() {
    for renderer in every_format(Renderer::builder().params(true).rule(map)) {
        let reports = [
            StoreError::Broken(duplicate()).into(),
            StoreError::Taken(duplicate()).into(),
            StoreError::from(duplicate()).into(),
            Report::internal(duplicate()),
        ];
        for (report, status) in reports.iter().zip([500, 409, 409, 409]) {
            let logs = Logs::of(|| {
                let response = report.render(&renderer, &Context::new());
                assert_eq!(response.status(), status);
                assert!(!text(&response).contains("secret_users"));
            });
            assert!(logs.events()[0]["error"].as_str().unwrap().contains("secret_users"));
        }
    }
}

#[test]
fn batches_of_mappings_that_lead_to_themselves_end() {
    let rule = |_: &io::Error| Some(Report::batch([io::Error::other("again")]));
    assert_eq!(
        body(io::Error::other("first"), &Renderer::builder().rule(rule).build().unwrap())["status"],
        500
    );
}
