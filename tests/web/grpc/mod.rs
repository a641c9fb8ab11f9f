//! gRPC, between a real tonic server and client.

mod calls;
mod clients;
mod plain;
mod server;
mod size;
mod web;

use error_runtime::{ApiError, Renderer, RendererBuilder};

#[derive(Clone, Debug, PartialEq, ApiError, thiserror::Error)]
#[api_error(locales = "web/locales", decode, response(tonic_0_14))]
enum SeatError {
    #[error("seat {number} is taken")]
    #[api_error(status = 409, key = "seat-taken", grpc = FAILED_PRECONDITION, retryable)]
    #[api_error(link = "https://shop.example/{code}", header("retry-after" = "7"))]
    SeatTaken { number: u32 },
    #[error("note")]
    #[api_error(status = 422, untranslated, detail = "{ $text } for { $name }")]
    BadNote { text: String, name: Option<String> },
    #[error("pin")]
    #[api_error(status = 401, untranslated, detail = "{ $pin } is wrong")]
    WrongPin {
        #[api_error(sensitive)]
        pin: String,
    },
    #[error("the database said MARKER")]
    #[api_error(internal)]
    Database,
}

fn builder() -> RendererBuilder {
    Renderer::builder().languages(["en", "de", "ja"]).params(true)
}
