use error_runtime::{ApiError, ApiValue};

#[derive(Debug, ApiValue)]
#[api_value(locales = "i18n/values")]
enum Plan {
    Free,
    Team,
}

#[derive(Debug, thiserror::Error)]
#[error("admin")]
struct Role;

#[derive(Debug, ApiError)]
#[api_error(status = 400, locales = "i18n/values")]
enum BillingError {
    Upgrade { plan: Plan },
    Denied { role: Role },
    Matched { #[api_error(text)] role: Role },
}

fn main() {}
