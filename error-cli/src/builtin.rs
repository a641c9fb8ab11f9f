//! The library's own messages in English, for a language that has none.

use std::sync::LazyLock;

use error_locale::discover::LocaleFiles;
use error_locale::parsed::{Locale, ParsedLocales};

const FILES: [&str; 4] = [
    include_str!("../builtin/errors.ftl"),
    include_str!("../builtin/rules.ftl"),
    include_str!("../builtin/statuses.ftl"),
    include_str!("../builtin/units.ftl"),
];

pub(crate) fn english() -> &'static Locale {
    static PARSED: LazyLock<ParsedLocales> = LazyLock::new(|| {
        let mut files = LocaleFiles::default();
        for text in FILES {
            files.add("en", "error-runtime's own messages", text);
        }
        ParsedLocales::new(&files)
    });
    &PARSED.locales[0]
}
