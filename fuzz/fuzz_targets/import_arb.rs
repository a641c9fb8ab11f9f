//! Flutter's ARB.
#![no_main]

use error_fuzz::{Dialect, check_import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let dialect = if bytes.len().is_multiple_of(3) { Dialect::ArbEscaped } else { Dialect::Arb };
    check_import(bytes, &["app_en.arb", "app_ru.arb"], Some(dialect));
});
