//! The extractors, for axum.

use axum::body::Bytes;
use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequest, FromRequestParts, OptionalFromRequest, RawPathParams, Request};
use axum::response::{IntoResponse, Response};
use http::HeaderValue;
use http::header::CONTENT_TYPE;
use http::request::Parts;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{CommonError, Report};
use crate::web::{Json, Path, Query, decode};

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Json<T> {
    type Rejection = Report;

    async fn from_request(request: Request, state: &S) -> Result<Self, Report> {
        if !decode::is_json(request.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes)) {
            return Err(CommonError::UnsupportedMediaType.into());
        }
        let body = Bytes::from_request(request, state)
            .await
            .map_err(|rejection| Report::from_status(rejection.status()))?;
        decode::json(&body).map(Self)
    }
}

/// As with axum's own, a request without a content type has no body.
impl<T: DeserializeOwned, S: Send + Sync> OptionalFromRequest<S> for Json<T> {
    type Rejection = Report;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Report> {
        if !request.headers().contains_key(CONTENT_TYPE) {
            return Ok(None);
        }
        <Self as FromRequest<S>>::from_request(request, state).await.map(Some)
    }
}

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        match serde_json::to_vec(&self.0) {
            Ok(body) => ([(CONTENT_TYPE, HeaderValue::from_static("application/json"))], body)
                .into_response(),
            Err(error) => Report::internal(error).into_response(),
        }
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Report;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Report> {
        decode::query(parts.uri.query().unwrap_or_default()).map(Self)
    }
}

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Report;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Report> {
        let kind = match axum::extract::Path::from_request_parts(parts, state).await {
            Ok(axum::extract::Path(value)) => return Ok(Self(value)),
            Err(PathRejection::FailedToDeserializePathParams(error))
                if error.status().is_client_error() =>
            {
                error.into_kind()
            }
            Err(misuse) => return Err(Report::internal(misuse)),
        };
        let raw = RawPathParams::from_request_parts(parts, state).await.ok();
        let names: Vec<&str> = raw.iter().flatten().map(|(name, _)| name).collect();
        let name = match &kind {
            ErrorKind::ParseErrorAtKey { key, .. }
            | ErrorKind::DeserializeError { key, .. }
            | ErrorKind::InvalidUtf8InPathParam { key } => Some(key.as_str()),
            ErrorKind::ParseErrorAtIndex { index, .. } => names.get(*index).copied(),
            _ => names.first().copied().filter(|_| names.len() == 1),
        };
        Err(decode::bad_parameter("invalid", name))
    }
}

#[cfg(feature = "validator-0_21")]
mod valid {
    use validator::Validate;

    use super::{
        DeserializeOwned, FromRequest, FromRequestParts, Json, Parts, Query, Report, Request,
    };
    use crate::integrations::validator_0_21::{validate, validate_query};
    use crate::web::Valid;

    impl<T: DeserializeOwned + Validate, S: Send + Sync> FromRequest<S> for Valid<Json<T>> {
        type Rejection = Report;

        async fn from_request(request: Request, state: &S) -> Result<Self, Report> {
            let json = Json::<T>::from_request(request, state).await?;
            validate(&json.0).map(|()| Self(json))
        }
    }

    impl<T: DeserializeOwned + Validate, S: Send + Sync> FromRequestParts<S> for Valid<Query<T>> {
        type Rejection = Report;

        async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Report> {
            let query = Query::<T>::from_request_parts(parts, state).await?;
            validate_query(&query.0).map(|()| Self(query))
        }
    }
}
