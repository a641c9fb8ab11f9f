use std::collections::BTreeMap;

use error_runtime::{Context, PublicNames, Renderer};
use serde::Deserialize;
use serde_json::{Value, json};

use super::integration::{validate, validate_query, violations};
use super::validator::{self, Validate, ValidationError};
use crate::fixtures::{body, every_format};
use crate::support::{Logs, text};

#[derive(Deserialize, Validate)]
#[validate(crate = "self::validator")]
#[serde(rename_all = "camelCase")]
#[validate(schema(function = "not_empty", skip_on_field_errors = false))]
struct Order {
    #[validate(nested)]
    line_items: Vec<LineItem>,
    #[validate(nested)]
    ship_to: Option<Address>,
    #[serde(default, rename = "gifts")]
    #[validate(nested)]
    presents: Vec<LineItem>,
    #[serde(default)]
    #[validate(nested)]
    by_name: BTreeMap<String, LineItem>,
}

#[derive(Deserialize, Validate)]
#[validate(crate = "self::validator")]
#[serde(rename_all = "camelCase")]
struct LineItem {
    #[validate(range(min = 1))]
    unit_price: i32,
}

#[derive(Deserialize, Validate)]
#[validate(crate = "self::validator")]
#[serde(rename_all = "SCREAMING-KEBAB-CASE")]
struct Address {
    #[validate(length(equal = 5, message = "Five digits, please"))]
    zip_code: String,
    #[validate(required)]
    r#type: Option<String>,
}

fn not_empty(order: &Order) -> Result<(), ValidationError> {
    if order.line_items.is_empty() { Err(ValidationError::new("blank")) } else { Ok(()) }
}

fn errors(order: Value, renderer: &Renderer) -> Value {
    body(validate(&serde_json::from_value::<Order>(order).unwrap()).unwrap_err(), renderer)["errors"].clone()
}

#[test]
fn paths_are_those_that_the_client_sent() {
    let order = json!({ "lineItems": [{ "unitPrice": 1 }, { "unitPrice": 2 }, { "unitPrice": 0 }], "shipTo": { "ZIP-CODE": "1" } });
    assert_eq!(
        errors(order, &Renderer::default()),
        json!([
            { "detail": "Must be at least 1", "pointer": "/lineItems/2/unitPrice", "code": "range" },
            { "detail": "Five digits, please", "pointer": "/shipTo/ZIP-CODE", "code": "length" },
            { "detail": "Is required", "pointer": "/shipTo/TYPE", "code": "required" },
        ])
    );
}

#[test]
fn a_structs_own_rule_points_at_the_struct() {
    assert_eq!(errors(json!({ "lineItems": [] }), &Renderer::default())[0]["pointer"], "");
}

#[test]
fn a_path_ends_at_a_map() {
    let order = json!({ "lineItems": [{ "unitPrice": 1 }], "byName": { "a": { "unitPrice": 0 } } });
    assert_eq!(errors(order, &Renderer::default())[0]["pointer"], "/byName");
}

#[test]
fn a_field_that_is_renamed_to_another_word_is_found() {
    let order = json!({ "lineItems": [{ "unitPrice": 1 }], "gifts": [{ "unitPrice": 0 }] });
    let renderer = Renderer::builder()
        .public_names(PublicNames::new().field("Order", "presents", "gifts"))
        .build()
        .unwrap();
    assert_eq!(errors(order, &renderer)[0]["pointer"], "/gifts/0/unitPrice");
}

#[test]
fn a_list_or_a_query_can_be_validated_by_itself() {
    let report =
        validate(&vec![LineItem { unit_price: 1 }, LineItem { unit_price: 0 }]).unwrap_err();
    assert_eq!(body(report, &Renderer::default())["errors"][0]["pointer"], "/1/unitPrice");
    let report = validate_query(&LineItem { unit_price: 0 }).unwrap_err();
    assert_eq!(body(report, &Renderer::default())["errors"][0]["parameter"], "unitPrice");
    assert!(validate(&LineItem { unit_price: 1 }).is_ok());
}

#[test]
fn a_secret_is_in_no_body_and_no_log_and_the_minimum_is_kept() {
    #[derive(Deserialize, Validate)]
    #[validate(crate = "self::validator")]
    struct Login {
        #[validate(length(min = 4))]
        pin: String,
        #[validate(must_match(other = "pin"))]
        again: String,
    }
    let report = || validate(&Login { pin: "zq9".into(), again: "zq8".into() }).unwrap_err();
    for renderer in every_format(Renderer::builder().params(true)) {
        let logs = Logs::of(|| {
            assert!(!text(&report().render(&renderer, &Context::new())).contains("zq"))
        });
        assert_eq!(logs.events().len(), 1);
        assert!(!logs.text().contains("zq"));
    }
    let errors = &body(report(), &Renderer::builder().params(true).build().unwrap())["errors"];
    assert_eq!(
        (&errors[0]["detail"], &errors[0]["params"]),
        (&json!("The length must be at least 4"), &json!({ "min": 4 }))
    );
}

#[test]
fn a_secret_stays_out_of_the_log_by_every_route() {
    use error_runtime::{ApiError, Report};

    #[derive(Deserialize, Validate)]
    #[validate(crate = "self::validator")]
    struct Login {
        #[validate(length(min = 4))]
        pin: String,
        #[validate(must_match(other = "pin", code = "mismatch"))]
        again: String,
    }
    #[derive(Debug, ApiError, thiserror::Error)]
    #[error("invalid: {0}")]
    #[api_error(with = map)]
    struct Invalid(#[from] validator::ValidationErrors);
    fn map(errors: &validator::ValidationErrors) -> Report {
        Report::validation(violations::<Login>(errors))
    }
    let errors = || Login { pin: "zq9".into(), again: "zq8".into() }.validate().unwrap_err();
    let renderer =
        Renderer::builder().params(true).rule(|errors| Some(map(errors))).build().unwrap();
    for report in
        [Invalid(errors()).into(), Report::internal(errors()), map(&errors()).with_cause(errors())]
    {
        let logs =
            Logs::of(|| assert!(!text(&report.render(&renderer, &Context::new())).contains("zq")));
        assert_eq!(logs.events()[0]["status"], 422);
        assert!(!logs.text().contains("zq"), "{}", logs.text());
    }
}

#[test]
fn a_bound_has_the_digits_that_it_was_written_with() {
    #[derive(Deserialize, Validate)]
    #[validate(crate = "self::validator")]
    struct Dose {
        #[validate(range(min = 0.1, max = 99_999.9))]
        narrow: f32,
        #[validate(range(min = 100_000.125, max = 5_368_709_120.0))]
        wide: f64,
    }

    let report = validate(&Dose { narrow: 0.05, wide: 0.0 }).unwrap_err();
    let renderer = Renderer::builder().languages(["de"]).rejected_values(true).build().unwrap();
    let errors = &body(report, &renderer)["errors"];
    assert_eq!(errors[0]["detail"], "Muss zwischen 0,1 und 99999,9 liegen");
    assert_eq!(errors[0]["rejected_value"], 0.05);
    assert_eq!(errors[1]["detail"], "Muss zwischen 100000,125 und 5368709120 liegen");
}
