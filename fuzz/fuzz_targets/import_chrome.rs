//! A browser extension's messages.
#![no_main]

use error_fuzz::{Dialect, check_import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_import(bytes, &["en/messages.json", "pl/messages.json"], Some(Dialect::Chrome));
});
