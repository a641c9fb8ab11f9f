//! The same routes in axum and actix-web. Those under `/stock` have the framework's own extractors.

#![expect(dead_code, reason = "the input is only checked")]

use std::collections::HashMap;

use actix_multipart::form::{MultipartForm, text::Text};
use error_runtime::web::{Form, Header, Json, Path, Query, Valid};
use error_runtime::{Renderer, Report, actix_web_4, axum_0_8, garde_0_23};
use futures_util::TryStreamExt;
use headers::ContentRange;
use serde::Deserialize;

use crate::server::{Server, log_thread_to};
use crate::support::Logs;

#[derive(Debug, Deserialize, validator::Validate, garde::Validate)]
#[serde(rename_all = "camelCase")]
#[garde(allow_unvalidated)]
struct Guest {
    #[validate(length(min = 3))]
    #[garde(length(min = 3))]
    user_name: String,
    #[validate(range(max = 120))]
    #[garde(range(max = 120))]
    age: u8,
}

#[derive(Debug, Deserialize, garde::Validate)]
#[serde(rename_all = "camelCase")]
struct Party {
    #[garde(dive)]
    all_guests: Vec<Guest>,
    #[garde(inner(length(max = 2)))]
    tags: Vec<String>,
    #[garde(dive)]
    by_table: HashMap<String, Guest>,
    #[garde(custom(|pin: &str, _: &()| Err::<(), _>(garde::Error::new(format!("{pin} is too easy")))))]
    pin: String,
    #[garde(custom(|_: &str, _: &()| Err::<(), _>(garde::Error::new("isbn"))))]
    book: String,
    #[garde(matches(pin))]
    pin_again: String,
    #[serde(rename = "title")]
    #[garde(length(min = 3))]
    name: String,
    #[serde(rename = "name")]
    #[garde(skip)]
    author: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Box,
}

#[derive(MultipartForm)]
struct Upload {
    #[multipart(limit = "100B")]
    count: Text<u8>,
}

fn renderer() -> Renderer {
    Renderer::builder().languages(["en", "de"]).build().unwrap()
}

async fn read_parts(
    mut parts: axum::extract::Multipart,
) -> Result<(), axum::extract::multipart::MultipartError> {
    while let Some(part) = parts.next_field().await? {
        part.bytes().await?;
    }
    Ok(())
}

pub fn axum() -> Server {
    use axum::routing::any;

    let app = axum::Router::new()
        .route("/form", any(async |_: Form<Guest>| ""))
        .route("/validator/form", any(async |_: Valid<Form<Guest>>| ""))
        .route("/garde/form", any(async |_: garde_0_23::Valid<Form<Guest>>| ""))
        .route("/garde/query", any(async |_: garde_0_23::Valid<Query<Guest>>| ""))
        .route("/garde/json", any(async |_: garde_0_23::Valid<Json<Party>>| ""))
        .route("/header", any(async |_: Header<ContentRange>| ""))
        .route(
            "/optional",
            any(async |range: Option<Header<ContentRange>>| range.is_some().to_string()),
        )
        .route("/path/{row}/{kind}", any(async |_: Path<(u32, Kind)>| ""))
        .route("/parts", any(async |parts| Ok::<_, Report>(read_parts(parts).await?)))
        .route(
            "/erased/parts",
            any(async |parts| {
                Ok::<_, Report>(read_parts(parts).await.map_err(anyhow::Error::from)?)
            }),
        )
        .route("/stock/parts", any(read_parts))
        .route("/stock/form", any(async |_: axum::Form<Guest>| ""))
        .route("/stock/json", any(async |_: axum::Json<Party>| ""))
        .route("/stock/query", any(async |_: axum::extract::Query<Guest>| ""))
        .route("/stock/path/{row}", any(async |_: axum::extract::Path<HashMap<String, u8>>| ""))
        .route("/stock/header", any(async |_: axum_extra::TypedHeader<ContentRange>| ""))
        .layer(axum::extract::DefaultBodyLimit::max(1000))
        .layer(axum_0_8::ErrorLayer::new(renderer()));
    let logs = Logs::of(|| ());
    log_thread_to(&logs);
    Server::listen(logs, |listener| {
        listener.set_nonblocking(true).unwrap();
        let listener = tokio::net::TcpListener::from_std(listener).unwrap();
        let task = tokio::spawn(axum::serve(listener, app).into_future());
        Box::new(move || task.abort())
    })
}

pub fn actix() -> Server {
    use actix_web::web::{self, to};

    async fn parts(mut parts: actix_multipart::Multipart) -> Result<&'static str, Report> {
        while let Some(mut part) = parts.try_next().await? {
            while part.try_next().await?.is_some() {}
        }
        Ok("")
    }

    let logs = Logs::of(|| ());
    Server::listen(logs.clone(), |listener| {
        let server = actix_web::HttpServer::new(move || {
            log_thread_to(&logs);
            actix_web::App::new()
                .app_data(web::FormConfig::default().limit(1000))
                .route("/form", to(async |_: Form<Guest>| ""))
                .route("/validator/form", to(async |_: Valid<Form<Guest>>| ""))
                .route("/garde/form", to(async |_: garde_0_23::Valid<Form<Guest>>| ""))
                .route("/garde/query", to(async |_: garde_0_23::Valid<Query<Guest>>| ""))
                .route("/garde/json", to(async |_: garde_0_23::Valid<Json<Party>>| ""))
                .route("/header", to(async |_: Header<ContentRange>| ""))
                .route("/path/{row}/{kind}", to(async |_: Path<(u32, Kind)>| ""))
                .route("/parts", to(parts))
                .route("/stock/parts", to(async |_: MultipartForm<Upload>| ""))
                .route("/stock/form", to(async |_: web::Form<Guest>| ""))
                .route("/stock/query", to(async |_: web::Query<Guest>| ""))
                .wrap(actix_web_4::ErrorLayer::new(renderer()))
        });
        let server = server.workers(1).disable_signals().listen(listener).unwrap().run();
        let handle = server.handle();
        tokio::spawn(server);
        Box::new(move || drop(handle.stop(false)))
    })
}
