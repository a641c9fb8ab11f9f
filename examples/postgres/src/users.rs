//! Handlers that pass the database's errors on with `?`.

use axum::extract::State;
use error_runtime::web::{Json, Path};
use error_runtime::{OrInternal, Report};
use sqlx::PgPool;

#[derive(serde::Deserialize)]
pub struct NewUser {
    name: String,
    email: String,
}

pub async fn name(State(pool): State<PgPool>, Path(id): Path<i32>) -> Result<String, Report> {
    let query = sqlx::query_scalar("select name from users where id = $1");
    query.bind(id).fetch_one(&pool).await.or_internal()
}

pub async fn add(State(pool): State<PgPool>, Json(user): Json<NewUser>) -> Result<(), Report> {
    let query = sqlx::query("insert into users (name, email) values ($1, $2)");
    query.bind(user.name).bind(user.email).execute(&pool).await.or_internal()?;
    Ok(())
}
