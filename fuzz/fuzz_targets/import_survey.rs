//! Files that must show their own dialect and language.
#![no_main]

use error_fuzz::check_import;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_import(bytes, &["errors.yml", "tr.json"], None);
    check_import(bytes, &["en.json", "tr.json", "tok.json"], None);
});
