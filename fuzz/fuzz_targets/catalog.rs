//! A stored catalog, from its bytes to a comparison.
#![no_main]

use error_catalog::{Document, diff};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Document::read(bytes, "errors.json") {
        Err(diagnostic) => assert!(diagnostic.to_string().contains("errors.json")),
        Ok(document) => {
            assert_eq!(
                Document::read(document.to_json().as_bytes(), "errors.json").as_ref(),
                Ok(&document)
            );
            assert_eq!(diff(&document, &document), []);
            let empty = Document { errors: Vec::new(), ..document.clone() };
            assert!(diff(&document, &empty).iter().all(|change| change.breaking));
        }
    }
});
