//! A query whose one field fails, in async-graphql.

use std::sync::Arc;

use actix_web::rt::System;
use async_graphql::extensions::{Extension, ExtensionFactory};
use async_graphql::{
    EmptyMutation, EmptySubscription, Error, ErrorExtensions, Object, Request, Schema,
    SchemaBuilder,
};
use error_benches::in_process::{Client, Reply};
use error_benches::stacks::LANGUAGES;
use error_runtime::async_graphql_7::ErrorExtension;
use error_runtime::{Context, Report};

use crate::by_hand::{self, Caller};
use crate::errors::{AppError, search};
use crate::logs::Logging;
use crate::{GIVEN_ID, PATH, Server, renderer};

/// What the web handler has copied from the request.
struct Headers {
    accept_language: String,
    request_id: String,
}

fn localized(error: &AppError, headers: &Headers) -> Error {
    let accept_language = Some(headers.accept_language.as_str());
    let text = by_hand::text(
        error,
        &Caller { path: PATH, accept_language, request_id: Some(&headers.request_id) },
    );
    Error::new(text.detail).extend_with(|_, extensions| {
        extensions.set("code", text.code);
        extensions.set("status", text.status);
        extensions.set("request_id", text.request_id.as_str());
    })
}

struct Query(Server);

#[Object]
impl Query {
    async fn search(&self, context: &async_graphql::Context<'_>) -> Result<&str, Error> {
        match self.0 {
            Server::Bare => Err(Error::new("")),
            Server::Fluent => search().map_err(|error| localized(&error, context.data_unchecked())),
            Server::Thiserror | Server::Enum => Ok(search()?),
            Server::Report => Ok(search().map_err(Report::from)?),
        }
    }
}

/// It does nothing, so it shows what async-graphql charges for any extension.
struct Idle;

impl Extension for Idle {}

impl ExtensionFactory for Idle {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(Self)
    }
}

/// A schema that has an extension already, as one with tracing has.
pub fn client_with_extension(server: Server, logging: Logging) -> Client {
    query(
        server,
        logging,
        Schema::build(Query(server), EmptyMutation, EmptySubscription).extension(Idle),
    )
}

pub fn client(server: Server, logging: Logging) -> Client {
    query(server, logging, Schema::build(Query(server), EmptyMutation, EmptySubscription))
}

fn query(
    server: Server,
    logging: Logging,
    mut schema: SchemaBuilder<Query, EmptyMutation, EmptySubscription>,
) -> Client {
    if matches!(server, Server::Enum | Server::Report) {
        schema = schema.extension(ErrorExtension::new(renderer(logging)));
    }
    let schema = schema.finish();
    let system = System::new();
    let call = move || {
        let request = Request::new("{ search }");
        system.block_on(schema.execute(match server {
            Server::Bare | Server::Thiserror => request,
            Server::Fluent => request.data(Headers {
                accept_language: LANGUAGES.to_owned(),
                request_id: GIVEN_ID.to_owned(),
            }),
            Server::Enum | Server::Report => {
                request.data(Context::new().accept_language(LANGUAGES).request_id(GIVEN_ID))
            }
        }))
    };
    let body = serde_json::to_vec(&call()).expect("JSON");
    let id = [(by_hand::REQUEST_ID, GIVEN_ID.as_bytes())];
    Client {
        first: Reply::new(400, id.into_iter(), &body),
        send: Box::new(move || assert!(call().is_err())),
    }
}
