//! What the derive tells of each type. The derive's `facts.rs` writes it.

use std::fs;
use std::path::{Path, PathBuf};

use error_locale::FACTS_VERSION;
use error_locale::check::{ErrorSpec, FieldKind, FieldUsage};
use error_locale::diagnostic::Diagnostic;
use serde::Deserialize;

use super::cargo::failed;

/// Types sort in the order of the source code.
#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Type {
    /// The folder of its crate.
    pub(super) root: PathBuf,
    file: String,
    line: usize,
    /// Its own `locales`, if it has that attribute.
    pub(super) locales: Option<String>,
    pub(super) variants: Vec<Variant>,
    version: u32,
}

#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Variant {
    /// `Enum::Variant`, or a struct's name.
    pub(super) path: String,
    pub(super) key: Option<String>,
    status: Option<u16>,
    like: Option<String>,
    /// The pattern that equals its `Display`, whatever its status.
    copy: Option<String>,
    /// The pattern of its name in words.
    pub(super) words: String,
    fields: Vec<Field>,
}

#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
struct Field {
    name: String,
    is_param: bool,
    is_number: Option<bool>,
}

/// Each type once, though Cargo compiles a crate again for its tests.
pub(super) fn read(folder: &Path) -> Result<Vec<Type>, Diagnostic> {
    let unreadable = |error| failed("read what the derive wrote", &error);
    let mut types = Vec::new();
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let bytes = fs::read(entry.map_err(unreadable)?.path()).map_err(unreadable)?;
        match serde_json::from_slice::<Type>(&bytes) {
            Ok(facts) if facts.version == FACTS_VERSION => types.push(facts),
            _ => {
                let diagnostic = Diagnostic::new("cannot understand what the derive wrote");
                return Err(diagnostic.help("install the tool of your `error-runtime` version"));
            }
        }
    }
    types.sort();
    types.dedup();
    Ok(types)
}

impl Type {
    /// The variants that have a message, with its key.
    pub(super) fn keyed(&self) -> impl Iterator<Item = (&str, &Variant)> {
        self.variants.iter().filter_map(|variant| Some((variant.key.as_deref()?, variant)))
    }
}

impl Variant {
    /// Its `Display` as a pattern, if a client may read that.
    pub(super) fn public_copy(&self, types: &[Type]) -> Option<&str> {
        if self.is_client_error(types) { self.copy.as_deref() } else { None }
    }

    /// A derive cannot see the target of `like`, so every error of that name must be a 4xx.
    fn is_client_error(&self, types: &[Type]) -> bool {
        let is_4xx = |variant: &Self| matches!(variant.status, Some(400..=499));
        let (None, Some(like)) = (self.status, &self.like) else { return is_4xx(self) };
        let mut targets = Vec::new();
        for other in types.iter().flat_map(|facts| &facts.variants) {
            if let Some(modules) = like.strip_suffix(&other.path)
                && (modules.is_empty() || modules.ends_with("::"))
            {
                targets.push(other);
            }
        }
        !targets.is_empty() && targets.into_iter().all(is_4xx)
    }

    pub(super) fn spec(&self) -> ErrorSpec<'_> {
        let usage = |field: &Field| {
            let kind = field
                .is_number
                .map(|is_number| if is_number { FieldKind::Number } else { FieldKind::Text });
            FieldUsage::new(field.is_param, kind.unwrap_or_default())
        };
        let fields = self.fields.iter().map(|field| (field.name.as_str(), usage(field)));
        ErrorSpec::new(&self.path, self.key.as_deref(), fields)
    }
}
