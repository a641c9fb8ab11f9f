//! The extractors, for actix-web.

use std::future::{Ready, ready};
use std::pin::Pin;

use actix_web::body::BoxBody;
use actix_web::dev::Payload;
use actix_web::error::JsonPayloadError;
use actix_web::http::header::ContentType;
use actix_web::{Error, FromRequest, HttpRequest, HttpResponse, Responder};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;
use serde_path_to_error::Segment;

use super::answer::{Answer, report_of};
use crate::door::extractors::{self, PathFault};
use crate::web::{Json, Path, Query};
use crate::{CommonError, Report};

type Extracting<T> = Pin<Box<dyn Future<Output = Result<T, Report>>>>;

/// actix-web reads the body, so that its `JsonConfig` still sets the limit and the content types.
fn read_json(
    request: &HttpRequest,
    payload: &mut Payload,
) -> impl Future<Output = Result<Box<RawValue>, Report>> + use<> {
    let reading = actix_web::web::Json::<Box<RawValue>>::from_request(request, payload);
    async move {
        match reading.await {
            Ok(body) => Ok(body.into_inner()),
            Err(error) => Err(unreadable_json(error)),
        }
    }
}

fn unreadable_json(error: Error) -> Report {
    // A `JsonConfig` error handler has answered with one of the application's errors.
    if let Some(answer) = error.as_error::<Answer>() {
        return answer.clone().into_report();
    }
    match error.as_error() {
        Some(JsonPayloadError::Deserialize(error)) => extractors::malformed_json(error),
        Some(JsonPayloadError::ContentType) => CommonError::UnsupportedMediaType.into(),
        _ => report_of(error.as_response_error().status_code()),
    }
}

impl<T: DeserializeOwned> FromRequest for Json<T> {
    type Error = Report;
    type Future = Extracting<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let reading = read_json(request, payload);
        Box::pin(async move {
            let body = reading.await?;
            Ok(Self(extractors::json(body.get().as_bytes())?))
        })
    }
}

impl<T: Serialize> Responder for Json<T> {
    type Body = BoxBody;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse {
        match serde_json::to_vec(&self.0) {
            Ok(body) => HttpResponse::Ok().insert_header(ContentType::json()).body(body),
            Err(error) => Report::internal(error).respond_to(request),
        }
    }
}

impl<T: DeserializeOwned> FromRequest for Query<T> {
    type Error = Report;
    type Future = Ready<Result<Self, Report>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(extractors::query(request.query_string()).map(Self))
    }
}

impl<T: DeserializeOwned> FromRequest for Path<T> {
    type Error = Report;
    type Future = Ready<Result<Self, Report>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(read_path(request).map(Self))
    }
}

fn read_path<T: DeserializeOwned>(request: &HttpRequest) -> Result<T, Report> {
    let parameters = request.match_info();
    let (place, message) = match parameters.load() {
        Ok(Tracked::Value(value)) => return Ok(value),
        Ok(Tracked::Failed { place, message }) => (place, message),
        Err(misuse) => return Err(Report::internal(misuse)),
    };
    let fault = match place.iter().next() {
        Some(Segment::Map { key }) => PathFault::Named(key),
        Some(Segment::Seq { index }) => PathFault::AtIndex(*index),
        _ => PathFault::Unplaced(&message),
    };
    let names: Vec<&str> = parameters.iter().map(|(name, _)| name).collect();
    Err(extractors::bad_path(fault, &names))
}

/// A value, or where in the path's parameters it failed.
enum Tracked<T> {
    Value(T),
    Failed { place: serde_path_to_error::Path, message: String },
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Tracked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let error = match serde_path_to_error::deserialize(deserializer) {
            Ok(value) => return Ok(Self::Value(value)),
            Err(error) => error,
        };
        let message = error.inner().to_string();
        if error_pointer::parameters::is_misfit(&message) {
            return Err(error.into_inner());
        }
        Ok(Self::Failed { place: error.path().clone(), message })
    }
}

/// Implements the extractor `Valid` of the module of one version of `validator`.
#[cfg(feature = "__validator")]
macro_rules! impl_valid {
    ($version:ident) => {
        const _: () = {
            use crate::$version::Valid;
            use crate::$version::extract::{valid_json, valid_query};
            use crate::$version::validator::Validate;

            impl<T: DeserializeOwned + Validate + 'static> FromRequest for Valid<Json<T>> {
                type Error = Report;
                type Future = Extracting<Self>;

                fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
                    let reading = read_json(request, payload);
                    Box::pin(async move {
                        let body = reading.await?;
                        Ok(Self(Json(valid_json(body.get().as_bytes())?)))
                    })
                }
            }

            impl<T: DeserializeOwned + Validate> FromRequest for Valid<Query<T>> {
                type Error = Report;
                type Future = Ready<Result<Self, Report>>;

                fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
                    ready(valid_query(request.query_string()).map(|query| Self(Query(query))))
                }
            }
        };
    };
}

#[cfg(feature = "validator-0_20")]
impl_valid!(validator_0_20);
#[cfg(feature = "validator-0_21")]
impl_valid!(validator_0_21);
