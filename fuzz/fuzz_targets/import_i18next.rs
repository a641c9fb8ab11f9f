//! i18next's JSON.
#![no_main]

use error_fuzz::{Dialect, check_import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_import(bytes, &["en/errors.json", "pl/errors.json"], Some(Dialect::I18next));
});
