//! The names that clients see in place of internal ones.

use std::collections::BTreeMap;

use serde::Deserialize;

/// Renames resources, their fields and codes. A name without an entry stays.
///
/// A resource's name is matched without regard to ASCII case. The table can be read through serde:
///
/// ```
/// use error_runtime::{PublicNames, Renderer};
///
/// let from_file: PublicNames = serde_json::from_str(r#"{
///     "resources": { "user": "author" },
///     "fields": { "article.name": "title" },
///     "codes": { "blank": "cant_be_blank" }
/// }"#)?;
/// let in_code = PublicNames::new()
///     .resource("user", "author")
///     .field("article", "name", "title")
///     .code("blank", "cant_be_blank");
/// assert_eq!(from_file, in_code);
///
/// let renderer = Renderer::builder().public_names(from_file).build()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Tables")]
#[must_use]
pub struct PublicNames {
    resources: Vec<(String, String)>,
    /// By the field's internal name: each resource that renames it, and the public name.
    fields: BTreeMap<String, Vec<(String, String)>>,
    pub(crate) codes: BTreeMap<String, String>,
}

/// The names as a file has them.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Tables {
    resources: BTreeMap<String, String>,
    fields: BTreeMap<String, String>,
    codes: BTreeMap<String, String>,
}

impl TryFrom<Tables> for PublicNames {
    type Error = String;

    fn try_from(tables: Tables) -> Result<Self, String> {
        let mut names = Self {
            resources: tables.resources.into_iter().collect(),
            codes: tables.codes,
            ..Self::default()
        };
        for (path, public) in tables.fields {
            let Some((resource, field)) = path.split_once('.') else {
                return Err(format!("the field `{path}` must be written `resource.field`"));
            };
            names = names.field(resource, field, public);
        }
        Ok(names)
    }
}

impl PublicNames {
    /// A table that renames nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Renames a resource.
    pub fn resource(mut self, internal: impl Into<String>, public: impl Into<String>) -> Self {
        self.resources.push((internal.into(), public.into()));
        self
    }

    /// Renames a field of a resource, which is given by its internal name.
    pub fn field(
        mut self,
        resource: impl Into<String>,
        internal: impl Into<String>,
        public: impl Into<String>,
    ) -> Self {
        self.fields.entry(internal.into()).or_default().push((resource.into(), public.into()));
        self
    }

    /// Renames the code of a violation or of an error.
    pub fn code(mut self, internal: impl Into<String>, public: impl Into<String>) -> Self {
        self.codes.insert(internal.into(), public.into());
        self
    }

    pub(crate) fn of_resource<'a>(&'a self, resource: &'a str) -> &'a str {
        last_for(resource, &self.resources).unwrap_or(resource)
    }

    pub(crate) fn of_field<'a>(&'a self, resource: Option<&str>, field: &'a str) -> &'a str {
        self.find_field(resource, field).unwrap_or(field)
    }

    /// The field's public name, if it has one.
    pub(crate) fn find_field(&self, resource: Option<&str>, field: &str) -> Option<&str> {
        last_for(resource?, self.fields.get(field)?)
    }

    pub(crate) fn of_code<'a>(&'a self, code: &'a str) -> &'a str {
        match self.codes.get(code) {
            Some(public) => public,
            None => code,
        }
    }
}

/// A later entry for a resource replaces an earlier one.
fn last_for<'a>(resource: &str, entries: &'a [(String, String)]) -> Option<&'a str> {
    let (_, public) = entries.iter().rfind(|(name, _)| name.eq_ignore_ascii_case(resource))?;
    Some(public)
}
