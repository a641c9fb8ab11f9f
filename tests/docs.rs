//! Compiles and runs the code in the README and the manual.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    architecture: "../docs/architecture.md",
    batches: "../docs/batches.md",
    catalog: "../docs/catalog.md",
    cli: "../docs/cli.md",
    clients: "../docs/clients.md",
    dates_and_lists: "../docs/dates-and-lists.md",
    existing_enums: "../docs/existing-enums.md",
    fluent: "../docs/fluent.md",
    foreign_errors: "../docs/foreign-errors.md",
    formats: "../docs/formats.md",
    from_thiserror: "../docs/from-thiserror.md",
    graphql: "../docs/graphql.md",
    grpc: "../docs/grpc.md",
    import: "../docs/import.md",
    jobs: "../docs/jobs.md",
    limits: "../docs/limits.md",
    locales: "../docs/locales.md",
    logs: "../docs/logs.md",
    openapi: "../docs/openapi.md",
    other_frameworks: "../docs/other-frameworks.md",
    performance: "../docs/performance.md",
    public_names: "../docs/public-names.md",
    records: "../docs/records.md",
    reports: "../docs/reports.md",
    run_time_text: "../docs/run-time-text.md",
    service: "../docs/service.md",
    streams: "../docs/streams.md",
    testing: "../docs/testing.md",
    typescript: "../docs/typescript.md",
    upstreams: "../docs/upstreams.md",
    validation: "../docs/validation.md",
    web: "../docs/web.md",
}
