//! A schema with every place where an error can arise.

use std::error::Error as StdError;
use std::io;
use std::num::ParseIntError;
use std::sync::Arc;

use async_graphql::{Context, Error, ErrorExtensions, Object, Result, Schema, Subscription};
use error_runtime::async_graphql_7::ErrorExtension;
use error_runtime::upstream::{Kind, Service};
use error_runtime::{ApiError, CommonError, Renderer, RendererBuilder, Report, Violation};
use futures_util::{Stream, StreamExt, stream};

/// It is in the text of every internal error.
pub const MARKER: &str = "db-7.internal";
pub const SECRET: &str = "hunter2";

#[derive(Clone, Debug, thiserror::Error, ApiError)]
#[api_error(locales = "web/locales")]
pub enum SeatError {
    #[error("seat {number} is taken")]
    #[api_error(status = 409)]
    SeatTaken { number: u32 },
}

#[derive(Debug, thiserror::Error, ApiError)]
#[error("{password} is wrong")]
#[api_error(status = 401, untranslated)]
struct WrongPassword {
    #[api_error(sensitive)]
    password: &'static str,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{MARKER} is down")]
pub struct Unknown;

const TAKEN: SeatError = SeatError::SeatTaken { number: 7 };
const WRONG: WrongPassword = WrongPassword { password: SECRET };

type Boxed = Box<dyn StdError + Send + Sync>;

pub fn renderer() -> RendererBuilder {
    Renderer::builder()
        .languages(["en", "de"])
        .rule(|_: &ParseIntError| Some(CommonError::NotFound.into()))
}

pub type TestSchema = Schema<Query, Mutation, Subscriptions>;

pub fn schema(renderer: RendererBuilder) -> TestSchema {
    let extension = ErrorExtension::new(renderer.build().unwrap());
    Schema::build(Query, Mutation, Subscriptions).extension(extension).finish()
}

fn not_a_number() -> ParseIntError {
    "x".parse::<u8>().unwrap_err()
}

fn violations(count: usize) -> Report {
    Report::validation((0..count).map(|_| Violation::new("required").field("title")))
}

/// `into` is what `?` calls.
fn error_of(kind: &str) -> Error {
    match kind {
        "unknown" => Unknown.into(),
        "unknown in arc" => Arc::new(Unknown).into(),
        "unknown in box" => Boxed::from(Unknown).into(),
        "unknown in anyhow" => anyhow::Error::new(Unknown).context("loading").into(),
        "unknown in io" => io::Error::other(Unknown).into(),
        "unknown extended" => Error::from(Unknown).extend_with(|_, more| more.set("own", 1)),
        "str" => MARKER.into(),
        "string" => MARKER.to_owned().into(),
        "internal report" => Report::internal(Unknown).into(),
        "seat" => TAKEN.into(),
        "seat in arc" => Arc::new(TAKEN).into(),
        "seat in box" => Boxed::from(TAKEN).into(),
        "seat in dyn arc" => Arc::<dyn StdError + Send + Sync>::from(Boxed::from(TAKEN)).into(),
        "seat in anyhow" => anyhow::Error::new(TAKEN).context(MARKER).into(),
        "seat in shared anyhow" => Arc::new(anyhow::Error::new(TAKEN)).into(),
        "seat as context" => anyhow::Error::new(Unknown).context(TAKEN).into(),
        "seat in io" => io::Error::other(TAKEN).into(),
        "seat in report" => Report::from(TAKEN).into(),
        "seat in shared report" => Arc::new(Report::from(TAKEN)).into(),
        "rule" => not_a_number().into(),
        "rule in arc" => Arc::new(not_a_number()).into(),
        "rule in anyhow" => anyhow::Error::new(not_a_number()).into(),
        "common" => CommonError::Forbidden.into(),
        "upstream" => Service::new("stock").failure(Kind::Timeout, Unknown).into(),
        "secret" => WRONG.into(),
        "secret in box" => Boxed::from(WRONG).into(),
        "secret in anyhow" => anyhow::Error::new(WRONG).context(format!("with {SECRET}")).into(),
        "secret as context" => anyhow::Error::new(Unknown).context(WRONG).into(),
        "secret in validator" => {
            let mut error = validator::ValidationError::new("length");
            error.add_param("value".into(), &SECRET);
            error.into()
        }
        "violations" => violations(3).into(),
        "batch" => Report::batch([TAKEN.into(), Report::internal(Unknown), violations(1)]).into(),
        "no source" => Error::new("as written"),
        _ => panic!("{MARKER}"),
    }
}

fn refuse(_: &Context<'_>) -> Result<()> {
    Err(Unknown)?
}

pub struct Query;

#[Object]
impl Query {
    async fn fine(&self) -> u32 {
        1
    }

    async fn fail(&self, kind: String) -> Result<u32> {
        Err(error_of(&kind))
    }

    async fn nested(&self) -> Vec<Option<Query>> {
        vec![Some(Query)]
    }

    async fn nullable(&self) -> Option<Result<u32, Unknown>> {
        Some(Err(Unknown))
    }

    async fn list(&self) -> Vec<Result<u32, Unknown>> {
        vec![Ok(1), Err(Unknown)]
    }

    #[graphql(guard = "refuse")]
    async fn guarded(&self) -> u32 {
        1
    }

    async fn added(&self, context: &Context<'_>) -> u32 {
        context.add_error(Error::from(Unknown).into_server_error(context.item.pos));
        1
    }

    /// One error for many fields, as a `DataLoader` gives.
    async fn shared(&self, kind: String, count: usize) -> Vec<Option<Result<u32>>> {
        vec![Some(Err(error_of(&kind))); count]
    }

    async fn loaded(&self) -> Vec<Option<Result<u32, Arc<SeatError>>>> {
        vec![Some(Err(Arc::new(TAKEN))); 3]
    }

    async fn separate(&self, count: usize) -> Vec<Option<Result<u32, SeatError>>> {
        vec![Some(Err(TAKEN)); count]
    }

    async fn in_saved_language(&self) -> Result<u32, SeatError> {
        error_runtime::web::set_locale("de");
        Err(TAKEN)
    }
}

pub struct Mutation;

#[Object]
impl Mutation {
    async fn fail(&self, kind: String) -> Result<u32> {
        Err(error_of(&kind))
    }
}

pub struct Subscriptions;

#[Subscription]
impl Subscriptions {
    async fn set_up(&self, kind: String) -> Result<impl Stream<Item = u32>> {
        Err::<stream::Empty<u32>, _>(error_of(&kind))
    }

    async fn items(&self, kind: String) -> impl Stream<Item = Result<u32>> {
        stream::iter(1..=3).map(move |item| if item == 2 { Err(error_of(&kind)) } else { Ok(item) })
    }

    #[graphql(guard = "refuse")]
    async fn guarded(&self) -> impl Stream<Item = u32> {
        stream::empty()
    }
}
