//! gRPC-Web, with tonic's layer for it inside ours and outside it.

use std::convert::Infallible;
use std::sync::{Arc, Mutex};

use base64::prelude::{BASE64_STANDARD, Engine};
use error_runtime::tonic_0_14::ErrorLayer;
use tonic::Status;
use tonic::transport::Server;
use tonic::transport::server::TcpIncoming;
use tonic_web::GrpcWebLayer;
use tower::service_fn;

use super::server::route;
use super::{SeatError, builder};
use crate::server::{client, send};

fn handle(text: &str) -> Result<String, Status> {
    match text {
        "taken" => Err(SeatError::SeatTaken { number: 3 })?,
        "plain" => Err(Status::internal("MARKER")),
        _ => panic!("MARKER"),
    }
}

#[tokio::test]
async fn either_order_of_layers_sends_the_status_and_logs_it_once() {
    for is_ours_outside in [true, false] {
        let codes = Arc::new(Mutex::new(Vec::new()));
        let seen = Arc::clone(&codes);
        let renderer =
            builder().on_failure(move |event| seen.lock().unwrap().push(event.code().to_string()));
        let ours = ErrorLayer::new(renderer.build().unwrap(), "shop.example");
        let incoming = TcpIncoming::bind("127.0.0.1:0".parse().unwrap()).unwrap();
        let address = incoming.local_addr().unwrap();
        let service = service_fn(async |request| Ok::<_, Infallible>(route(request, handle).await));
        let server = Server::builder().accept_http1(true);
        if is_ours_outside {
            tokio::spawn(
                server
                    .layer(ours)
                    .layer(GrpcWebLayer::new())
                    .serve_with_incoming(service, incoming),
            );
        } else {
            tokio::spawn(
                server
                    .layer(GrpcWebLayer::new())
                    .layer(ours)
                    .serve_with_incoming(service, incoming),
            );
        }

        let cases = [
            ("taken", "seat_taken", 9),
            ("plain", "internal_server_error", 13),
            ("panic", "internal_server_error", 13),
        ];
        for (kind, call) in
            [("", "Unary"), ("", "Streaming"), ("-text", "Unary"), ("-text", "Streaming")]
        {
            for (text, code, number) in cases {
                let media_type = format!("application/grpc-web{kind}");
                let mut frame = [&[0, 0, 0, 0, 5], text.as_bytes()].concat();
                if kind == "-text" {
                    frame = BASE64_STANDARD.encode(frame).into();
                }
                let request =
                    client().build().unwrap().post(format!("http://{address}/shop.Seats/{call}"));
                let reply = send(
                    request
                        .header("content-type", &media_type)
                        .header("accept", &media_type)
                        .body(frame),
                )
                .await;
                let mut body = reply.text.clone();
                if kind == "-text" {
                    let groups = body
                        .as_bytes()
                        .chunks(4)
                        .flat_map(|group| BASE64_STANDARD.decode(group).unwrap());
                    body = String::from_utf8_lossy(&groups.collect::<Vec<u8>>()).into_owned();
                }
                let all = format!(
                    "grpc-status:{}\r\n{body} {:?}",
                    reply.header("grpc-status"),
                    reply.headers
                );
                let case = format!("{is_ours_outside} {kind} {call} {text}: {all}");
                assert!(reply.header("content-type").starts_with(&media_type), "{case}");
                assert!(all.contains(&format!("grpc-status:{number}\r\n")), "{case}");
                assert!(all.contains("grpc-status-details-bin"), "{case}");
                assert!(!all.contains("ticket") && !all.contains("MARKER"), "{case}");
                assert_eq!(std::mem::take(&mut *codes.lock().unwrap()), [code], "{case}");
            }
        }
    }
}
