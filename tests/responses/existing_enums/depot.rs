//! A table of 50 codes serves 100 variants in two crates.

use error_runtime::{ApiError, Context, Renderer, catalog};
use error_tests_depot::{Code, StoreError};
use serde_json::json;
use snafu::ResultExt;

use super::depot_error::{DepotError, LoadingSnafu, QuerySnafu, RequestError, SignedSnafu};
use super::{body, entries, log, log_by};

fn store_errors() -> [StoreError; 50] {
    [
        StoreError::ParcelNotStored(7),
        StoreError::CorruptParcel { offset: 7 },
        StoreError::DuplicateParcel("7".into()),
        StoreError::ParcelRowHeld,
        StoreError::ParcelOfOtherDepot { depot: 7 },
        StoreError::PalletNotStored(7),
        StoreError::CorruptPallet { offset: 7 },
        StoreError::DuplicatePallet("7".into()),
        StoreError::PalletRowHeld,
        StoreError::PalletOfOtherDepot { depot: 7 },
        StoreError::CrateNotStored(7),
        StoreError::CorruptCrate { offset: 7 },
        StoreError::DuplicateCrate("7".into()),
        StoreError::CrateRowHeld,
        StoreError::CrateOfOtherDepot { depot: 7 },
        StoreError::RouteNotStored(7),
        StoreError::CorruptRoute { offset: 7 },
        StoreError::DuplicateRoute("7".into()),
        StoreError::RouteRowHeld,
        StoreError::RouteOfOtherDepot { depot: 7 },
        StoreError::DriverNotStored(7),
        StoreError::CorruptDriver { offset: 7 },
        StoreError::DuplicateDriver("7".into()),
        StoreError::DriverRowHeld,
        StoreError::DriverOfOtherDepot { depot: 7 },
        StoreError::VanNotStored(7),
        StoreError::CorruptVan { offset: 7 },
        StoreError::DuplicateVan("7".into()),
        StoreError::VanRowHeld,
        StoreError::VanOfOtherDepot { depot: 7 },
        StoreError::LabelNotStored(7),
        StoreError::CorruptLabel { offset: 7 },
        StoreError::DuplicateLabel("7".into()),
        StoreError::LabelRowHeld,
        StoreError::LabelOfOtherDepot { depot: 7 },
        StoreError::InvoiceNotStored(7),
        StoreError::CorruptInvoice { offset: 7 },
        StoreError::DuplicateInvoice("7".into()),
        StoreError::InvoiceRowHeld,
        StoreError::InvoiceOfOtherDepot { depot: 7 },
        StoreError::LockerNotStored(7),
        StoreError::CorruptLocker { offset: 7 },
        StoreError::DuplicateLocker("7".into()),
        StoreError::LockerRowHeld,
        StoreError::LockerOfOtherDepot { depot: 7 },
        StoreError::ManifestNotStored(7),
        StoreError::CorruptManifest { offset: 7 },
        StoreError::DuplicateManifest("7".into()),
        StoreError::ManifestRowHeld,
        StoreError::ManifestOfOtherDepot { depot: 7 },
    ]
}

fn request_errors() -> [RequestError; 50] {
    [
        RequestError::UnknownParcel { id: 7 },
        RequestError::MalformedParcel("7".into()),
        RequestError::ParcelSentTwice,
        RequestError::ParcelBeingEdited { editor: "7".into() },
        RequestError::ParcelNotYours(7),
        RequestError::UnknownPallet { id: 7 },
        RequestError::MalformedPallet("7".into()),
        RequestError::PalletSentTwice,
        RequestError::PalletBeingEdited { editor: "7".into() },
        RequestError::PalletNotYours(7),
        RequestError::UnknownCrate { id: 7 },
        RequestError::MalformedCrate("7".into()),
        RequestError::CrateSentTwice,
        RequestError::CrateBeingEdited { editor: "7".into() },
        RequestError::CrateNotYours(7),
        RequestError::UnknownRoute { id: 7 },
        RequestError::MalformedRoute("7".into()),
        RequestError::RouteSentTwice,
        RequestError::RouteBeingEdited { editor: "7".into() },
        RequestError::RouteNotYours(7),
        RequestError::UnknownDriver { id: 7 },
        RequestError::MalformedDriver("7".into()),
        RequestError::DriverSentTwice,
        RequestError::DriverBeingEdited { editor: "7".into() },
        RequestError::DriverNotYours(7),
        RequestError::UnknownVan { id: 7 },
        RequestError::MalformedVan("7".into()),
        RequestError::VanSentTwice,
        RequestError::VanBeingEdited { editor: "7".into() },
        RequestError::VanNotYours(7),
        RequestError::UnknownLabel { id: 7 },
        RequestError::MalformedLabel("7".into()),
        RequestError::LabelSentTwice,
        RequestError::LabelBeingEdited { editor: "7".into() },
        RequestError::LabelNotYours(7),
        RequestError::UnknownInvoice { id: 7 },
        RequestError::MalformedInvoice("7".into()),
        RequestError::InvoiceSentTwice,
        RequestError::InvoiceBeingEdited { editor: "7".into() },
        RequestError::InvoiceNotYours(7),
        RequestError::UnknownLocker { id: 7 },
        RequestError::MalformedLocker("7".into()),
        RequestError::LockerSentTwice,
        RequestError::LockerBeingEdited { editor: "7".into() },
        RequestError::LockerNotYours(7),
        RequestError::UnknownManifest { id: 7 },
        RequestError::MalformedManifest("7".into()),
        RequestError::ManifestSentTwice,
        RequestError::ManifestBeingEdited { editor: "7".into() },
        RequestError::ManifestNotYours(7),
    ]
}

/// The code and the status for each place in the two lists.
fn expected() -> Vec<(String, u16)> {
    let mut expected = Vec::new();
    for thing in "parcel pallet crate route driver van label invoice locker manifest".split(' ') {
        expected.push((format!("no_{thing}"), 404));
        expected.push((format!("bad_{thing}"), 400));
        expected.push((format!("{thing}_exists"), 409));
        expected.push((format!("{thing}_locked"), 423));
        expected.push((format!("{thing}_denied"), 403));
    }
    expected
}

#[test]
fn each_variant_sends_its_tables_code_with_its_own_text() {
    let mut errors = Vec::new();
    for error in store_errors() {
        errors.push((error.to_string(), Err::<(), _>(error).context(LoadingSnafu { van: 3_u32 })));
    }
    for error in request_errors() {
        errors.push((error.to_string(), Err(error).context(SignedSnafu { token: "t" })));
    }
    for ((text, error), (code, status)) in errors.into_iter().zip(expected().iter().cycle()) {
        let error = error.unwrap_err();
        assert_eq!((error.code().as_str(), error.status().as_u16()), (code.as_str(), *status));
        let body = body(error);
        assert_eq!(body["code"], *code);
        assert_eq!(body["detail"], text);
        assert_eq!(body["type"], format!("https://depot.example/errors#{code}"));
        assert_eq!(body["meta"]["kind"], "user");
        assert_eq!(body["meta"]["retryable"] == true, *status == 423);
    }
}

#[test]
fn the_catalog_has_each_code_and_finds_no_repeat() {
    let catalog = catalog![DepotError, Code];
    let mut codes: Vec<String> = expected().into_iter().map(|(code, _)| code).collect();
    codes.push("internal_server_error".to_owned());
    codes.sort();
    assert_eq!(catalog.codes(), codes);
    assert!(!catalog.is_open());
    let mut of_one_code = entries(&catalog);
    of_one_code.retain(|entry| entry["code"] == "van_locked" && entry["retryable"] == true);
    let mut names: Vec<_> = of_one_code.iter().map(|entry| entry["name"].to_string()).collect();
    names.sort();
    assert_eq!(
        names.join(" ").replace('"', ""),
        "Code::VanLocked DepotError::Overweight RequestError::VanBeingEdited StoreError::VanRowHeld"
    );
}

#[test]
fn a_function_picks_the_code_from_the_fields() {
    let body = body(DepotError::Overweight { is_pallet: true, weight: 900 });
    assert_eq!([&body["code"], &body["detail"]], ["bad_pallet", "900 kg is too much for this"]);
}

#[test]
fn context_goes_to_the_log_and_a_secret_in_it_does_not() {
    let loading = log(DepotError::Loading { van: 3, source: StoreError::VanNotStored(3) });
    assert!(loading.contains("while loading van 3") && loading.contains("no van has"), "{loading}");

    let cause = Box::new(RequestError::UnknownVan { id: 3 });
    let signed = log(DepotError::Signed { token: "zq9".into(), cause });
    assert!(!signed.contains("zq9") && !signed.contains("[redacted]"), "{signed}");
    assert!(signed.contains("DepotError::Signed") && signed.contains("van 3 is not known"));
}

#[test]
fn a_rule_maps_the_databases_error() {
    let renderer = Renderer::builder()
        .rule(|error: &rusqlite::Error| match error {
            rusqlite::Error::QueryReturnedNoRows => Some(Code::NoParcel.into()),
            _ => None,
        })
        .build()
        .unwrap();
    let database = rusqlite::Connection::open_in_memory().unwrap();
    let query = |sql| {
        let result = database.query_row(sql, [], |_| Ok(()));
        result.context(QuerySnafu { table: "parcels" }).unwrap_err()
    };
    assert_eq!(query("select 1 where 0").render(&renderer, &Context::new()).status(), 404);
    let unmatched = crate::fixtures::body(query("select 1 from nowhere"), &renderer);
    assert_eq!(unmatched["code"], json!("internal_server_error"));
    assert!(!unmatched.to_string().contains("nowhere"));
    let log = log_by(&renderer, query("select 1 from nowhere"));
    assert!(log.contains("cannot query parcels") && log.contains("no such table"), "{log}");
}
