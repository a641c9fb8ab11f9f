//! The extractors, for actix-web.

use std::future::{Ready, ready};
use std::pin::Pin;

use actix_web::body::BoxBody;
use actix_web::dev::Payload;
use actix_web::error::JsonPayloadError;
use actix_web::http::header::ContentType;
use actix_web::{FromRequest, HttpRequest, HttpResponse, Responder};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;
use serde_path_to_error::Segment;

use crate::error::{CommonError, Report};
use crate::web::{Json, Path, Query, decode, replace};

type Extracting<T> = Pin<Box<dyn Future<Output = Result<T, Report>>>>;

/// actix-web reads the body, so that its `JsonConfig` still sets the limit and the content types.
impl<T: DeserializeOwned> FromRequest for Json<T> {
    type Error = Report;
    type Future = Extracting<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let read = actix_web::web::Json::<Box<RawValue>>::from_request(request, payload);
        Box::pin(async move {
            let body = read.await.map_err(|error| match error.as_error() {
                Some(JsonPayloadError::Deserialize(error)) => decode::malformed_json(error),
                Some(JsonPayloadError::ContentType) => CommonError::UnsupportedMediaType.into(),
                _ => replace::report(error.as_response_error().status_code().as_u16(), None),
            })?;
            decode::json(body.get().as_bytes()).map(Self)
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
        ready(decode::query(request.query_string()).map(Self))
    }
}

/// A value, or where in the path's parameters it failed.
struct Tracked<T>(Result<T, serde_path_to_error::Path>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Tracked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match serde_path_to_error::deserialize(deserializer) {
            Err(error) if is_misuse(&error.inner().to_string()) => Err(error.into_inner()),
            outcome => Ok(Self(outcome.map_err(|error| error.path().clone()))),
        }
    }
}

/// Whether the route does not fit the type, which is no fault of the client's. Only the text tells.
fn is_misuse(message: &str) -> bool {
    ["wrong number of parameters", "unsupported type"]
        .iter()
        .any(|start| message.starts_with(start))
}

impl<T: DeserializeOwned> FromRequest for Path<T> {
    type Error = Report;
    type Future = Ready<Result<Self, Report>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let parameters = request.match_info();
        ready(parameters.load().map_err(Report::internal).and_then(|Tracked(value)| {
            value.map(Self).map_err(|place| {
                let index = match place.iter().next() {
                    Some(Segment::Seq { index }) => Some(*index),
                    _ => (parameters.segment_count() == 1).then_some(0),
                };
                let by_index = || Some(parameters.iter().nth(index?)?.0);
                decode::bad_parameter("invalid", decode::first_key(&place).or_else(by_index))
            })
        }))
    }
}

#[cfg(feature = "validator-0_21")]
mod valid {
    use validator::Validate;

    use super::{
        DeserializeOwned, Extracting, FromRequest, HttpRequest, Json, Payload, Query, Ready,
        Report, decode, ready,
    };
    use crate::integrations::validator_0_21::{validate, validate_query};
    use crate::web::Valid;

    impl<T: DeserializeOwned + Validate + 'static> FromRequest for Valid<Json<T>> {
        type Error = Report;
        type Future = Extracting<Self>;

        fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
            let extract = Json::<T>::from_request(request, payload);
            Box::pin(async move {
                extract.await.and_then(|json| validate(&json.0).map(|()| Self(json)))
            })
        }
    }

    impl<T: DeserializeOwned + Validate> FromRequest for Valid<Query<T>> {
        type Error = Report;
        type Future = Ready<Result<Self, Report>>;

        fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
            ready(
                decode::query(request.query_string())
                    .and_then(|query| validate_query(&query).map(|()| Self(Query(query)))),
            )
        }
    }
}
