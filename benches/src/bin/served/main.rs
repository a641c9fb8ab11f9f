//! A whole request through axum, actix-web, tonic and async-graphql, in process: `benches/run served`.
//!
//! The failing request has a browser's `Accept-Language`. Its error has one text parameter, lies
//! inside a `transparent` wrapper, and leaves as a problem body.

mod actix_servers;
mod axum_servers;
mod by_hand;
mod errors;
mod graphql;
mod grpc;
mod logs;

use std::process::ExitCode;

use error_benches::in_process::{Client, Get, Reply};
use error_benches::stacks::{self, Stack};
use error_benches::{Group, Subject};
use error_runtime::Renderer;

use crate::logs::Logging;

const PATH: &str = "/search";

/// A gRPC call and a GraphQL query bring their id, since a status has it inside base64.
const GIVEN_ID: &str = "4bf92f3577b34da6a3ce929d0e0e4736";

/// The ways to answer the failing request.
#[derive(Clone, Copy)]
enum Server {
    /// A 400 with no body. The others are measured beyond it.
    Bare,
    /// thiserror and a hand-written response, in English, with no path or id.
    Thiserror,
    /// The same with fluent-langneg and fluent-bundle. It sends what error-runtime sends.
    Fluent,
    /// error-runtime's layer, with a handler that returns the enum.
    Enum,
    /// The same, with a handler that returns a `Report`.
    Report,
}

type Framework = fn(Server, Logging) -> Client;

fn renderer(logging: Logging) -> Renderer {
    let builder = Renderer::builder().languages(["en", "de"]);
    builder.log_bodies(logging.has_body()).build().expect("valid settings")
}

/// The request id that a reply carries.
fn request_id(reply: &Reply) -> &str {
    let id = reply.headers.iter().find_map(|line| line.strip_prefix("x-request-id: "));
    id.expect("a request id")
}

/// What a server sends and logs for one request, with zeros in place of its random id.
fn observe(framework: Framework, server: Server, logging: Logging) -> (String, String) {
    let (client, event) = logging.capture(|| framework(server, logging));
    let id = request_id(&client.first);
    let zeros = "0".repeat(id.len());
    (format!("{:?}", client.first).replace(id, &zeros), event.replace(id, &zeros))
}

fn failures(framework: Framework, logging: Logging) -> Vec<Subject> {
    let peer = observe(framework, Server::Fluent, logging);
    assert!(peer.0.contains("Der Filter colour"), "the reply must be in German: {peer:?}");
    for server in [Server::Enum, Server::Report] {
        let own = observe(framework, server, logging);
        assert_eq!(own, peer, "the peer must send and log what error-runtime does");
    }
    logging.install();
    let servers = [
        ("bare", Server::Bare),
        ("thiserror", Server::Thiserror),
        ("fluent", Server::Fluent),
        ("enum", Server::Enum),
        ("report", Server::Report),
    ];
    let mut subjects = Vec::new();
    for (name, server) in servers {
        let client = framework(server, logging);
        assert_eq!(client.first.status, 400, "{name}");
        subjects.push(Subject::new(name, client.send));
    }
    subjects
}

fn successes(stacks: &[(&'static str, Stack)]) -> Vec<Subject> {
    let mut subjects = Vec::new();
    for (name, stack) in stacks {
        let client = stack.run(Get(stacks::PATH));
        assert_eq!(client.first.body, stacks::BODY, "{name}");
        subjects.push(Subject::new(name, client.send));
    }
    subjects
}

fn main() -> ExitCode {
    let frameworks: [(&str, Framework); 2] =
        [("axum", axum_servers::client), ("actix", actix_servers::client)];
    let mut groups = Vec::new();
    for (name, framework) in frameworks {
        for logging in [Logging::Off, Logging::Json, Logging::JsonWithBody] {
            let name = format!("{name}/{}", logging.name());
            groups.push(Group::new(name, move || failures(framework, logging)));
        }
    }
    let protocols: [(&str, Framework); 3] = [
        ("grpc", grpc::client),
        ("graphql", graphql::client),
        ("graphql-extended", graphql::client_with_extension),
    ];
    for (name, protocol) in protocols {
        for logging in [Logging::Off, Logging::Json] {
            groups.push(Group::new(format!("{name}/{}", logging.name()), move || {
                failures(protocol, logging)
            }));
        }
    }
    groups.push(Group::new("axum/success", || {
        successes(&[
            ("bare", Stack::Axum),
            ("idle-layer", Stack::AxumIdleLayer),
            ("layer", Stack::AxumLayer),
            ("layer-around-router", Stack::AxumWrapped),
        ])
    }));
    groups.push(Group::new("actix/success", || {
        successes(&[
            ("bare", Stack::Actix),
            ("idle-layer", Stack::ActixIdleLayer),
            ("layer", Stack::ActixLayer),
        ])
    }));
    error_benches::run(groups)
}
