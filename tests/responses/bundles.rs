//! An application's own `FluentBundle`.

use error_runtime::fluent_bundle_0_16::{FluentResource, concurrent::FluentBundle};
use error_runtime::{ApiError, Context, Renderer};

use crate::fixtures::{SearchError, body_in, filter};

fn bundle(language: &str, text: &str) -> FluentBundle<FluentResource> {
    let mut bundle = FluentBundle::new_concurrent(vec![language.parse().unwrap()]);
    bundle.set_use_isolating(false);
    bundle.add_resource(FluentResource::try_new(text.to_owned()).unwrap()).unwrap();
    bundle
}

#[test]
fn a_bundle_serves_its_language_and_the_compiled_text_serves_on_an_error() {
    let german =
        bundle("de", "filter-not-allowed = Bündel { $filter }\nnot-an-admin = { $unknown }");
    let renderer = Renderer::builder().bundle(german).build().unwrap();
    let body = body_in("de", filter("x"), &renderer);
    assert_eq!([&body["detail"], &body["title"]], ["Bündel x", "Filter nicht erlaubt"]);
    assert_eq!(body_in("de", SearchError::NotAnAdmin, &renderer)["detail"], "Keine Adminrechte");
    assert_eq!(
        body_in("de", SearchError::RateLimited { seconds: 1 }, &renderer)["detail"],
        "Erneut in 1 s"
    );
    assert_eq!(
        body_in("fr, de;q=0.9", filter("x"), &renderer)["detail"],
        "x n’est pas un filtre permis"
    );
    assert_eq!(
        body_in("ja", filter("x"), &renderer)["detail"],
        "\"x\" is not allowed for filtering"
    );
}

#[test]
fn a_bundle_adds_a_language_or_rewords_the_source() {
    let swedish = bundle(
        "sv",
        "rate-limited = { $seconds ->\n [one] en\n *[other] flera\n}\n    .title = Lugn",
    );
    let renderer = Renderer::builder()
        .bundle(swedish)
        .bundle(bundle("en-US", "not-an-admin = Nope"))
        .build()
        .unwrap();
    let response = SearchError::RateLimited { seconds: 1 }
        .render(&renderer, &Context::new().accept_language("sv-SE, de;q=0.5"));
    assert_eq!(response.headers()["content-language"], "sv");
    let body = crate::support::json(&response);
    assert_eq!([&body["detail"], &body["title"]], ["en", "Lugn"]);
    assert_eq!(body_in("", SearchError::NotAnAdmin, &renderer)["detail"], "Nope");
}

#[test]
fn a_bundle_reaches_only_parameters() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 403, locales = "responses/locales")]
    struct NotAnAdmin {
        token: String,
    }
    let renderer =
        Renderer::builder().bundle(bundle("en", "not-an-admin = { $token }")).build().unwrap();
    assert_eq!(
        body_in("en", NotAnAdmin { token: "zq9".into() }, &renderer)["detail"],
        "User doesn't have admin rights."
    );
}
