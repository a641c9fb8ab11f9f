//! What a code's schema is called, and what it says to a reader.

use error_runtime::{ApiError, Catalog, CommonError, Environment, Renderer, Report, catalog};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::errors::{LateError, SeatError};
use super::{Document, every_format, send, with_params};

#[test]
fn a_schema_has_its_doc_comment_deprecation_and_example() {
    for renderer in every_format(Renderer::builder().params(true)) {
        let document = Document::of_catalog(&catalog![SeatError], &renderer);
        let taken = &document.schemas()["Error.taken"];
        assert_eq!(taken["description"], "Someone else booked it first.");
        assert!(taken.get("deprecated").is_none());
        assert!(taken["examples"][0].to_string().replace('"', "").contains("seat:3"), "{taken}");

        let over = &document.schemas()["Error.show_over"];
        assert_eq!(over["description"], "The show has ended.\n\nDeprecated: see `taken`");
        assert_eq!(over["deprecated"], true);
        assert!(document.responses(0)["429"]["headers"]["retry-after"].is_object());
    }
}

#[test]
fn parameters_that_are_not_sent_are_not_documented() {
    for renderer in every_format(Renderer::builder()) {
        let document = Document::of_catalog(&catalog![SeatError], &renderer);
        assert!(!document.schemas()["Error.taken"].to_string().contains("holder"));
    }
}

#[test]
fn any_code_has_a_valid_name_of_its_own() {
    let names = [
        ("seat.not-found_2", "Error.seat.not-found_2"),
        ("a b", "Error.a.20b"),
        ("a.20b", "Error.a.2E20b"),
        ("a/é~", "Error.a.2F.C3.A9.7E"),
        ("a. ", "Error.a..20"),
    ];
    let mut catalog = Catalog::new();
    for (code, _) in names {
        catalog = catalog.with_error(CommonError::Conflict.with_code(code)).unwrap();
    }
    let document = Document::of_catalog(&catalog, &with_params());
    for (code, name) in names {
        let sent = send(CommonError::Conflict.with_code(code), &with_params());
        assert!(document.component(name).is_valid(&sent.body), "{code}");
        assert!(document.allows(0, &sent), "{code}");
    }
}

#[test]
fn a_document_for_development_has_examples_as_production_sends_them() {
    for renderer in every_format(Renderer::builder().environment(Environment::Development)) {
        let first = Document::of_catalog(&catalog![SeatError], &renderer).0.to_string();
        let second = Document::of_catalog(&catalog![SeatError], &renderer).0.to_string();
        assert_eq!(first, second);
        let failed = error_runtime::Report::internal("db-7 is down");
        let catalog = catalog![SeatError].with_error(failed).unwrap();
        let responses = Value::from(error_runtime::openapi::responses(&catalog, &renderer));
        for text in [responses.to_string(), Document::of_catalog(&catalog, &renderer).0.to_string()]
        {
            assert!(
                text.contains("internal_server_error")
                    && !text.contains("db-7")
                    && !text.contains(".rs:"),
                "{text}"
            );
        }
        assert!(!first.contains(".rs:"), "{first}");
    }
}

fn round_trip<T: Serialize + DeserializeOwned>(original: &Value) -> Value {
    serde_json::to_value(T::deserialize(original).unwrap()).unwrap()
}

/// A program may read a published document back into these types.
#[test]
fn the_types_of_utoipa_and_aide_keep_every_keyword() {
    let partial = Report::partial(["a row"], [CommonError::NotFound]);
    let catalog = catalog![SeatError, LateError, CommonError, Report].with_error(partial).unwrap();
    for renderer in every_format(Renderer::builder().params(true)) {
        let document = Document::of_catalog(&catalog, &renderer);
        // `"items": {}` says nothing, and is there for generators alone.
        let components =
            json!({ "schemas": document.schemas() }).to_string().replace(r#""items":{},"#, "");
        let components: Value = serde_json::from_str(&components).unwrap();
        assert_eq!(round_trip::<utoipa::openapi::Components>(&components), components);
        assert_eq!(round_trip::<utoipa_5::openapi::Components>(&components), components);
        assert_eq!(round_trip::<aide::openapi::Components>(&components), components);
        for response in document.responses(0).as_object().unwrap().values() {
            assert_eq!(&round_trip::<utoipa::openapi::Response>(response), response);
            assert_eq!(&round_trip::<utoipa_5::openapi::Response>(response), response);
            assert_eq!(
                round_trip::<aide::openapi::Response>(response)["content"],
                response["content"]
            );
        }
    }
}
