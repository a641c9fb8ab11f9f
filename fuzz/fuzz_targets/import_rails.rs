//! Rails's YAML.
#![no_main]

use error_fuzz::{Dialect, check_import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_import(bytes, &["en.yml", "pl.yml"], Some(Dialect::Rails));
});
