//! `Valid` for validator 0.20, beside that for 0.21.

use error_runtime::Renderer;
use error_runtime::validator_0_20::Valid;
use error_runtime::web::{Json, Query};
use serde::Deserialize;
use validator_0_20::Validate;

use crate::extract::{summary, violations};

#[derive(Deserialize, Validate)]
#[validate(crate = "validator_0_20")]
#[serde(rename_all = "camelCase")]
struct Search {
    #[validate(range(min = 1))]
    #[serde(alias = "limit")]
    page_size: u32,
}

#[test]
fn both_frameworks_name_the_field_as_it_was_sent() {
    let renderer = Renderer::default();
    let in_body = |body| summary(violations::<Valid<Json<Search>>, _>("/", body, &renderer));
    assert_eq!(in_body(r#"{"limit":0}"#), "/limit range");
    assert_eq!(in_body(r#"{"pageSize":1}"#), "");
    let in_query = violations::<Valid<Query<Search>>, _>("/?pageSize=0", "", &renderer);
    assert_eq!(summary(in_query), "pageSize range");
}
