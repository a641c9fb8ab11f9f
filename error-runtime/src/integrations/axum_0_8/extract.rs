//! The extractors, for axum.

use axum::body::Bytes;
use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{
    FromRequest, FromRequestParts, OptionalFromRequest, OptionalFromRequestParts, RawPathParams,
    Request,
};
use axum::response::{IntoResponse, Response};
use error_pointer::parameters::PathTrial;
use http::header::CONTENT_TYPE;
use http::request::Parts;
use http::{HeaderValue, Method};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::door::{extractors, is_form, is_json};
use crate::web::{Form, Json, Path, Query};
use crate::{CommonError, Report};

async fn read_json<S: Send + Sync>(request: Request, state: &S) -> Result<Bytes, Report> {
    read_body(request, state, is_json).await
}

async fn read_form<S: Send + Sync>(request: Request, state: &S) -> Result<String, Report> {
    if matches!(*request.method(), Method::GET | Method::HEAD) {
        return Ok(request.uri().query().unwrap_or_default().to_owned());
    }
    Ok(String::from_utf8_lossy(&read_body(request, state, is_form).await?).into_owned())
}

async fn read_body<S: Send + Sync>(
    request: Request,
    state: &S,
    is_taken: fn(&str) -> bool,
) -> Result<Bytes, Report> {
    match request.headers().get(CONTENT_TYPE) {
        Some(content_type) if is_taken(&String::from_utf8_lossy(content_type.as_bytes())) => {}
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

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Form<T> {
    type Rejection = Report;

    async fn from_request(request: Request, state: &S) -> Result<Self, Report> {
        Ok(Self(extractors::form(&read_form(request, state).await?)?))
    }
}

#[cfg(feature = "headers-0_4")]
impl<T: headers_core::Header, S: Send + Sync> FromRequestParts<S> for crate::web::Header<T> {
    type Rejection = Report;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Report> {
        Ok(Self(extractors::header(parts.headers.get_all(T::name()).iter())?))
    }
}

/// It is `None` if the header is missing. A bad one still fails.
#[cfg(feature = "headers-0_4")]
impl<T: headers_core::Header, S: Send + Sync> OptionalFromRequestParts<S>
    for crate::web::Header<T>
{
    type Rejection = Report;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Report> {
        if !parts.headers.contains_key(T::name()) {
            return Ok(None);
        }
        Ok(Some(Self(extractors::header(parts.headers.get_all(T::name()).iter())?)))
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
            Err(rejection) => Err(bad_path::<T>(rejection, parts).await),
        }
    }
}

/// As with axum's own, it is `None` on a route that has no parameters.
impl<T: DeserializeOwned + Send + 'static, S: Send + Sync> OptionalFromRequestParts<S> for Path<T> {
    type Rejection = Report;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Report> {
        match Option::<axum::extract::Path<T>>::from_request_parts(parts, state).await {
            Ok(path) => Ok(path.map(|path| Self(path.0))),
            Err(rejection) => Err(bad_path::<T>(rejection, parts).await),
        }
    }
}

async fn bad_path<T: DeserializeOwned>(rejection: PathRejection, parts: &mut Parts) -> Report {
    let error = match rejection {
        PathRejection::FailedToDeserializePathParams(error) if error.status().is_client_error() => {
            error
        }
        // The route does not fit the type, which is no fault of the client's.
        misuse => return Report::internal(misuse),
    };
    match error.kind() {
        ErrorKind::InvalidUtf8InPathParam { key } => {
            return extractors::bad_parameter("invalid", Some(key));
        }
        ErrorKind::Message(message) if error_pointer::parameters::is_misfit(message) => {
            return Report::internal(message.clone());
        }
        _ => {}
    }
    let trial =
        <axum::extract::Path<PathTrial<T>> as FromRequestParts<()>>::from_request_parts(parts, &())
            .await;
    let parameters = RawPathParams::from_request_parts(parts, &()).await;
    let names: Vec<&str> = parameters.iter().flatten().map(|(name, _)| name).collect();
    extractors::bad_path(trial.ok().map(|trial| trial.0), &names)
}

#[cfg(feature = "__rules")]
macro_rules! impl_valid {
    ($module:ident: $($bound:tt)*) => {
        const _: () = {
            use crate::$module::{Valid, check};
            use crate::integrations::rules::valid;

            impl<T: DeserializeOwned + $($bound)*, S: Send + Sync> FromRequest<S> for Valid<Json<T>> {
                type Rejection = Report;

                async fn from_request(request: Request, state: &S) -> Result<Self, Report> {
                    Ok(Self(Json(valid::json(&read_json(request, state).await?, check)?)))
                }
            }

            impl<T: DeserializeOwned + $($bound)*, S: Send + Sync> FromRequest<S> for Valid<Form<T>> {
                type Rejection = Report;

                async fn from_request(request: Request, state: &S) -> Result<Self, Report> {
                    Ok(Self(Form(valid::form(&read_form(request, state).await?, check)?)))
                }
            }

            impl<T: DeserializeOwned + $($bound)*, S: Send + Sync> FromRequestParts<S> for Valid<Query<T>> {
                type Rejection = Report;

                async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Report> {
                    Ok(Self(Query(valid::query(parts.uri.query().unwrap_or_default(), check)?)))
                }
            }
        };
    };
}

for_each_valid!(impl_valid);
