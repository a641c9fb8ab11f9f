//! Errors as responses in any tower service over `http` types, such as one for hyper or lambda_http.
//!
//! The service returns `Err`, so `?` works in it. [`ErrorLayer`] sends that as a response in the
//! request's language, and covers every other failure.
//!
//! ```
//! use error_runtime::http::{Request, Response};
//! use error_runtime::tower_0_3::ErrorLayer;
//! use error_runtime::{ApiError, Renderer};
//! use tower_layer::Layer;
//! use tower_service::Service;
//!
//! #[derive(Debug, ApiError)]
//! #[api_error(status = 404, untranslated)]
//! struct NoSuchSeat;
//!
//! fn serve<S>(seats: S) -> impl Service<Request<String>>
//! where
//!     S: Service<Request<String>, Response = Response<String>, Error = NoSuchSeat>,
//! {
//!     ErrorLayer::new(Renderer::default()).layer(seats)
//! }
//! ```

mod body;
pub(super) mod exchange;
mod layer;

pub use self::body::ErrorBody;
pub use self::layer::{ErrorFuture, ErrorLayer, ErrorService, ServiceError};
