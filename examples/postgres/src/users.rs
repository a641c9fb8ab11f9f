//! Handlers that pass the database's errors on with `?`.

use axum::extract::State;
use error_runtime::web::{Json, Path};
use error_runtime::{ApiError, CommonError};
use sqlx::PgPool;

#[derive(serde::Deserialize)]
pub struct NewUser {
    name: String,
    email: String,
}

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(response(axum_0_8))]
pub enum UserError {
    #[error("a query on users failed")]
    #[api_error(foreign, may_return(CommonError))]
    Database(#[from] sqlx::Error),
}

pub async fn name(State(pool): State<PgPool>, Path(id): Path<i32>) -> Result<String, UserError> {
    let query = sqlx::query_scalar("select name from users where id = $1");
    Ok(query.bind(id).fetch_one(&pool).await?)
}

pub async fn add(State(pool): State<PgPool>, Json(user): Json<NewUser>) -> Result<(), UserError> {
    let query = sqlx::query("insert into users (name, email) values ($1, $2)");
    query.bind(user.name).bind(user.email).execute(&pool).await?;
    Ok(())
}
