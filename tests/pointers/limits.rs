//! Decoding takes time, memory and stack in proportion to the input.
#![allow(dead_code, reason = "the types are decoded and never read")]

use std::collections::BTreeMap;

use actix_web::test::{call_and_read_body_json, init_service};
use actix_web::{App, web};
use axum::Router;
use axum::routing::post;
use error_runtime::web::{Json, Valid};
use error_runtime::{Renderer, actix_web_4, axum_0_8};
use serde::Deserialize;
use serde_json::Value;
use tower::ServiceExt;
use validator::Validate;

use crate::extract::{actix_request, axum_request, json, now, query, valid_json, valid_query};

/// A usual body, ten times that, and a hundred times that.
const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];

fn repeated(item: &str, bytes: usize) -> String {
    vec![item; bytes / (item.len() + 1)].join(",")
}

fn peak_bytes(run: impl FnOnce()) -> usize {
    allocation_counter::measure(run).bytes_max as usize
}

/// Fails if `run` needs memory out of proportion to a body of this size.
#[track_caller]
fn assert_proportionate(size: usize, run: impl FnOnce()) {
    let peak = peak_bytes(run);
    assert!(peak < 200_000 + 100 * size, "{peak} bytes for {size}");
}

#[derive(Deserialize, Validate)]
struct Item {
    #[validate(required)]
    name: Option<String>,
    #[validate(required)]
    price: Option<u32>,
    #[validate(required)]
    count: Option<u32>,
}

async fn take(_: Valid<Json<Vec<Item>>>) -> &'static str {
    ""
}

fn served_by_axum(body: &str, renderer: &Renderer) -> Value {
    let app =
        Router::new().route("/", post(take)).layer(axum_0_8::ErrorLayer::new(renderer.clone()));
    let response = now(app.oneshot(axum_request("/", body))).unwrap();
    serde_json::from_slice(&now(axum::body::to_bytes(response.into_body(), usize::MAX)).unwrap())
        .unwrap()
}

fn served_by_actix(body: &str, renderer: &Renderer) -> Value {
    let layer = actix_web_4::ErrorLayer::new(renderer.clone());
    let app = now(init_service(App::new().route("/", web::post().to(take)).wrap(layer)));
    now(call_and_read_body_json(&app, actix_request("/", body).to_request()))
}

#[test]
fn violations_past_the_limit_are_counted_and_not_built() {
    for (items, limit) in [(3, 9), (3, 8), (3, 0), (1_000, 1_000), (30_000, 1_000)] {
        let body = format!("[{}]", vec!["{}"; items].join(","));
        let renderer = Renderer::builder().max_violations(limit).build().unwrap();
        let validators_part = peak_bytes(|| {
            assert!(serde_json::from_str::<Vec<Item>>(&body).unwrap().validate().is_err());
        });
        for serve in [served_by_axum, served_by_actix] {
            let mut reply = Value::Null;
            let peak = peak_bytes(|| reply = serve(&body, &renderer));
            let listed = reply["errors"].as_array().map_or(0, Vec::len);
            assert_eq!(listed, limit);
            assert_eq!(reply["omitted"].as_u64().unwrap_or(0) as usize, 3 * items - limit);
            assert!(
                peak < validators_part + 2_000_000 + 100 * body.len(),
                "{peak} {validators_part}"
            );
        }
    }
}

#[derive(Deserialize, Validate)]
struct Tree {
    #[validate(length(min = 2))]
    name: String,
    #[validate(nested)]
    next: Option<Box<Tree>>,
}

#[derive(Deserialize, Validate)]
struct Flat {
    #[serde(flatten)]
    #[validate(nested)]
    tree: Tree,
}

#[test]
fn nesting_that_the_type_ignores_may_have_any_depth() {
    for size in SIZES {
        let junk = format!("{}{}", "[".repeat(size / 2), "]".repeat(size / 2));
        assert_proportionate(size, || {
            assert_eq!(json::<Tree>(&format!(r#"{{"junk":{junk}}}"#)), "/name required");
            let sent = format!(r#"{{"junk":{junk},"name":""}}"#);
            let expected = if size / 2 < 100_000 { "/name length" } else { "? content_too_large" };
            assert_eq!(valid_json::<Tree>(&sent), expected);
        });
    }
}

#[test]
fn nesting_that_the_type_reads_ends_at_serdes_limit() {
    let nested = |depth: usize, innermost: &str| {
        format!("{}{innermost}{}", r#"{"name":"ab","next":"#.repeat(depth), "}".repeat(depth))
    };
    let path = "/next".repeat(126);
    assert_eq!(json::<Tree>(&nested(126, "{}")), format!("{path}/name required"));
    assert_eq!(json::<Flat>(&nested(126, "{}")), format!("{path}/name required"));
    assert_eq!(valid_json::<Tree>(&nested(126, r#"{"name":""}"#)), format!("{path}/name length"));
    assert_eq!(valid_json::<Flat>(&nested(126, r#"{"name":""}"#)), format!("{path}/name length"));
    for depth in [127, 1_270, 90_000] {
        assert_eq!(json::<Tree>(&nested(depth, "{}")), format!("{path}/next invalid"));
        assert_eq!(json::<Flat>(&nested(depth, "{}")), format!("{path}/next invalid"));
    }
}

#[test]
fn huge_keys_are_cut() {
    for size in SIZES {
        let key = "k".repeat(size / 2 - 20);
        let cut = format!("{}…", &key[..256]);
        assert_proportionate(size, || {
            let sent = format!(r#"{{"{key}":{{"{key}":{{}}}}}}"#);
            let found = json::<BTreeMap<String, BTreeMap<String, Tree>>>(&sent);
            assert_eq!(found, format!("/{cut}/{cut}/name required"));
        });
    }
}

#[test]
fn the_search_for_a_missing_field_gives_up_among_too_many_objects() {
    for size in SIZES {
        let members = repeated(r#""other":{}"#, size - 100);
        assert_proportionate(size, || {
            assert_eq!(json::<Flat>(&format!("{{{members}}}")), " invalid")
        });
    }
}

#[test]
fn the_search_for_rejected_values_gives_up_in_a_large_body() {
    #[derive(Deserialize, Validate, PartialEq, Eq, PartialOrd, Ord)]
    struct Seat {
        #[validate(range(max = 0))]
        number: u32,
    }
    let seats: Vec<_> =
        (1..=1000).rev().map(|number| format!(r#"{{"number":{number}}}"#)).collect();
    for size in SIZES {
        let sent =
            format!(r#"[{},{{"number":0,"junk":[{}]}}]"#, seats.join(","), repeated("0.0", size));
        let found = valid_json::<std::collections::BTreeSet<Seat>>(&sent);
        assert!(found.starts_with("/999/number range, "), "{found}");
        assert!(found.ends_with(",  range"), "{found}");
    }
}

#[test]
fn a_long_query_takes_memory_in_proportion() {
    // The `http` crate takes a URI of 64 KiB.
    for size in [600, 6_000, 60_000] {
        let junk = "a&".repeat(size / 2);
        assert_proportionate(size, || {
            assert_eq!(query::<Item>(&format!("price=x&{junk}")), "price invalid");
            assert_eq!(valid_query::<Tree>(&format!("{junk}name=")), "name length");
        });
    }
}
