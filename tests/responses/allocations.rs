//! `write` into a reused buffer allocates only to list an error's wrappers, overrides and parameters.

use error_runtime::{ApiError, CommonError, Context, Override, Renderer, RendererBuilder};

use crate::fixtures::{SearchError, filter, plain_formats};
use crate::overlays::{folder, over};

#[derive(Debug, ApiError)]
#[api_error(untranslated)]
enum Outer {
    #[api_error(transparent)]
    Search(SearchError),
    #[api_error(
        status = 409,
        detail = "{ $big } { NUMBER($count) }",
        link = "/docs/{code}",
        meta(team = "a")
    )]
    Extras { big: i128, count: u32 },
}

/// Two of the errors are wrapped, and the report has overrides.
const LISTS: u64 = 3;

fn assert_allocations(builder: RendererBuilder, most_for_each_context: u64) {
    let errors: [Box<dyn ApiError>; 7] = [
        Box::new(SearchError::NotAnAdmin),
        Box::new(filter("a \"quoted\" filter")),
        Box::new(filter(&"long".repeat(2000))),
        Box::new(SearchError::RateLimited { seconds: 3000 }),
        Box::new(Outer::Search(filter("x"))),
        Box::new(Outer::Extras { big: i128::MIN, count: 12_345 }),
        Box::new(CommonError::NotFound),
    ];
    let report =
        Outer::Search(filter("x")).with_title("Title").with_meta("tries", 3).with_pointer("/a");
    let contexts = ["", "de", "de-AT,de;q=0.9,en;q=0.8", "iw, zh-TW;q=0.9, pl;q=0.8, *;q=0.1"]
        .map(|header| Context::new().accept_language(header).path("/a?b").request_id("r1"));
    let mut buffer = Vec::new();
    for renderer in plain_formats(builder) {
        let mut write_all = || {
            for context in &contexts {
                buffer.clear();
                errors.iter().for_each(|error| error.write(&renderer, context, &mut buffer));
                report.write(&renderer, context, &mut buffer);
            }
        };
        write_all();
        let count = allocation_counter::measure(write_all).count_total;
        assert!(count <= most_for_each_context * 4, "{count}");
    }
}

#[test]
fn by_default() {
    assert_allocations(Renderer::builder(), LISTS);
}

#[test]
fn with_overrides_languages_and_parameters() {
    // Three more errors have the overridden code, and JSON:API lists the names in the `meta` of six.
    assert_allocations(
        Renderer::builder()
            .override_code(104, Override::new().code("F").title("T"))
            .languages(["en", "de"])
            .params(true),
        LISTS + 3 + 6,
    );
}

#[test]
fn with_a_default_link_and_meta() {
    assert_allocations(
        Renderer::builder().default_link("/docs#{code}").default_meta("team", "b"),
        LISTS,
    );
}

#[test]
fn with_loaded_files() {
    let folder = folder(&[
        ("de", "filter-not-allowed = Neu { $filter }"),
        ("pl", "rate-limited = { $seconds ->\n [few] a\n *[many] b\n}"),
    ]);
    assert_allocations(over(&folder), LISTS);
}
