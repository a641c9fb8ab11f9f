//! `scripts/check-postgres` starts a server and runs the tests that are ignored.

use std::sync::mpsc::{self, Receiver};

use axum::Router;
use error_runtime::Renderer;
use serde_json::{Value, json};
use sqlx::PgPool;

use crate::rule::map_sqlx;
use crate::{app, connect, send};

const PAGE: &str = include_str!("../README.md");

struct Service {
    pool: PgPool,
    app: Router,
    /// The error and the causes of each event.
    log: Receiver<String>,
}

impl Service {
    async fn start() -> Self {
        let url = std::env::var("EXAMPLE_POSTGRES_URL").expect("run scripts/check-postgres");
        let pool = connect(&url).await.unwrap();
        let (sender, log) = mpsc::channel();
        let builder = Renderer::builder().rule(map_sqlx).on_failure(move |event| {
            sender.send(format!("{} {:?}", event.error(), event.causes())).unwrap();
        });
        Self { app: app(pool.clone(), builder.build().unwrap()), pool, log }
    }

    async fn execute(&self, sql: &'static str) {
        sqlx::raw_sql(sql).execute(&self.pool).await.unwrap();
    }

    /// The body of a request that fails, and its one event.
    async fn failure(&self, path: &str, json: Option<&str>, expected: u16) -> (Value, String) {
        let (status, body) = send(&self.app, path, json).await.unwrap();
        assert_eq!(status, expected, "{body}");
        let mut events: Vec<String> = self.log.try_iter().collect();
        assert_eq!(events.len(), 1, "{events:?}");
        (serde_json::from_str(&body).unwrap(), events.remove(0))
    }

    async fn assert_hidden(&self, path: &str, json: Option<&str>, cause: &str) {
        let (body, event) = self.failure(path, json, 500).await;
        let generic = json!({
            "type": "/errors/internal_server_error",
            "title": "Internal server error",
            "status": 500,
            "detail": "Something went wrong on our side",
            "instance": path,
            "code": "internal_server_error",
            "request_id": "7f3a",
        });
        assert_eq!(body, generic);
        assert!(event.contains(cause), "{event}");
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn no_row_is_a_404() {
    let service = Service::start().await;
    assert_eq!(send(&service.app, "/users/1", None).await.unwrap().1, "ada");
    let (body, _) = service.failure("/users/2", None, 404).await;
    assert_eq!(body["code"], "not_found");

    let grace = r#"{"name":"grace","email":"grace@example.com"}"#;
    assert_eq!(send(&service.app, "/users", Some(grace)).await.unwrap().0, 200);
    assert_eq!(send(&service.app, "/users/2", None).await.unwrap().1, "grace");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_unique_constraint_is_a_violation_of_its_field() {
    let service = Service::start().await;
    for (user, pointer) in [
        (r#"{"name":"ada","email":"other@example.com"}"#, "/name"),
        (r#"{"name":"grace","email":"ada@example.com"}"#, "/email"),
    ] {
        let (body, event) = service.failure("/users", Some(user), 422).await;
        let taken = json!({ "detail": "Is already taken", "pointer": pointer, "code": "taken" });
        assert_eq!(body["errors"], json!([taken]));
        assert!(!body.to_string().contains("users_"), "{body}");
        assert!(event.contains("duplicate key") && !event.contains("@example.com"), "{event}");
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn anything_else_is_a_500_whose_cause_is_in_the_log_alone() {
    let service = Service::start().await;
    let unchecked = r#"{"name":"grace","email":"none"}"#;
    service.assert_hidden("/users", Some(unchecked), "users_email_check").await;

    service.execute("create unique index unlisted on users (lower(name))").await;
    let capitals = r#"{"name":"ADA","email":"other@example.com"}"#;
    service.assert_hidden("/users", Some(capitals), "unlisted").await;

    service.execute("alter table pg_temp.users drop column name").await;
    service.assert_hidden("/users/1", None, "does not exist").await;

    service.pool.close().await;
    service.assert_hidden("/users/1", None, "closed pool").await;
}

#[test]
fn the_manual_shows_this_code() {
    for (file, start) in
        [(include_str!("rule.rs"), "pub fn"), (include_str!("users.rs"), "#[derive(Debug")]
    {
        let code = &file[file.find(start).unwrap()..];
        assert!(PAGE.contains(code), "{code}");
    }
}
