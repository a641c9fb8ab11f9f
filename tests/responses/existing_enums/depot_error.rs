//! The errors of the depot's API crate. Without `ApiError` and its attributes, they are as
//! thiserror and snafu have them.

use error_runtime::{ApiError, Report};
use error_tests_depot::{Code, StoreError};
use snafu::Snafu;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(display, header("cache-control" = "no-store"))]
pub enum RequestError {
    #[error("parcel {id} is not known")]
    #[api_error(like = Code::NoParcel)]
    UnknownParcel { id: u64 },
    #[error("{0} does not describe a parcel")]
    #[api_error(like = Code::BadParcel)]
    MalformedParcel(String),
    #[error("this parcel was sent before")]
    #[api_error(like = Code::ParcelExists)]
    ParcelSentTwice,
    #[error("{editor} is editing the parcel")]
    #[api_error(like = Code::ParcelLocked)]
    ParcelBeingEdited { editor: String },
    #[error("you may not see parcel {0}")]
    #[api_error(like = Code::ParcelDenied)]
    ParcelNotYours(u64),
    #[error("pallet {id} is not known")]
    #[api_error(like = Code::NoPallet)]
    UnknownPallet { id: u64 },
    #[error("{0} does not describe a pallet")]
    #[api_error(like = Code::BadPallet)]
    MalformedPallet(String),
    #[error("this pallet was sent before")]
    #[api_error(like = Code::PalletExists)]
    PalletSentTwice,
    #[error("{editor} is editing the pallet")]
    #[api_error(like = Code::PalletLocked)]
    PalletBeingEdited { editor: String },
    #[error("you may not see pallet {0}")]
    #[api_error(like = Code::PalletDenied)]
    PalletNotYours(u64),
    #[error("crate {id} is not known")]
    #[api_error(like = Code::NoCrate)]
    UnknownCrate { id: u64 },
    #[error("{0} does not describe a crate")]
    #[api_error(like = Code::BadCrate)]
    MalformedCrate(String),
    #[error("this crate was sent before")]
    #[api_error(like = Code::CrateExists)]
    CrateSentTwice,
    #[error("{editor} is editing the crate")]
    #[api_error(like = Code::CrateLocked)]
    CrateBeingEdited { editor: String },
    #[error("you may not see crate {0}")]
    #[api_error(like = Code::CrateDenied)]
    CrateNotYours(u64),
    #[error("route {id} is not known")]
    #[api_error(like = Code::NoRoute)]
    UnknownRoute { id: u64 },
    #[error("{0} does not describe a route")]
    #[api_error(like = Code::BadRoute)]
    MalformedRoute(String),
    #[error("this route was sent before")]
    #[api_error(like = Code::RouteExists)]
    RouteSentTwice,
    #[error("{editor} is editing the route")]
    #[api_error(like = Code::RouteLocked)]
    RouteBeingEdited { editor: String },
    #[error("you may not see route {0}")]
    #[api_error(like = Code::RouteDenied)]
    RouteNotYours(u64),
    #[error("driver {id} is not known")]
    #[api_error(like = Code::NoDriver)]
    UnknownDriver { id: u64 },
    #[error("{0} does not describe a driver")]
    #[api_error(like = Code::BadDriver)]
    MalformedDriver(String),
    #[error("this driver was sent before")]
    #[api_error(like = Code::DriverExists)]
    DriverSentTwice,
    #[error("{editor} is editing the driver")]
    #[api_error(like = Code::DriverLocked)]
    DriverBeingEdited { editor: String },
    #[error("you may not see driver {0}")]
    #[api_error(like = Code::DriverDenied)]
    DriverNotYours(u64),
    #[error("van {id} is not known")]
    #[api_error(like = Code::NoVan)]
    UnknownVan { id: u64 },
    #[error("{0} does not describe a van")]
    #[api_error(like = Code::BadVan)]
    MalformedVan(String),
    #[error("this van was sent before")]
    #[api_error(like = Code::VanExists)]
    VanSentTwice,
    #[error("{editor} is editing the van")]
    #[api_error(like = Code::VanLocked)]
    VanBeingEdited { editor: String },
    #[error("you may not see van {0}")]
    #[api_error(like = Code::VanDenied)]
    VanNotYours(u64),
    #[error("label {id} is not known")]
    #[api_error(like = Code::NoLabel)]
    UnknownLabel { id: u64 },
    #[error("{0} does not describe a label")]
    #[api_error(like = Code::BadLabel)]
    MalformedLabel(String),
    #[error("this label was sent before")]
    #[api_error(like = Code::LabelExists)]
    LabelSentTwice,
    #[error("{editor} is editing the label")]
    #[api_error(like = Code::LabelLocked)]
    LabelBeingEdited { editor: String },
    #[error("you may not see label {0}")]
    #[api_error(like = Code::LabelDenied)]
    LabelNotYours(u64),
    #[error("invoice {id} is not known")]
    #[api_error(like = Code::NoInvoice)]
    UnknownInvoice { id: u64 },
    #[error("{0} does not describe a invoice")]
    #[api_error(like = Code::BadInvoice)]
    MalformedInvoice(String),
    #[error("this invoice was sent before")]
    #[api_error(like = Code::InvoiceExists)]
    InvoiceSentTwice,
    #[error("{editor} is editing the invoice")]
    #[api_error(like = Code::InvoiceLocked)]
    InvoiceBeingEdited { editor: String },
    #[error("you may not see invoice {0}")]
    #[api_error(like = Code::InvoiceDenied)]
    InvoiceNotYours(u64),
    #[error("locker {id} is not known")]
    #[api_error(like = Code::NoLocker)]
    UnknownLocker { id: u64 },
    #[error("{0} does not describe a locker")]
    #[api_error(like = Code::BadLocker)]
    MalformedLocker(String),
    #[error("this locker was sent before")]
    #[api_error(like = Code::LockerExists)]
    LockerSentTwice,
    #[error("{editor} is editing the locker")]
    #[api_error(like = Code::LockerLocked)]
    LockerBeingEdited { editor: String },
    #[error("you may not see locker {0}")]
    #[api_error(like = Code::LockerDenied)]
    LockerNotYours(u64),
    #[error("manifest {id} is not known")]
    #[api_error(like = Code::NoManifest)]
    UnknownManifest { id: u64 },
    #[error("{0} does not describe a manifest")]
    #[api_error(like = Code::BadManifest)]
    MalformedManifest(String),
    #[error("this manifest was sent before")]
    #[api_error(like = Code::ManifestExists)]
    ManifestSentTwice,
    #[error("{editor} is editing the manifest")]
    #[api_error(like = Code::ManifestLocked)]
    ManifestBeingEdited { editor: String },
    #[error("you may not see manifest {0}")]
    #[api_error(like = Code::ManifestDenied)]
    ManifestNotYours(u64),
}

#[derive(Debug, Snafu, ApiError)]
#[snafu(visibility(pub))]
pub enum DepotError {
    #[snafu(display("while loading van {van}"))]
    #[api_error(transparent)]
    Loading { van: u32, source: StoreError },
    #[snafu(display("with the token {token}"))]
    #[api_error(transparent)]
    Signed {
        #[api_error(sensitive)]
        token: String,
        #[snafu(source(from(RequestError, Box::new)))]
        cause: Box<RequestError>,
    },
    #[snafu(display("{weight} kg is too much for this"))]
    #[api_error(with = overweight, may_return(Code), display)]
    Overweight { is_pallet: bool, weight: u32 },
    #[snafu(display("cannot query {table}"))]
    #[api_error(foreign, may_return(Code))]
    Query { table: String, source: rusqlite::Error },
}

fn overweight(is_pallet: &bool, _weight: &u32) -> Report {
    if *is_pallet { Code::BadPallet.into() } else { Code::BadParcel.into() }
}
