//! What the layer takes from a request: its languages and its id.

use error_runtime::Renderer;
use reqwest::header::HeaderValue;

use super::server::{Framework, Server, send, send_in};

for_each_framework!(
    interleaved_requests_keep_their_own_language,
    every_line_of_accept_language_counts,
    a_saved_language_wins_for_its_request_alone,
    a_spawned_task_can_take_the_context,
    a_new_id_is_made_for_each_request,
    an_id_that_is_not_valid_is_replaced,
    the_ids_header_can_be_renamed,
);

async fn interleaved_requests_keep_their_own_language(framework: Framework) {
    let server = Server::start(framework);
    let mut replies = Vec::new();
    for number in 2..202 {
        let (language, detail) = match number % 2 {
            0 => ("ja", format!("座席 {number} は使用中です")),
            _ => ("es", format!("El asiento {number} está ocupado")),
        };
        let reply = tokio::spawn(send_in(language, server.get(&format!("/slow/{number}"))));
        replies.push((number, language, detail, reply));
    }
    for (number, language, detail, reply) in replies {
        let reply = reply.await.unwrap();
        assert_eq!(reply.header("content-language"), language);
        assert_eq!(reply.header("vary"), "Accept-Language");
        assert_eq!(reply.json()["detail"], detail);
        assert_eq!(reply.json()["instance"], format!("/slow/{number}"));
    }
    assert_eq!(server.logs.events().len(), 200);
}

async fn every_line_of_accept_language_counts(framework: Framework) {
    let server = Server::start(framework);
    let past_the_limit = format!("es;q=0.1,{}de", " ".repeat(1024));
    let not_text = b"\xff\xfe, de";
    for (lines, language) in [
        (&[&b"es;q=0.1"[..], b"de;q=0.9"][..], "de"),
        (&[past_the_limit.as_bytes(), b"ja"], "es"),
        (&[not_text], "de"),
        (&[b""], "en"),
    ] {
        let request = lines.iter().fold(server.get("/seats/2"), |request, line| {
            request.header("accept-language", HeaderValue::from_bytes(line).unwrap())
        });
        server.problem(&send(request).await, 409, "seat_taken", language);
    }
}

async fn a_saved_language_wins_for_its_request_alone(framework: Framework) {
    let server = Server::start(framework);
    for (saved, language) in [("es", "es"), ("ja_JP", "ja"), ("sv", "de"), ("not a tag", "de")] {
        let get = |path| send_in("de", server.get(path).header("x-saved", saved));
        server.problem(&get("/slow/3").await, 409, "seat_taken", language);
        server.problem(&get("/stock/seats/abc").await, 400, "bad_request", language);
        server.problem(&send(server.get("/seats/2")).await, 409, "seat_taken", "en");
    }
}

async fn a_spawned_task_can_take_the_context(framework: Framework) {
    let server = Server::start(framework);
    let body = send_in("de", server.get("/spawned").header("x-request-id", "r1")).await.json();
    assert_eq!(body["detail"], "Platz 5 ist besetzt");
    assert_eq!(body["request_id"], "r1");
}

async fn a_new_id_is_made_for_each_request(framework: Framework) {
    let server = Server::start(framework);
    let first = server.problem(&send(server.get("/own-id")).await, 409, "conflict", "en");
    let second = server.problem(&send(server.get("/own-id")).await, 409, "conflict", "en");
    assert_eq!(first["meta"]["seen"], first["request_id"]);
    assert_ne!(first["request_id"], second["request_id"]);
}

async fn an_id_that_is_not_valid_is_replaced(framework: Framework) {
    let server = Server::start(framework);
    let longest = "x".repeat(128);
    let with_id = |id: &[u8]| {
        send(server.get("/own-id").header("x-request-id", HeaderValue::from_bytes(id).unwrap()))
    };
    for id in [&longest, r#"a"b\c"#] {
        let body = server.problem(&with_id(id.as_bytes()).await, 409, "conflict", "en");
        assert_eq!(body["request_id"], id);
    }
    for id in [&b""[..], b"two words", b"caf\xe9", format!("{longest}x").as_bytes()] {
        let body = server.problem(&with_id(id).await, 409, "conflict", "en");
        let made = body["request_id"].as_str().unwrap();
        assert!(made.len() == 32 && made.bytes().all(|byte| byte.is_ascii_hexdigit()), "{made}");
    }
}

async fn the_ids_header_can_be_renamed(framework: Framework) {
    let renderer = Renderer::builder().request_id_header("X-Trace").build().unwrap();
    let server = Server::with(framework, Some(renderer));
    let reply =
        send(server.get("/nowhere").header("x-trace", "t1").header("x-request-id", "r1")).await;
    assert_eq!(
        (reply.header("x-trace").as_str(), reply.header("x-request-id").as_str()),
        ("t1", "")
    );
    assert_eq!(reply.json()["request_id"], "t1");
}
