//! The shop over gRPC and gRPC-Web.

use error_runtime::Renderer;
use error_runtime::tonic_0_14::ErrorLayer;
use tonic::transport::server::TcpIncoming;
use tonic::transport::{Error, Server};
use tonic::{Request, Response, Status};

use crate::proto::shop_server::{Shop, ShopServer};
use crate::proto::{Order, Receipt};
use crate::{DOMAIN, shop};

struct GrpcShop;

#[tonic::async_trait]
impl Shop for GrpcShop {
    async fn place_order(&self, request: Request<Order>) -> Result<Response<Receipt>, Status> {
        Ok(Response::new(shop::place(request.into_inner())?))
    }
}

pub async fn serve(connections: TcpIncoming, renderer: Renderer) -> Result<(), Error> {
    Server::builder()
        .accept_http1(true)
        .layer(ErrorLayer::new(renderer, DOMAIN))
        .layer(tonic_web::GrpcWebLayer::new())
        .add_service(ShopServer::new(GrpcShop))
        .serve_with_incoming(connections)
        .await
}
