//! A service whose messages are plain text, so that it needs no generated code.

use std::convert::Infallible;
use std::sync::{Arc, Mutex};

use bytes::{Buf, BufMut};
use error_runtime::RendererBuilder;
use error_runtime::tonic_0_14::ErrorLayer;
use futures_util::stream::{self, BoxStream, StreamExt};
use tonic::body::Body;
use tonic::codec::{Codec, DecodeBuf, Decoder, EncodeBuf, Encoder};
use tonic::transport::server::TcpIncoming;
use tonic::transport::{Channel, Endpoint, Server};
use tonic::{Request, Response, Status};
use tower::service_fn;

#[derive(Clone, Copy)]
struct TextCodec;

impl Codec for TextCodec {
    type Encode = String;
    type Decode = String;
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        Self
    }

    fn decoder(&mut self) -> Self {
        Self
    }
}

impl Encoder for TextCodec {
    type Item = String;
    type Error = Status;

    fn encode(&mut self, text: String, out: &mut EncodeBuf<'_>) -> Result<(), Status> {
        out.put_slice(text.as_bytes());
        Ok(())
    }
}

impl Decoder for TextCodec {
    type Item = String;
    type Error = Status;

    fn decode(&mut self, bytes: &mut DecodeBuf<'_>) -> Result<Option<String>, Status> {
        Ok(Some(String::from_utf8(bytes.copy_to_bytes(bytes.remaining()).into()).unwrap()))
    }
}

pub(super) type Handler = fn(&str) -> Result<String, Status>;

/// What a hook saw of an event.
#[derive(Debug)]
pub(super) struct Logged {
    pub(super) code: String,
    pub(super) status: u16,
    pub(super) request_id: String,
    /// The error, its causes and the body.
    pub(super) text: String,
}

pub(super) struct Running {
    channel: Channel,
    events: Arc<Mutex<Vec<Logged>>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Call {
    Unary,
    /// The handler makes the second message of a stream.
    Streaming,
}

pub(super) const CALLS: [Call; 2] = [Call::Unary, Call::Streaming];

pub(super) async fn route(
    request: axum::http::Request<Body>,
    handle: Handler,
) -> axum::http::Response<Body> {
    let mut grpc = tonic::server::Grpc::new(TextCodec);
    if request.uri().path().ends_with("Unary") {
        let unary = service_fn(move |request: Request<String>| async move {
            if request.get_ref() == "hang" {
                std::future::pending::<()>().await;
            }
            handle(request.get_ref()).map(Response::new)
        });
        return grpc.unary(unary, request).await;
    }
    let streaming = service_fn(move |request: Request<String>| async move {
        let second = stream::once(async move {
            tokio::task::yield_now().await;
            handle(request.get_ref())
        });
        let messages: BoxStream<'_, _> =
            stream::iter([Ok("first".to_owned())]).chain(second).boxed();
        Ok::<_, Status>(Response::new(messages))
    });
    grpc.server_streaming(streaming, request).await
}

impl Running {
    pub(super) fn start(builder: RendererBuilder, handle: Handler) -> Self {
        Self::start_with(builder, |layer| layer, handle)
    }

    pub(super) fn start_with(
        builder: RendererBuilder,
        set_up: fn(ErrorLayer) -> ErrorLayer,
        handle: Handler,
    ) -> Self {
        let events = Arc::new(Mutex::new(Vec::new()));
        let seen = Arc::clone(&events);
        let builder = builder.on_failure(move |event| {
            seen.lock().unwrap().push(Logged {
                code: event.code().to_string(),
                status: event.status().as_u16(),
                request_id: event.request_id().unwrap_or_default().to_owned(),
                text: format!("{} {:?} {}", event.error(), event.causes(), event.body()),
            });
        });
        let layer = set_up(ErrorLayer::new(builder.build().unwrap(), "shop.example"));
        let incoming = TcpIncoming::bind("127.0.0.1:0".parse().unwrap()).unwrap();
        let address = incoming.local_addr().unwrap();
        let service =
            service_fn(
                move |request| async move { Ok::<_, Infallible>(route(request, handle).await) },
            );
        let incoming = incoming.with_nodelay(Some(true));
        tokio::spawn(Server::builder().layer(layer).serve_with_incoming(service, incoming));
        Self { events, ..Self::client_of(address) }
    }

    /// A client that takes no more than 8 KiB of headers, as gRPC's own libraries do.
    pub(super) fn client_of(address: std::net::SocketAddr) -> Self {
        let endpoint = Endpoint::from_shared(format!("http://{address}")).unwrap();
        let channel = endpoint.http2_max_header_list_size(8192).connect_lazy();
        Self { channel, events: Arc::default() }
    }

    pub(super) async fn call(
        &self,
        call: Call,
        text: &str,
        metadata: &[(&'static str, &str)],
    ) -> Result<String, Status> {
        let mut request = Request::new(text.to_owned());
        for (name, value) in metadata {
            request.metadata_mut().insert(*name, value.parse().unwrap());
        }
        let mut client = tonic::client::Grpc::new(self.channel.clone());
        client.ready().await.unwrap();
        let path = format!("/shop.Seats/{call:?}").parse().unwrap();
        if let Call::Unary = call {
            return Ok(client.unary(request, path, TextCodec).await?.into_inner());
        }
        let mut messages = client.server_streaming(request, path, TextCodec).await?.into_inner();
        assert_eq!(messages.message().await?.unwrap(), "first");
        let second = messages.message().await?.unwrap();
        assert_eq!(messages.message().await?, None);
        Ok(second)
    }

    pub(super) async fn fail(&self, call: Call, text: &str, language: &str) -> Status {
        self.call(call, text, &[("accept-language", language)]).await.unwrap_err()
    }

    /// The events since the last time.
    pub(super) fn logged(&self) -> Vec<Logged> {
        std::mem::take(&mut self.events.lock().unwrap())
    }
}
