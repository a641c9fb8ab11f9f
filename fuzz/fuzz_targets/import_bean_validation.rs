//! Bean Validation's properties.
#![no_main]

use error_fuzz::{Dialect, check_import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_import(bytes, &["m.properties", "m_pl.properties"], Some(Dialect::BeanValidation));
});
