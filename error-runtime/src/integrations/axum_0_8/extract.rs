//! The extractors, for axum.

use axum::body::Bytes;
use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{
    FromRequest, FromRequestParts, OptionalFromRequest, OptionalFromRequestParts, RawPathParams,
    Request,
};
use axum::response::{IntoResponse, Response};
use http::HeaderValue;
use http::header::CONTENT_TYPE;
use http::request::Parts;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::door::extractors::{self, PathFault};
use crate::door::is_json;
use crate::web::{Json, Path, Query};
use crate::{CommonError, Report};

async fn read_json<S: Send + Sync>(request: Request, state: &S) -> Result<Bytes, Report> {
    match request.headers().get(CONTENT_TYPE) {
        Some(content_type) if is_json(&String::from_utf8_lossy(content_type.as_bytes())) => {}
        _ => return Err(CommonError::UnsupportedMediaType.into()),
    }
    match Bytes::from_request(request, state).await {
        Ok(body) => Ok(body),
        Err(rejection) => Err(Report::from_status(rejection.status())),
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Json<T> {
    type Rejection = Report;

    async fn from_request(request: Request, state: &S) -> Result<Self, Report> {
        let body = read_json(request, state).await?;
        Ok(Self(extractors::json(&body)?))
    }
}

/// As with axum's own, a request without a content type has no body.
impl<T: DeserializeOwned, S: Send + Sync> OptionalFromRequest<S> for Json<T> {
    type Rejection = Report;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Report> {
        if !request.headers().contains_key(CONTENT_TYPE) {
            return Ok(None);
        }
        let body = read_json(request, state).await?;
        Ok(Some(Self(extractors::json(&body)?)))
    }
}

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        let headers = [(CONTENT_TYPE, HeaderValue::from_static("application/json"))];
        match serde_json::to_vec(&self.0) {
            Ok(body) => (headers, body).into_response(),
            Err(error) => Report::internal(error).into_response(),
        }
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Report;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Report> {
        let query = parts.uri.query().unwrap_or_default();
        Ok(Self(extractors::query(query)?))
    }
}

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Report;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Report> {
        match <axum::extract::Path<T> as FromRequestParts<S>>::from_request_parts(parts, state)
            .await
        {
            Ok(path) => Ok(Self(path.0)),
            Err(rejection) => Err(bad_path(rejection, parts).await),
        }
    }
}

/// As with axum's own, it is `None` on a route that has no parameters.
impl<T: DeserializeOwned + Send + 'static, S: Send + Sync> OptionalFromRequestParts<S> for Path<T> {
    type Rejection = Report;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Report> {
        match Option::<axum::extract::Path<T>>::from_request_parts(parts, state).await {
            Ok(path) => Ok(path.map(|path| Self(path.0))),
            Err(rejection) => Err(bad_path(rejection, parts).await),
        }
    }
}

async fn bad_path(rejection: PathRejection, parts: &mut Parts) -> Report {
    let error = match rejection {
        PathRejection::FailedToDeserializePathParams(error) if error.status().is_client_error() => {
            error
        }
        // The route does not fit the type, which is no fault of the client's.
        misuse => return Report::internal(misuse),
    };
    let fault = match error.kind() {
        ErrorKind::ParseErrorAtKey { key, .. }
        | ErrorKind::DeserializeError { key, .. }
        | ErrorKind::InvalidUtf8InPathParam { key } => PathFault::Named(key),
        ErrorKind::ParseErrorAtIndex { index, .. } => PathFault::AtIndex(*index),
        ErrorKind::Message(message) => PathFault::Unplaced(message),
        _ => PathFault::Unplaced(""),
    };
    let parameters = RawPathParams::from_request_parts(parts, &()).await;
    let names: Vec<&str> = parameters.iter().flatten().map(|(name, _)| name).collect();
    extractors::bad_path(fault, &names)
}

/// Implements the extractor `Valid` of the module of one version of `validator`.
#[cfg(feature = "__validator")]
macro_rules! impl_valid {
    ($version:ident) => {
        const _: () = {
            use crate::$version::Valid;
            use crate::$version::extract::{valid_json, valid_query};
            use crate::$version::validator::Validate;

            impl<T: DeserializeOwned + Validate, S: Send + Sync> FromRequest<S> for Valid<Json<T>> {
                type Rejection = Report;

                async fn from_request(request: Request, state: &S) -> Result<Self, Report> {
                    let body = read_json(request, state).await?;
                    Ok(Self(Json(valid_json(&body)?)))
                }
            }

            impl<T: DeserializeOwned + Validate, S: Send + Sync> FromRequestParts<S>
                for Valid<Query<T>>
            {
                type Rejection = Report;

                async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Report> {
                    let query = parts.uri.query().unwrap_or_default();
                    Ok(Self(Query(valid_query(query)?)))
                }
            }
        };
    };
}

#[cfg(feature = "validator-0_20")]
impl_valid!(validator_0_20);
#[cfg(feature = "validator-0_21")]
impl_valid!(validator_0_21);
