//! The root package holds the tests and examples. This library compiles and runs the code in the docs.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    batches: "../docs/batches.md",
    catalog: "../docs/catalog.md",
    foreign_errors: "../docs/foreign-errors.md",
    formats: "../docs/formats.md",
    from_thiserror: "../docs/from-thiserror.md",
    logs: "../docs/logs.md",
    public_names: "../docs/public-names.md",
    reports: "../docs/reports.md",
    run_time_text: "../docs/run-time-text.md",
    validation: "../docs/validation.md",
}
