//! `docs`: a catalog as a reference, with what an OpenAPI document adds to it.

use std::path::Path;

use error_catalog::page::{Endpoints, Reference};
use error_locale::decode;
use error_locale::diagnostic::{Diagnostic, Place};

use crate::args::{Docs, DocsFormat};
use crate::files::{self, is_same_file, shown};
use crate::{Outcome, markdown};

pub(crate) fn run(args: &Docs) -> Result<Outcome, Diagnostic> {
    let endpoints = match &args.openapi {
        Some(path) => Some(read_endpoints(path, args.files.out.as_deref())?),
        None => None,
    };
    files::convert(&args.files, |catalog| {
        let reference = Reference::of_stored(catalog.clone(), endpoints);
        match args.format() {
            DocsFormat::Markdown => markdown::reference(&reference),
            DocsFormat::Html => reference.to_html(),
        }
    })
}

fn read_endpoints(path: &Path, out: Option<&Path>) -> Result<Endpoints, Diagnostic> {
    let shown = shown(path);
    if out.is_some_and(|out| is_same_file(out, path)) {
        let diagnostic = Diagnostic::new("this would replace the OpenAPI document");
        return Err(diagnostic.at(Place::file(shown)).help("give `--out` another file"));
    }
    Endpoints::read(&decode::read(path, &shown)?, &shown)
}
