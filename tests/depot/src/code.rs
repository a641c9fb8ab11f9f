use error_runtime::ApiError;

/// Every code of the API.
#[derive(Clone, Copy, Debug, ApiError)]
#[api_error(untranslated, link = "https://depot.example/errors#{code}", meta(kind = "user"))]
pub enum Code {
    #[api_error(status = 404)]
    NoParcel,
    #[api_error(status = 400)]
    BadParcel,
    #[api_error(status = 409)]
    ParcelExists,
    #[api_error(status = 423, retryable)]
    ParcelLocked,
    #[api_error(status = 403)]
    ParcelDenied,
    #[api_error(status = 404)]
    NoPallet,
    #[api_error(status = 400)]
    BadPallet,
    #[api_error(status = 409)]
    PalletExists,
    #[api_error(status = 423, retryable)]
    PalletLocked,
    #[api_error(status = 403)]
    PalletDenied,
    #[api_error(status = 404)]
    NoCrate,
    #[api_error(status = 400)]
    BadCrate,
    #[api_error(status = 409)]
    CrateExists,
    #[api_error(status = 423, retryable)]
    CrateLocked,
    #[api_error(status = 403)]
    CrateDenied,
    #[api_error(status = 404)]
    NoRoute,
    #[api_error(status = 400)]
    BadRoute,
    #[api_error(status = 409)]
    RouteExists,
    #[api_error(status = 423, retryable)]
    RouteLocked,
    #[api_error(status = 403)]
    RouteDenied,
    #[api_error(status = 404)]
    NoDriver,
    #[api_error(status = 400)]
    BadDriver,
    #[api_error(status = 409)]
    DriverExists,
    #[api_error(status = 423, retryable)]
    DriverLocked,
    #[api_error(status = 403)]
    DriverDenied,
    #[api_error(status = 404)]
    NoVan,
    #[api_error(status = 400)]
    BadVan,
    #[api_error(status = 409)]
    VanExists,
    #[api_error(status = 423, retryable)]
    VanLocked,
    #[api_error(status = 403)]
    VanDenied,
    #[api_error(status = 404)]
    NoLabel,
    #[api_error(status = 400)]
    BadLabel,
    #[api_error(status = 409)]
    LabelExists,
    #[api_error(status = 423, retryable)]
    LabelLocked,
    #[api_error(status = 403)]
    LabelDenied,
    #[api_error(status = 404)]
    NoInvoice,
    #[api_error(status = 400)]
    BadInvoice,
    #[api_error(status = 409)]
    InvoiceExists,
    #[api_error(status = 423, retryable)]
    InvoiceLocked,
    #[api_error(status = 403)]
    InvoiceDenied,
    #[api_error(status = 404)]
    NoLocker,
    #[api_error(status = 400)]
    BadLocker,
    #[api_error(status = 409)]
    LockerExists,
    #[api_error(status = 423, retryable)]
    LockerLocked,
    #[api_error(status = 403)]
    LockerDenied,
    #[api_error(status = 404)]
    NoManifest,
    #[api_error(status = 400)]
    BadManifest,
    #[api_error(status = 409)]
    ManifestExists,
    #[api_error(status = 423, retryable)]
    ManifestLocked,
    #[api_error(status = 403)]
    ManifestDenied,
}
