use error_runtime::ApiError;

use crate::Code;

#[derive(Debug, thiserror::Error, ApiError)]
#[api_error(display)]
pub enum StoreError {
    #[error("no parcel has the number {0}")]
    #[api_error(like = Code::NoParcel)]
    ParcelNotStored(u32),
    #[error("the record of a parcel is corrupt at byte {offset}")]
    #[api_error(like = Code::BadParcel)]
    CorruptParcel { offset: usize },
    #[error("the parcel {0} is already stored")]
    #[api_error(like = Code::ParcelExists)]
    DuplicateParcel(String),
    #[error("another writer holds the parcel")]
    #[api_error(like = Code::ParcelLocked)]
    ParcelRowHeld,
    #[error("the parcel belongs to depot {depot}")]
    #[api_error(like = Code::ParcelDenied)]
    ParcelOfOtherDepot { depot: u16 },
    #[error("no pallet has the number {0}")]
    #[api_error(like = Code::NoPallet)]
    PalletNotStored(u32),
    #[error("the record of a pallet is corrupt at byte {offset}")]
    #[api_error(like = Code::BadPallet)]
    CorruptPallet { offset: usize },
    #[error("the pallet {0} is already stored")]
    #[api_error(like = Code::PalletExists)]
    DuplicatePallet(String),
    #[error("another writer holds the pallet")]
    #[api_error(like = Code::PalletLocked)]
    PalletRowHeld,
    #[error("the pallet belongs to depot {depot}")]
    #[api_error(like = Code::PalletDenied)]
    PalletOfOtherDepot { depot: u16 },
    #[error("no crate has the number {0}")]
    #[api_error(like = Code::NoCrate)]
    CrateNotStored(u32),
    #[error("the record of a crate is corrupt at byte {offset}")]
    #[api_error(like = Code::BadCrate)]
    CorruptCrate { offset: usize },
    #[error("the crate {0} is already stored")]
    #[api_error(like = Code::CrateExists)]
    DuplicateCrate(String),
    #[error("another writer holds the crate")]
    #[api_error(like = Code::CrateLocked)]
    CrateRowHeld,
    #[error("the crate belongs to depot {depot}")]
    #[api_error(like = Code::CrateDenied)]
    CrateOfOtherDepot { depot: u16 },
    #[error("no route has the number {0}")]
    #[api_error(like = Code::NoRoute)]
    RouteNotStored(u32),
    #[error("the record of a route is corrupt at byte {offset}")]
    #[api_error(like = Code::BadRoute)]
    CorruptRoute { offset: usize },
    #[error("the route {0} is already stored")]
    #[api_error(like = Code::RouteExists)]
    DuplicateRoute(String),
    #[error("another writer holds the route")]
    #[api_error(like = Code::RouteLocked)]
    RouteRowHeld,
    #[error("the route belongs to depot {depot}")]
    #[api_error(like = Code::RouteDenied)]
    RouteOfOtherDepot { depot: u16 },
    #[error("no driver has the number {0}")]
    #[api_error(like = Code::NoDriver)]
    DriverNotStored(u32),
    #[error("the record of a driver is corrupt at byte {offset}")]
    #[api_error(like = Code::BadDriver)]
    CorruptDriver { offset: usize },
    #[error("the driver {0} is already stored")]
    #[api_error(like = Code::DriverExists)]
    DuplicateDriver(String),
    #[error("another writer holds the driver")]
    #[api_error(like = Code::DriverLocked)]
    DriverRowHeld,
    #[error("the driver belongs to depot {depot}")]
    #[api_error(like = Code::DriverDenied)]
    DriverOfOtherDepot { depot: u16 },
    #[error("no van has the number {0}")]
    #[api_error(like = Code::NoVan)]
    VanNotStored(u32),
    #[error("the record of a van is corrupt at byte {offset}")]
    #[api_error(like = Code::BadVan)]
    CorruptVan { offset: usize },
    #[error("the van {0} is already stored")]
    #[api_error(like = Code::VanExists)]
    DuplicateVan(String),
    #[error("another writer holds the van")]
    #[api_error(like = Code::VanLocked)]
    VanRowHeld,
    #[error("the van belongs to depot {depot}")]
    #[api_error(like = Code::VanDenied)]
    VanOfOtherDepot { depot: u16 },
    #[error("no label has the number {0}")]
    #[api_error(like = Code::NoLabel)]
    LabelNotStored(u32),
    #[error("the record of a label is corrupt at byte {offset}")]
    #[api_error(like = Code::BadLabel)]
    CorruptLabel { offset: usize },
    #[error("the label {0} is already stored")]
    #[api_error(like = Code::LabelExists)]
    DuplicateLabel(String),
    #[error("another writer holds the label")]
    #[api_error(like = Code::LabelLocked)]
    LabelRowHeld,
    #[error("the label belongs to depot {depot}")]
    #[api_error(like = Code::LabelDenied)]
    LabelOfOtherDepot { depot: u16 },
    #[error("no invoice has the number {0}")]
    #[api_error(like = Code::NoInvoice)]
    InvoiceNotStored(u32),
    #[error("the record of a invoice is corrupt at byte {offset}")]
    #[api_error(like = Code::BadInvoice)]
    CorruptInvoice { offset: usize },
    #[error("the invoice {0} is already stored")]
    #[api_error(like = Code::InvoiceExists)]
    DuplicateInvoice(String),
    #[error("another writer holds the invoice")]
    #[api_error(like = Code::InvoiceLocked)]
    InvoiceRowHeld,
    #[error("the invoice belongs to depot {depot}")]
    #[api_error(like = Code::InvoiceDenied)]
    InvoiceOfOtherDepot { depot: u16 },
    #[error("no locker has the number {0}")]
    #[api_error(like = Code::NoLocker)]
    LockerNotStored(u32),
    #[error("the record of a locker is corrupt at byte {offset}")]
    #[api_error(like = Code::BadLocker)]
    CorruptLocker { offset: usize },
    #[error("the locker {0} is already stored")]
    #[api_error(like = Code::LockerExists)]
    DuplicateLocker(String),
    #[error("another writer holds the locker")]
    #[api_error(like = Code::LockerLocked)]
    LockerRowHeld,
    #[error("the locker belongs to depot {depot}")]
    #[api_error(like = Code::LockerDenied)]
    LockerOfOtherDepot { depot: u16 },
    #[error("no manifest has the number {0}")]
    #[api_error(like = Code::NoManifest)]
    ManifestNotStored(u32),
    #[error("the record of a manifest is corrupt at byte {offset}")]
    #[api_error(like = Code::BadManifest)]
    CorruptManifest { offset: usize },
    #[error("the manifest {0} is already stored")]
    #[api_error(like = Code::ManifestExists)]
    DuplicateManifest(String),
    #[error("another writer holds the manifest")]
    #[api_error(like = Code::ManifestLocked)]
    ManifestRowHeld,
    #[error("the manifest belongs to depot {depot}")]
    #[api_error(like = Code::ManifestDenied)]
    ManifestOfOtherDepot { depot: u16 },
}
