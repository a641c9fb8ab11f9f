//! Maps sqlx's errors from a real PostgreSQL: `cargo run -p example-postgres -- postgres://…`.
//! It makes only a temporary table. Its README shows `rule.rs` and `users.rs`.

mod rule;
#[cfg(test)]
mod tests;
mod users;

use axum::body::{Body, to_bytes};
use axum::http::{Request, StatusCode};
use axum::routing::{get, post};
use axum::{BoxError, Router};
use error_runtime::Renderer;
use error_runtime::axum_0_8::ErrorLayer;
use sqlx::PgPool;
use sqlx::postgres::PgPoolOptions;
use tower::ServiceExt;

const SCHEMA: &str = "
    create temporary table users (
        id serial primary key,
        name text not null constraint users_name_key unique,
        email text not null constraint users_email_key unique check (email like '%@%')
    );
    insert into users (name, email) values ('ada', 'ada@example.com')";

async fn connect(url: &str) -> sqlx::Result<PgPool> {
    // A temporary table belongs to one connection.
    let pool = PgPoolOptions::new().max_connections(1).connect(url).await?;
    sqlx::raw_sql(SCHEMA).execute(&pool).await?;
    Ok(pool)
}

fn app(pool: PgPool, renderer: Renderer) -> Router {
    Router::new()
        .route("/users", post(users::add))
        .route("/users/{id}", get(users::name))
        .layer(ErrorLayer::new(renderer))
        .with_state(pool)
}

/// Sends a GET, or a POST of `json`, and gives the response's status and body.
async fn send(
    app: &Router,
    path: &str,
    json: Option<&str>,
) -> Result<(StatusCode, String), BoxError> {
    let request = match json {
        Some(_) => Request::post(path).header("content-type", "application/json"),
        None => Request::get(path),
    };
    let body = Body::from(json.unwrap_or_default().to_owned());
    let request = request.header("x-request-id", "7f3a").body(body)?;
    let (head, body) = app.clone().oneshot(request).await?.into_parts();
    Ok((head.status, String::from_utf8(to_bytes(body, usize::MAX).await?.into())?))
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    let Some(url) = std::env::args().nth(1) else {
        println!("Give a database's URL, or run scripts/check-postgres, which starts a server.");
        return Ok(());
    };
    let app = app(connect(&url).await?, rule::renderer()?);
    for (path, json) in [
        ("/users/99", None),
        ("/users", Some(r#"{"name":"grace","email":"ada@example.com"}"#)),
        ("/users", Some(r#"{"name":"grace","email":"none"}"#)),
    ] {
        println!("{}", send(&app, path, json).await?.1);
    }
    Ok(())
}
