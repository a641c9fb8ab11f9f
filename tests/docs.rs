//! Compiles and runs the code in the README and the manual.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

// The tutorial and the pages that show an example's files are run by the tests of the tool and the examples.
pages! {
    readme: "../README.md",
    index: "../docs/README.md",
    architecture: "../docs/architecture.md",
    guides_batches: "../docs/guides/batches.md",
    guides_clients: "../docs/guides/clients.md",
    guides_existing_enums: "../docs/guides/existing-enums.md",
    guides_foreign_errors: "../docs/guides/foreign-errors.md",
    guides_graphql: "../docs/guides/graphql.md",
    guides_grpc: "../docs/guides/grpc.md",
    guides_languages: "../docs/guides/languages.md",
    guides_logs: "../docs/guides/logs.md",
    guides_openapi: "../docs/guides/openapi.md",
    guides_other_frameworks: "../docs/guides/other-frameworks.md",
    guides_overrides: "../docs/guides/overrides.md",
    guides_own_format: "../docs/guides/own-format.md",
    guides_run_time_text: "../docs/guides/run-time-text.md",
    guides_streams: "../docs/guides/streams.md",
    guides_tenants: "../docs/guides/tenants.md",
    guides_testing: "../docs/guides/testing.md",
    guides_upkeep: "../docs/guides/upkeep.md",
    guides_upstreams: "../docs/guides/upstreams.md",
    guides_validation: "../docs/guides/validation.md",
    guides_values: "../docs/guides/values.md",
    guides_web: "../docs/guides/web.md",
    reference_import: "../docs/reference/import.md",
    reference_limits: "../docs/reference/limits.md",
    reference_locales: "../docs/reference/locales.md",
    reference_messages: "../docs/reference/messages.md",
    reference_performance: "../docs/reference/performance.md",
    reference_responses: "../docs/reference/responses.md",
    reference_stored_formats: "../docs/reference/stored-formats.md",
    reference_tool: "../docs/reference/tool.md",
}
