//! Requests to a program that has some number of error types: `benches/run types`.
//!
//! A type registers itself for the whole program, so each number is a program of its own.

use std::process::ExitCode;

use anyhow::Context;
use axum::Router;
use axum::routing::get;
use error_benches::in_process::Get;
use error_benches::stacks::Job;
use error_benches::{Group, Subject};
use error_runtime::axum_0_8::ErrorLayer;
use error_runtime::{Renderer, Report};

use crate::E0;

fn subject(name: &'static str, status: u16, handle: fn() -> anyhow::Result<()>) -> Subject {
    let router =
        Router::new().route("/", get(move || async move { handle().map_err(Report::from) }));
    let router = router.layer(ErrorLayer::new(Renderer::default()));
    let client = Get("/").axum(router.with_state::<()>(()));
    assert_eq!(client.first.status, status);
    Subject::new(name, client.send)
}

pub fn run() -> ExitCode {
    error_benches::run(vec![Group::new("request", || {
        tracing_subscriber::fmt().json().with_writer(std::io::sink).init();
        vec![
            subject("success", 200, || Ok(())),
            subject("own-error-behind-anyhow", 409, || Err(E0).context("while booking")),
            subject("foreign-error", 500, || {
                Err(std::io::Error::other("full")).context("while saving")
            }),
        ]
    })])
}
