//! The web layers, upstream calls and OpenAPI. Every server is real, and on loopback.

mod allocations;
mod attached_errors;
mod defaults;
mod erasure;
mod fake_upstream;
mod finish;
mod frameworks;
mod graphql;
mod grpc;
mod inputs;
mod marks;
mod openapi;
mod plain_hyper;
mod reqwest_calls;
mod route_misfits;
mod schemas;
#[path = "../support/server.rs"]
mod server;
#[path = "../support/mod.rs"]
mod support;
mod tenants;
mod upstreams;
