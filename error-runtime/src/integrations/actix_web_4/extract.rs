//! The extractors, for actix-web.

use std::future::{Ready, ready};
use std::pin::Pin;

use actix_web::body::BoxBody;
use actix_web::dev::Payload;
use actix_web::error::JsonPayloadError;
use actix_web::http::Method;
use actix_web::http::header::ContentType;
use actix_web::{Error, FromRequest, HttpRequest, HttpResponse, Responder};
use error_pointer::parameters::{PathTrial, encode_pairs, is_misfit};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::answer::{Answer, report_of};
use crate::door::extractors;
use crate::web::{Form, Json, Path, Query};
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
            Err(error) => Err(unreadable(error)),
        }
    }
}

/// Likewise for its `FormConfig`.
fn read_form(request: &HttpRequest, payload: &mut Payload) -> Extracting<String> {
    if matches!(*request.method(), Method::GET | Method::HEAD) {
        return Box::pin(ready(Ok(request.query_string().to_owned())));
    }
    let reading = actix_web::web::Form::<Vec<(String, String)>>::from_request(request, payload);
    Box::pin(async move { Ok(encode_pairs(&reading.await.map_err(unreadable)?)) })
}

fn unreadable(error: Error) -> Report {
    // A configuration's error handler has answered with one of the application's errors.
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

impl<T: DeserializeOwned> FromRequest for Form<T> {
    type Error = Report;
    type Future = Extracting<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let reading = read_form(request, payload);
        Box::pin(async move { Ok(Self(extractors::form(&reading.await?)?)) })
    }
}

#[cfg(feature = "headers-0_4")]
impl<T: headers_core::Header> FromRequest for crate::web::Header<T> {
    type Error = Report;
    type Future = Ready<Result<Self, Report>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let values = request.headers().get_all(T::name().as_str());
        let values: Vec<http::HeaderValue> =
            values.filter_map(|value| value.as_bytes().try_into().ok()).collect();
        ready(extractors::header(values.iter()).map(Self))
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
    match parameters.load() {
        Ok(value) => Ok(value),
        Err(error) if is_misfit(&error.to_string()) => Err(Report::internal(error)),
        Err(_) => {
            let names: Vec<&str> = parameters.iter().map(|(name, _)| name).collect();
            Err(extractors::bad_path(parameters.load::<PathTrial<T>>().ok(), &names))
        }
    }
}

#[cfg(feature = "__rules")]
macro_rules! impl_valid {
    ($module:ident: $($bound:tt)*) => {
        const _: () = {
            use crate::$module::{Valid, check};
            use crate::integrations::rules::valid;

            impl<T: DeserializeOwned + $($bound)* + 'static> FromRequest for Valid<Json<T>> {
                type Error = Report;
                type Future = Extracting<Self>;

                fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
                    let reading = read_json(request, payload);
                    Box::pin(async move { Ok(Self(Json(valid::json(reading.await?.get().as_bytes(), check)?))) })
                }
            }

            impl<T: DeserializeOwned + $($bound)* + 'static> FromRequest for Valid<Form<T>> {
                type Error = Report;
                type Future = Extracting<Self>;

                fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
                    let reading = read_form(request, payload);
                    Box::pin(async move { Ok(Self(Form(valid::form(&reading.await?, check)?))) })
                }
            }

            impl<T: DeserializeOwned + $($bound)*> FromRequest for Valid<Query<T>> {
                type Error = Report;
                type Future = Ready<Result<Self, Report>>;

                fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
                    ready(valid::query(request.query_string(), check).map(|query| Self(Query(query))))
                }
            }
        };
    };
}

for_each_valid!(impl_valid);
