//! `Accept-Language`, and a saved language, from bytes to a chosen language.
#![no_main]

use std::sync::LazyLock;

use error_runtime::{ApiError, Context, Renderer};

#[derive(Debug, ApiError)]
#[api_error(status = 400)]
struct M {
    s: u8,
    n: u8,
    f: u8,
}

static RENDERERS: LazyLock<[Renderer; 2]> = LazyLock::new(|| {
    [Renderer::default(), Renderer::builder().languages(["de", "zh-Hant"]).build().unwrap()]
});

libfuzzer_sys::fuzz_target!(|header: &[u8]| {
    for context in [
        Context::new().accept_language(header),
        Context::new().locale(String::from_utf8_lossy(header)),
    ] {
        let [any, declared] =
            RENDERERS.each_ref().map(|renderer| M { s: 0, n: 0, f: 0 }.render(renderer, &context));
        for response in [&any, &declared] {
            // Each locale's text is its own name, but for the source's.
            let language = response.headers()["content-language"].to_str().unwrap();
            let body: serde_json::Value = serde_json::from_slice(response.body()).unwrap();
            assert_eq!(body["detail"], if language == "en" { "0 0 0" } else { language });
        }
        let language = &declared.headers()["content-language"];
        assert!(
            ["de", "de-CH", "zh", "zh-Hant"].iter().any(|allowed| language == allowed),
            "{language:?}"
        );
    }
});
