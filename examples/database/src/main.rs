//! Maps SQLite's errors once, for every handler: `cargo run -p example-database`.

use error_runtime::{CommonError, Context, OrInternal, Renderer, Report};
use rusqlite::{Connection, ffi};

fn map_sqlite(error: &rusqlite::Error) -> Option<Report> {
    match (error, error.sqlite_error().map(|error| error.extended_code.get())) {
        (rusqlite::Error::QueryReturnedNoRows, _) => Some(CommonError::NotFound.into()),
        (_, Some(ffi::SQLITE_CONSTRAINT_UNIQUE)) => Some(CommonError::Conflict.into()),
        _ => None,
    }
}

fn find(database: &Connection, name: &str) -> Result<usize, Report> {
    let id: u16 = database
        .query_row("select rowid from users where name = ?", [name], |row| row.get(0))
        .or_internal()?;
    Ok(id.into())
}

fn add(database: &Connection, table: &str, name: &str) -> Result<usize, Report> {
    database.execute(&format!("insert into {table} values (?)"), [name]).or_internal()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let renderer = Renderer::builder().rule(map_sqlite).build()?;
    let database = Connection::open_in_memory()?;
    database.execute_batch(
        "create table users (name text unique); insert into users values ('first')",
    )?;
    for outcome in [
        find(&database, "second"),
        add(&database, "users", "first"),
        add(&database, "absent", "first"),
    ] {
        if let Err(report) = outcome {
            println!(
                "{}",
                String::from_utf8_lossy(report.render(&renderer, &Context::new()).body())
            );
        }
    }
    Ok(())
}
