use std::time::Duration;

use error_runtime::upstream::{Kind, Service};
use error_runtime::{ApiError, Upstream};
use tokio::io::AsyncWriteExt;

use super::integration::decode;
use super::reqwest;
use crate::fake_upstream::{TOKEN, answering, refusing, sending, serving, stalling_after, url};
use crate::support::json;
use crate::upstreams::{outcome, pharmacy, plain};

fn client() -> reqwest::ClientBuilder {
    reqwest::Client::builder().no_proxy().timeout(Duration::from_secs(60))
}

async fn fail(service: &Service, port: u16) -> Upstream {
    let sent = client().build().unwrap().get(url(port)).send().await;
    decode::<u32>(service, sent).await.unwrap_err()
}

#[tokio::test]
async fn a_success_is_decoded_and_an_empty_one_is_null() {
    let client = client().build().unwrap();
    let sent = client.get(url(answering(200, "", "[1, 2]").await)).send().await;
    assert_eq!(decode::<Vec<u8>>(&plain(), sent).await.unwrap(), [1, 2]);
    let sent = client.get(url(answering(204, "", "").await)).send().await;
    assert_eq!(decode::<Option<u8>>(&plain(), sent).await.unwrap(), None);
}

#[tokio::test]
async fn a_stall_before_or_inside_the_body_is_a_504() {
    for start in ["", "HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n1"] {
        let request = client().build().unwrap().get(url(stalling_after(start).await));
        let sent = request.timeout(Duration::from_millis(200)).send().await;
        let (response, event) = outcome(decode::<u32>(&pharmacy(), sent).await.unwrap_err());
        assert_eq!(response.status(), 504);
        assert_eq!(json(&response)["title"], "Gateway timeout");
        assert_eq!(event["upstream_kind"], "timeout");
    }
}

#[tokio::test]
async fn broken_connections_and_bodies_are_one_503_that_the_log_tells_apart() {
    let (_held, refused) = refusing();
    for (port, kind) in [
        (refused, "connection"),
        (sending("").await, "connection"),
        (sending("not HTTP\r\n\r\n").await, "connection"),
        (sending("HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n1").await, "connection"),
        (answering(200, "", "<html>").await, "decode"),
        (answering(200, "", &format!("\"{TOKEN}\"")).await, "decode"),
        (answering(200, "content-encoding: gzip\r\n", "this is no gzip stream").await, "decode"),
    ] {
        let (response, event) = outcome(fail(&pharmacy(), port).await);
        assert_eq!(response.status(), 503);
        assert_eq!(json(&response)["title"], "Service unavailable");
        assert_eq!(json(&response)["detail"], "Backend Service Outage");
        assert_eq!(event["upstream_kind"], kind, "{event}");
    }
}

/// No TLS library is built for the tests, so the connector fails as those libraries do.
#[tokio::test]
async fn a_connector_that_fails_its_handshake_is_a_tls_failure() {
    use std::io::{Error, ErrorKind};

    for (kind, message, expected) in [
        (ErrorKind::InvalidData, "received corrupt message of type InvalidContentType", Kind::Tls),
        (ErrorKind::Other, "error:0A000086:SSL routines::certificate verify failed", Kind::Tls),
        (ErrorKind::ConnectionReset, "connection reset by peer", Kind::Connection),
    ] {
        let (_held, port) = refusing();
        let layer = tower::util::MapErrLayer::new(move |_| {
            tower::BoxError::from(Error::new(kind, message))
        });
        let sent = client().connector_layer(layer).build().unwrap().get(url(port)).send().await;
        let failure = decode::<u32>(&plain(), sent).await.unwrap_err();
        assert_eq!(failure.kind(), expected);
        assert_eq!(outcome(failure).0.status(), 503);
    }
}

#[tokio::test]
async fn a_status_that_reqwest_made_an_error_is_still_mapped() {
    let sent = client().build().unwrap().get(url(answering(404, "", "").await)).send().await;
    let failure = decode::<u32>(&pharmacy(), sent.unwrap().error_for_status()).await.unwrap_err();
    assert_eq!(json(&outcome(failure).0)["code"], "no_prescription");
}

#[tokio::test]
async fn a_request_that_cannot_be_built_is_our_own_500() {
    let client = client().build().unwrap();
    let (_held, port) = refusing();
    for request in [
        client.get(format!("/stock?token={TOKEN}")),
        client.get(url(port).replace("http:", "ftp:")),
        client.get(url(port)).header("authorization", format!("{TOKEN}\n")),
        client.get(url(port)).header("no spaces", TOKEN),
    ] {
        let failure = decode::<u32>(&pharmacy(), request.send().await).await.unwrap_err();
        assert_eq!(failure.status(), 500);
        let (response, event) = outcome(failure);
        assert_eq!(json(&response)["code"], "internal_server_error");
        assert_eq!(event["upstream_kind"], "request");
        assert!(event.to_string().contains("builder error"), "{event}");
    }
}

#[tokio::test]
async fn a_redirect_loop_is_a_502() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let port = listener.local_addr().unwrap().port();
    let to_itself = move || async move { axum::response::Redirect::temporary(&url(port)) };
    tokio::spawn(axum::serve(listener, axum::Router::new().fallback(to_itself)).into_future());

    let (response, event) = outcome(fail(&pharmacy(), port).await);
    assert_eq!(json(&response)["code"], "bad_gateway");
    assert_eq!(event["upstream_kind"], "redirect");
}

/// reqwest makes such an error when an `https_only` client is redirected to plain HTTP.
#[tokio::test]
async fn the_url_inside_a_refused_redirect_is_not_logged() {
    let policy = reqwest::redirect::Policy::custom(|attempt| {
        let refusal = client().build().unwrap().get("relative").build().unwrap_err();
        let refusal = refusal.with_url(attempt.url().clone());
        attempt.error(refusal)
    });
    let port = answering(302, &format!("location: /next?token={TOKEN}\r\n"), "").await;
    let sent = client().redirect(policy).build().unwrap().get(url(port)).send().await;
    let (response, _) = outcome(decode::<u32>(&plain(), sent).await.unwrap_err());
    assert_eq!(response.status(), 502);
}

#[tokio::test]
async fn reqwests_own_decoding_error_does_not_quote_the_body() {
    let port = answering(200, "", &format!("\"{TOKEN}\"")).await;
    let response = client().build().unwrap().get(url(port)).send().await.unwrap();
    let error = response.json::<u32>().await.unwrap_err();
    let (_, event) = outcome(decode::<u32>(&plain(), Err(error)).await.unwrap_err());
    assert_eq!(event["upstream_kind"], "decode");
}

#[tokio::test]
async fn a_huge_body_is_not_read_further() {
    let (tell, was_cut_off) = tokio::sync::oneshot::channel();
    let port = serving(async move |mut stream| {
        let mut written = stream.write_all(b"HTTP/1.1 500 X\r\n\r\n").await;
        let megabyte = vec![b'x'; 1 << 20];
        for _ in 0..256 {
            written = written.and(stream.write_all(&megabyte).await);
        }
        tell.send(written.is_err()).unwrap();
    });
    assert_eq!(fail(&plain(), port.await).await.original_body().len(), 64 << 10);
    assert!(was_cut_off.await.unwrap());
}
