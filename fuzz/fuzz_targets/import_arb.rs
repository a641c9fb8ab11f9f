//! Flutter's ARB.
#![no_main]

use error_fuzz::{Dialect, check_import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_import(bytes, &["app_en.arb", "app_ru.arb"], Some(Dialect::Arb));
});
