//! What the database's errors mean to a client.

use error_runtime::{CommonError, Renderer, Report, SetupError, Violation};

pub fn renderer() -> Result<Renderer, SetupError> {
    Renderer::builder().languages(["en", "de"]).rule(map_sqlx).build()
}

pub fn map_sqlx(error: &sqlx::Error) -> Option<Report> {
    match error {
        sqlx::Error::RowNotFound => Some(CommonError::NotFound.into()),
        sqlx::Error::Database(error) if error.is_unique_violation() => {
            let field = match error.constraint()? {
                "users_name_key" => "name",
                "users_email_key" => "email",
                _ => return None,
            };
            Some(Report::validation([Violation::new("taken").field(field)]))
        }
        _ => None,
    }
}
