//! ICU MessageFormat, also in the entries of translation services.
#![no_main]

use error_fuzz::{Dialect, check_import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_import(bytes, &["en.json", "pl.json"], Some(Dialect::Icu));
});
