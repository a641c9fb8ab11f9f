//! Generated errors, under generated middleware.

use std::collections::BTreeMap;

use error_runtime::Renderer;
use reqwest::Method;
use serde_json::Value;

use super::server::{Framework, Server};
use crate::errors::Fault;
use crate::fixtures::every_format;
use crate::generate::{Generator, steps_for};
use crate::observed::{MAX_LOG_BYTES, assert_bounded, field};
use crate::panics::{broken_renderers, is_fatal};

in_both_frameworks!(
    what_is_sent_is_what_is_logged,
    the_client_always_gets_a_response,
    each_fault_in_each_place_gets_a_response,
    a_renderer_that_can_write_nothing_sends_a_fixed_500,
);

/// The statuses that were logged for each request.
fn logged(server: &Server) -> BTreeMap<String, Vec<Value>> {
    let mut statuses: BTreeMap<String, Vec<Value>> = BTreeMap::new();
    for event in server.logs.events() {
        assert_bounded(&event, MAX_LOG_BYTES);
        let id = field(&event, "request_id").to_owned();
        statuses.entry(id).or_default().push(event["status"].clone());
    }
    statuses
}

async fn what_is_sent_is_what_is_logged(framework: Framework) {
    let mut random = fastrand::Rng::with_seed(10);
    for renderer in every_format(Renderer::builder()) {
        let server = Server::with(framework, renderer);
        let mut sent = BTreeMap::new();
        for _ in 0..40 {
            let seed = random.u64(..10_000);
            let prefix = ["", "/nested"][random.usize(..2)];
            let method = if random.u8(..5) == 0 { Method::HEAD } else { Method::GET };
            let action = ["", "", "status", "page", "bare", "error", "recover"][random.usize(..7)];
            let path = format!("{prefix}/generated/{seed}/false");
            let reply = server.ask_with(method, &path, &[("x-meddle", action)]).await;

            let status = match action {
                "status" => 503,
                "bare" | "error" => 403,
                "recover" => 200,
                _ => Generator::new(seed).generate(steps_for(seed)).1.status(),
            };
            assert_eq!(reply.status, status, "{path} {action}");
            if status != 200 {
                sent.insert(reply.id, vec![Value::from(status)]);
            }
        }
        assert_eq!(logged(&server), sent);
    }
}

async fn the_client_always_gets_a_response(framework: Framework) {
    let mut random = fastrand::Rng::with_seed(4);
    for renderer in every_format(Renderer::builder().on_failure(|_| panic!("the hook broke"))) {
        let server = Server::with(framework, renderer);
        let mut sent = BTreeMap::new();
        for _ in 0..30 {
            let path = format!("/generated/{}/true", random.u64(..10_000));
            let action = ["", "", "bare", "recover"][random.usize(..4)];
            let reply = server.ask(&path, &[("x-meddle", action)]).await;
            assert!(reply.is_whole, "{path} {action}");
            if action != "recover" {
                assert!(reply.json().is_object());
                sent.insert(reply.id, vec![Value::from(reply.status)]);
            }
        }
        assert_eq!(logged(&server), sent);
    }
}

async fn each_fault_in_each_place_gets_a_response(framework: Framework) {
    let server = Server::start(framework);
    for fault in Fault::ALL {
        for place in 0..Fault::PLACES {
            let path = format!("/hazard/{fault:?}/{place}");
            let reply = server.ask(&path, &[]).await;
            let status = if is_fatal(fault, place) { 500 } else { 409 };
            assert_eq!(reply.json()["status"], status, "{path}");
            server.event_of(&reply);
            assert_eq!(server.ask(&path, &[("x-meddle", "recover")]).await.status, 200, "{path}");
        }
    }
    let dropped = server.ask("/bare-hazard/PanickingDrop", &[]).await;
    assert_eq!(dropped.json()["status"], 500);
    assert_eq!(server.event_of(&dropped)["error"], "panic: the Drop broke");
}

async fn a_renderer_that_can_write_nothing_sends_a_fixed_500(framework: Framework) {
    for (builder, panic) in broken_renderers() {
        let server = Server::with(framework, builder.build().unwrap());
        for path in ["/nowhere", "/disk", "/panic", "/plain/Late"] {
            let reply = server.ask(path, &[]).await;
            assert_eq!(reply.json()["code"], "internal_server_error");
            assert_eq!(server.event_of(&reply)["error"], panic);
        }
    }
}
