//! utoipa's `IntoResponses` for the runtime's types.

use std::collections::BTreeMap;

use super::utoipa::IntoResponses;
use super::utoipa::openapi::{RefOr, Response};
use crate::door::markers;
use crate::openapi::Partial;
use crate::{CommonError, Describe, Report, Upstream};

/// By status.
pub type Responses = BTreeMap<String, RefOr<Response>>;

/// The marker that `finish` replaces with a type's errors.
pub fn responses<T: Describe + ?Sized>() -> Responses {
    marker(markers::key_of::<T>())
}

fn marker(key: String) -> Responses {
    Responses::from([(key, RefOr::T(Response::new(markers::REMINDER)))])
}

macro_rules! impl_into_responses {
    ($($error:ty => $key:expr,)*) => {$(
        impl IntoResponses for $error {
            fn responses() -> Responses {
                marker($key)
            }
        }
    )*};
}

impl_into_responses! {
    CommonError => markers::key_of::<Self>(),
    Partial => markers::key_of::<Self>(),
    Report => markers::key_of::<Self>(),
    Upstream => markers::key_of_upstream(),
}

#[cfg(all(feature = "__web", feature = "__rules"))]
macro_rules! impl_valid {
    ($module:ident: $($bound:tt)*) => {
        /// utoipa does not ask a handler's arguments for their responses, so `Valid` is named among them.
        impl<T> IntoResponses for crate::$module::Valid<T> {
            fn responses() -> Responses {
                marker(markers::key_of_validation())
            }
        }
    };
}

#[cfg(feature = "__web")]
for_each_valid!(impl_valid);

/// The 200, so that `auto_into_responses` can read `Result<Json<T>, E>`.
#[cfg(feature = "__web")]
impl<T: super::utoipa::ToSchema> IntoResponses for crate::web::Json<T> {
    fn responses() -> Responses {
        use super::document::SCHEMAS;
        use super::utoipa::openapi::{Content, ResponseBuilder};

        let mut schemas = Vec::new();
        T::schemas(&mut schemas);
        let schema = T::schema();
        let own_reference = format!("\"#/components/schemas/{}\"", T::name());
        let is_recursive = serde_json::to_string(&(&schema, &schemas))
            .is_ok_and(|json| json.contains(&own_reference));
        if is_recursive {
            schemas.push((T::name().into_owned(), schema.clone()));
        }
        let mut response = ResponseBuilder::new()
            .description("OK")
            .content("application/json", Content::new(Some(schema)))
            .build();
        if !schemas.is_empty()
            && let Ok(schemas) = serde_json::to_value(BTreeMap::from_iter(schemas))
        {
            response.extensions = Some([(SCHEMAS, schemas)].into_iter().collect());
        }
        Responses::from([("200".to_owned(), RefOr::T(response))])
    }
}
