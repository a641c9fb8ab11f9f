//! An SQLite database in memory, made afresh at each start.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rusqlite::Connection;

pub struct Database(Mutex<Connection>);

impl Database {
    pub fn open() -> rusqlite::Result<Self> {
        let connection = Connection::open_in_memory()?;
        connection.execute_batch(include_str!("schema.sql"))?;
        Ok(Self(Mutex::new(connection)))
    }

    /// No query here waits for a disk, so a handler runs it in place.
    pub fn lock(&self) -> MutexGuard<'_, Connection> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
