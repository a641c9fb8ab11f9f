#![expect(dead_code, reason = "a catalog reads types, not values")]

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use error_runtime::{
    ApiError, Catalog, CommonError, Override, Renderer, Report, Upstream, Violation, catalog,
};
use serde_json::{Value, json};

use crate::fixtures::SearchError;

#[derive(Debug, ApiError)]
#[api_error(status = 409, untranslated)]
enum Booking {
    #[deprecated(since = "2.0.0", note = "use `Search`")]
    #[api_error(detail = "{ $seats } { $price } { $note } { $firm } { $row }")]
    Old {
        seats: Vec<u32>,
        price: f64,
        note: Option<String>,
        firm: bool,
        row: std::num::NonZeroU8,
        unused: u8,
    },
    #[api_error(transparent)]
    Search(SearchError),
    #[api_error(transparent)]
    Again(Box<Booking>),
    #[api_error(internal)]
    Disk(std::io::Error),
}

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Pharmacy {
    #[api_error(status = 404, upstream_status = 404)]
    NoPrescription,
}

fn document(catalog: &Catalog) -> Value {
    serde_json::from_str(&catalog.to_json()).unwrap()
}

fn entry(catalog: &Catalog, code: &str) -> Value {
    document(catalog)["errors"]
        .as_array()
        .unwrap()
        .iter()
        .find(|entry| entry["code"] == code)
        .unwrap()
        .clone()
}

fn panic_of(run: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(run)).unwrap_err().downcast().unwrap()
}

#[test]
fn an_entry_has_the_contracts_members() {
    assert_eq!(document(&catalog![SearchError])["version"], 1);
    assert_eq!(
        entry(&catalog![SearchError], "104"),
        json!({
            "code": "104", "status": 400, "key": "filter-not-allowed",
            "params": [{ "name": "filter", "type": "string" }],
            "title": { "en": "Filter not allowed", "de": "Filter nicht erlaubt", "de-CH": "Filter nicht erlaubt" },
            "detail": {
                "en": "\"{ $filter }\" is not allowed for filtering",
                "de": "Nach „{ $filter }“ kann nicht gefiltert werden",
                "de-CH": "Nach „{ $filter }“ kann nicht gefiltert werden",
                "fr": "{ $filter } n’est pas un filtre permis",
            },
            "source_locale": "en", "name": "SearchError::FilterNotAllowed", "doc": "The filter is not one of the list's.", "integer_code": true,
        })
    );
    assert_eq!(entry(&catalog![SearchError], "rate_limited")["headers"], json!(["retry-after"]));
}

#[test]
fn it_follows_nested_enums_and_is_the_same_in_any_order() {
    let catalog = catalog![Booking];
    assert_eq!(
        catalog.codes(),
        [
            "104",
            "internal_server_error",
            "no_session",
            "not_an_admin",
            "old",
            "rate_limited",
            "wrong_pin"
        ]
    );
    assert!(!catalog.is_open());
    assert_eq!(
        catalog![SearchError, Booking, CommonError].to_json(),
        catalog![CommonError, Booking].to_json()
    );
    let old = entry(&catalog, "old");
    assert_eq!(old["deprecated"], "use `Search`");
    assert_eq!(
        old["params"],
        json!([
            { "name": "seats", "type": "array", "items": "integer" }, { "name": "price", "type": "number" },
            { "name": "note", "type": "string", "nullable": true }, { "name": "firm", "type": "boolean" }, { "name": "row", "type": "integer" },
        ])
    );
}

#[test]
fn an_opaque_variant_makes_it_open_unless_it_says_what_it_may_return() {
    fn map(_: &u8) -> Report {
        CommonError::Conflict.into()
    }
    #[derive(Debug, ApiError)]
    #[api_error(transparent)]
    struct AnyReport(Report);
    #[derive(Debug, ApiError)]
    #[api_error(with = map)]
    struct AnyMapping(u8);
    #[derive(Debug, ApiError)]
    #[api_error(transparent)]
    struct AnyError(Box<dyn ApiError + Send>);
    #[derive(Debug, ApiError)]
    enum Told {
        #[api_error(transparent, may_return(Pharmacy))]
        Report(AnyReport),
        #[api_error(with = map, may_return(SearchError))]
        Mapped(u8),
    }
    for open in
        [catalog![AnyReport], catalog![AnyMapping], catalog![AnyError], catalog![Told, AnyReport]]
    {
        assert_eq!(document(&open)["open"], true);
    }
    assert_eq!(document(&catalog![Told])["open"], Value::Null);
    assert_eq!(catalog![Told].to_json(), catalog![Pharmacy, SearchError].to_json());
}

#[test]
fn a_services_enum_brings_the_upstream_errors() {
    assert_eq!(
        catalog![Upstream].codes(),
        ["bad_gateway", "gateway_timeout", "service_outage", "service_unavailable"]
    );
    assert_eq!(catalog![Pharmacy].codes().len(), 5);
}

#[test]
fn single_errors_can_be_added() {
    let catalog = Catalog::new()
        .with_error(Report::validation([Violation::new("blank")]))
        .unwrap()
        .with_error(CommonError::ValidationFailed)
        .unwrap();
    let catalog =
        catalog.with_error(CommonError::Conflict.with_code("busy").with_status(423)).unwrap();
    assert_eq!(document(&catalog)["errors"].as_array().unwrap().len(), 2);
    assert_eq!(entry(&catalog, "busy")["status"], 423);
}

#[test]
fn two_errors_with_one_code_are_refused_by_name() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 400, code = 104, untranslated)]
    struct Clash;
    #[derive(Debug, ApiError)]
    #[api_error(status = 400, code = 104, untranslated, shared_code)]
    struct Shared;
    let message = panic_of(|| drop(catalog![Booking, Clash]));
    assert!(
        message.contains(
            "SearchError::FilterNotAllowed` and `responses::catalog::Clash` both have the code `104`"
        ),
        "{message}"
    );
    assert_eq!(document(&catalog![Shared, Clash])["errors"].as_array().unwrap().len(), 2);
}

#[test]
fn a_common_code_can_be_reused_only_with_its_status() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 404, untranslated)]
    struct NotFound;
    #[derive(Debug, ApiError)]
    #[api_error(status = 400, untranslated)]
    struct Conflict;
    assert!(catalog![CommonError].with::<NotFound>().is_ok());
    assert!(
        catalog![CommonError]
            .with::<Conflict>()
            .unwrap_err()
            .to_string()
            .contains("only with its status")
    );
}

#[test]
fn a_key_that_two_types_take_by_accident_is_refused() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 403, code = "a", locales = "responses/locales")]
    struct NotAnAdmin;
    #[derive(Debug, ApiError)]
    #[api_error(status = 403, key = "not-an-admin", locales = "responses/locales")]
    struct OnPurpose;
    assert!(
        catalog![SearchError]
            .with::<NotAnAdmin>()
            .unwrap_err()
            .to_string()
            .contains("both take the key `not-an-admin`")
    );
    assert!(catalog![SearchError].with::<OnPurpose>().is_ok());
}

#[test]
fn it_can_show_what_a_renderers_clients_see() {
    let renderer = Renderer::builder()
        .languages(["en", "fr"])
        .override_code(104, Override::new().code("F1").status(422).title("{T}"))
        .build()
        .unwrap();
    let entry = entry(&catalog![SearchError].rendered_by(&renderer), "F1");
    assert_eq!(
        (&entry["status"], &entry["title"]),
        (&json!(422), &json!({ "en": r#"{ "{" }T{ "}" }"# }))
    );
    assert_eq!(entry["detail"].as_object().unwrap().keys().collect::<Vec<_>>(), ["en", "fr"]);
}

#[test]
fn a_snapshot_follows_additions_and_fails_on_a_breaking_change() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("api/errors.json");
    catalog![SearchError].assert_snapshot(&path);
    catalog![Booking].assert_snapshot(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), catalog![Booking].to_json());
    assert!(
        panic_of(|| catalog![SearchError].assert_snapshot(&path)).contains("`old` was removed")
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), catalog![Booking].to_json());
    fs::write(&path, "{\n<<<<<<< ours").unwrap();
    assert!(panic_of(|| catalog![Booking].assert_snapshot(&path)).contains("errors.json:2:"));
}

#[cfg(unix)]
#[test]
fn a_snapshot_keeps_its_link_and_its_mode_and_leaves_a_read_only_file() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("errors.json");
    let file = folder.path().join("api/errors.json");
    symlink("api/errors.json", &link).unwrap();
    catalog![SearchError].assert_snapshot(&link);

    fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
    catalog![SearchError].assert_snapshot(&link);
    assert!(panic_of(|| catalog![Booking].assert_snapshot(&link)).contains("it is read-only"));
    assert_eq!(fs::read_to_string(&file).unwrap(), catalog![SearchError].to_json());

    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    catalog![Booking].assert_snapshot(&link);
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&file).unwrap(), catalog![Booking].to_json());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(file.parent().unwrap()).unwrap().count(), 1);
}

/// The file was written by the first release, and must open in every later one.
#[test]
fn a_snapshot_of_version_1_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (path, stored) = (folder.path().join("errors.json"), include_str!("catalog-v1.json"));
    fs::write(&path, stored).unwrap();
    let opened = error_catalog::Document::read(stored.as_bytes(), "errors.json").unwrap();
    assert_eq!(opened.to_json(), stored);
    // It gains what that release did not record, which breaks no client.
    catalog![SearchError].assert_snapshot(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), catalog![SearchError].to_json());
}

#[test]
fn an_upstream_field_is_open_until_its_service_is_named() {
    #[derive(Debug, ApiError)]
    #[api_error(transparent)]
    struct Unnamed(Upstream);
    #[derive(Debug, ApiError)]
    #[api_error(transparent, may_return(Pharmacy))]
    struct Named(Upstream);
    #[derive(Debug, ApiError)]
    #[api_error(transparent)]
    struct Mapped(Pharmacy);
    let catalogs = [catalog![Unnamed], catalog![Named], catalog![Mapped], catalog![Upstream]];
    assert_eq!(catalogs.map(|catalog| catalog.is_open()), [true, false, false, false]);
}

#[test]
fn an_example_leaves_its_errors_translations() {
    let with_example =
        catalog![SearchError].with_error(SearchError::NotAnAdmin.with_detail("Not you")).unwrap();
    assert_eq!(with_example.to_json(), catalog![SearchError].to_json());
}

#[test]
fn an_error_by_hand_cannot_repeat_a_code() {
    #[derive(Debug)]
    struct Legacy;
    impl ApiError for Legacy {
        fn status(&self) -> error_runtime::StatusCode {
            error_runtime::StatusCode::GONE
        }
        fn code(&self) -> error_runtime::Code {
            104.into()
        }
    }
    assert_eq!(Catalog::new().with_error(Legacy).unwrap().codes(), ["104"]);
    assert!(
        catalog![SearchError]
            .with_error(Legacy)
            .unwrap_err()
            .to_string()
            .contains("FilterNotAllowed` and `Legacy` both have")
    );
}

#[test]
fn a_code_that_stops_being_a_number_is_a_breaking_change() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("errors.json");
    fs::write(
        &path,
        catalog![SearchError]
            .to_json()
            .replace("\"integer_code\": true", "\"integer_code\": false"),
    )
    .unwrap();
    assert!(
        panic_of(|| catalog![SearchError].assert_snapshot(&path))
            .contains("between a number and a string")
    );
}

#[test]
fn a_complete_result_fits_its_own_schema() {
    let complete = || Report::partial([1], Vec::<Report>::new());
    for renderer in crate::fixtures::every_format(Renderer::builder()) {
        let responses = error_runtime::openapi::responses(
            &Catalog::new().with_error(complete()).unwrap(),
            &renderer,
        );
        let (_, content) = responses["200"]["content"].as_object().unwrap().iter().next().unwrap();
        jsonschema::validate(&content["schema"], &crate::fixtures::body(complete(), &renderer))
            .unwrap();
    }
}

#[test]
fn meta_keeps_every_member_and_digit() {
    let with = |number: u128| {
        let builder = Renderer::builder().default_meta("u", number).default_meta("team", "stock");
        catalog![Booking].rendered_by(&builder.build().unwrap())
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("errors.json");
    for number in [u128::MAX, u128::MAX - 1] {
        with(number).assert_snapshot(&path);
        let stored = fs::read_to_string(&path).unwrap();
        assert!(stored.contains(&format!(r#""u": {number}"#)), "{stored}");
        assert!(stored.contains(r#""team": "stock""#), "{stored}");
    }
}
