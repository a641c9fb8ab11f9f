//! A plain-text 500 that another layer made, whose text belongs in the log.

use reqwest::Method;

use super::handlers::POOL_IS_EMPTY;
use super::server::{Framework, Reply, Server};
use crate::observed::{MAX_LOG_BYTES, assert_bounded, field};

in_both_frameworks!(
    a_compressed_text_is_replaced_and_the_log_says_how_to_read_it,
    the_text_that_has_arrived_is_logged_and_the_log_says_if_more_was_due,
    a_head_request_logs_it_once,
);

#[track_caller]
fn assert_text_is_in_the_log_alone(server: &Server, reply: &Reply) {
    assert_eq!(reply.status, 500);
    assert!(reply.json().to_string().contains("internal_server_error"));
    assert!(!reply.text.contains(POOL_IS_EMPTY));
    let event = server.event_of(reply);
    let texts = format!("{}{}", field(&event, "error"), field(&event, "causes"));
    assert!(texts.contains(POOL_IS_EMPTY), "{event}");
    assert_bounded(&event, MAX_LOG_BYTES);
}

async fn a_compressed_text_is_replaced_and_the_log_says_how_to_read_it(framework: Framework) {
    let server = Server::start(framework);
    let encodings: &[&str] = match framework {
        Framework::Axum => &["gzip", "deflate", "br", "zstd"],
        Framework::Actix => &["gzip", "deflate"],
    };
    for encoding in encodings {
        let headers = [("accept-encoding", *encoding)];
        let ours = server.ask("/compressed/books/2", &headers).await;
        assert_eq!(ours.headers["content-encoding"], *encoding);
        server.event_of(&ours);
        for timing in ["AtOnce", "Late"] {
            let reply = server.ask(&format!("/compressed/plain/{timing}"), &headers).await;
            assert!(reply.json().to_string().contains("internal_server_error"));
            assert!(field(&server.event_of(&reply), "causes").contains("put compression outside"));
        }
    }
}

async fn the_text_that_has_arrived_is_logged_and_the_log_says_if_more_was_due(
    framework: Framework,
) {
    let server = Server::start(framework);
    for prefix in ["", "/nested"] {
        for timing in ["AtOnce", "Late", "Endless", "Stalled"] {
            let reply = server.ask(&format!("{prefix}/plain/{timing}"), &[]).await;
            let says_so = field(&server.event_of(&reply), "causes").contains("had not arrived");
            assert_eq!(says_so, ["Late", "Stalled"].contains(&timing), "{timing}");
            if timing != "Late" {
                assert_text_is_in_the_log_alone(&server, &reply);
            }
        }
    }
    // A compressor may hold the text back for good.
    let reply = server.ask("/compressed/plain/Stalled", &[("accept-encoding", "gzip")]).await;
    assert_eq!(server.event_of(&reply)["message"], "500 internal_server_error");
}

async fn a_head_request_logs_it_once(framework: Framework) {
    let server = Server::start(framework);
    let mut replies = Vec::new();
    for path in ["/plain/AtOnce", "/plain/Late", "/plain/Stalled", "/books/2", "/disk", "/panic"] {
        replies.push(server.ask_with(Method::HEAD, path, &[]).await);
    }
    // The server has one thread, so it is done with those once it has answered this.
    assert_eq!(server.ask_with(Method::HEAD, "/books/1", &[]).await.status, 200);
    for reply in &replies {
        assert_eq!(reply.text, "");
        server.event_of(reply);
    }
    assert_eq!(server.logs.events().len(), replies.len());
}
