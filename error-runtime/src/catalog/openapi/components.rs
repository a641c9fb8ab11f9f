//! The error responses of a whole document, which refer to one schema for each code.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use error_catalog::openapi::{fingerprint, reference};
use http::StatusCode;
use serde_json::{Map, Value, json};

use super::codes::Codes;
use super::shape::{DescribedError, body_schema, describe};
use super::{example_body, header_objects};
use crate::catalog::collect::ItemId;
use crate::catalog::{Catalog, Item};
use crate::error::{CommonError, ErrorRef};
use crate::failure::Context;
use crate::format::code_schema::{ErrorShape, SharedSchemas};
use crate::renderer::Renderer;

/// Writes each operation's responses, and gathers the schemas that they refer to.
pub(crate) struct Components<'a> {
    renderer: &'a Renderer,
    codes: Codes,
    shared: SharedSchemas,
    unions: Unions,
    has_discriminators: bool,
    /// The errors that have no example of their own, and so are the same in every catalog.
    known: HashMap<ItemId, Rc<KnownError>>,
}

struct KnownError {
    error: DescribedError,
    /// Which of its code's shapes it has.
    shape: usize,
}

impl<'a> Components<'a> {
    pub(crate) fn new(renderer: &'a Renderer, has_discriminators: bool) -> Self {
        Self {
            has_discriminators,
            renderer,
            codes: Codes::default(),
            shared: SharedSchemas::default(),
            unions: Unions::default(),
            known: HashMap::new(),
        }
    }

    /// Takes note of an operation's errors. If all are noted before any response is written, each
    /// response has only those shapes of a shared code that its own operation sends.
    pub(crate) fn note(&mut self, catalog: &Catalog) {
        for item in &catalog.items {
            self.add(item);
        }
    }

    /// One operation's Response Objects, by status. An open catalog also has a `default`.
    pub(crate) fn responses(&mut self, catalog: &Catalog) -> Map<String, Value> {
        let mut by_status: BTreeMap<StatusCode, Vec<Rc<KnownError>>> = BTreeMap::new();
        for item in &catalog.items {
            let known = self.add(item);
            by_status.entry(known.error.status).or_default().push(known);
        }
        let unlisted = if catalog.is_open() { Some(self.unlisted_error()) } else { None };
        let mut responses = Map::new();
        for (status, errors) in by_status {
            let response = self.response(status, &errors, unlisted.as_ref());
            responses.insert(status.as_str().to_owned(), response);
        }
        if let Some(UnlistedError { content_type, schema }) = unlisted {
            let response = json!({
                "description": "Any other error.",
                "headers": header_objects(&BTreeSet::new(), self.renderer),
                "content": { content_type: { "schema": schema } },
            });
            responses.insert("default".to_owned(), response);
        }
        responses
    }

    /// What goes under the document's `components`. It has only `schemas`, since utoipa 5 has no
    /// place for shared headers or examples.
    pub(crate) fn into_value(self) -> Value {
        let mut schemas = self.codes.into_schemas(&self.shared);
        schemas.extend(self.shared.0);
        json!({ "schemas": Map::from_iter(schemas) })
    }

    fn add(&mut self, item: &Item) -> Rc<KnownError> {
        if item.example.is_none()
            && let Some(known) = self.known.get(&item.id())
        {
            return Rc::clone(known);
        }
        let error = describe(item, self.renderer, &mut self.shared);
        let shape = self.codes.add(item, &error);
        let known = Rc::new(KnownError { error, shape });
        if item.example.is_none() {
            self.known.insert(item.id(), Rc::clone(&known));
        }
        known
    }

    fn unlisted_error(&mut self) -> UnlistedError {
        let any_error = ErrorRef::Error(&CommonError::InternalServerError);
        let (content_type, example) = self.renderer.resolve(any_error, &Context::new(), |sent| {
            (sent.content_type().to_owned(), example_body(sent))
        });
        let renderer = self.renderer;
        let schema = self.shared.refer("Any", |shared| {
            body_schema(renderer, &ErrorShape::unknown(), &example, shared).schema
        });
        UnlistedError { content_type, schema }
    }

    fn response(
        &mut self,
        status: StatusCode,
        errors: &[Rc<KnownError>],
        unlisted: Option<&UnlistedError>,
    ) -> Value {
        let mut headers = BTreeSet::new();
        let mut by_content_type: BTreeMap<&str, Vec<&KnownError>> = BTreeMap::new();
        for known in errors {
            headers.extend(known.error.headers.iter().cloned());
            by_content_type.entry(&known.error.content_type).or_default().push(known);
        }
        // An error that is not listed can have any status but that of a success.
        let unlisted = unlisted.filter(|_| !status.is_success());
        if let Some(unlisted) = unlisted {
            by_content_type.entry(&unlisted.content_type).or_default();
        }
        let mut content = Map::new();
        for (content_type, errors) in by_content_type {
            let schema = self.union(&errors, unlisted);
            content.insert(content_type.to_owned(), json!({ "schema": schema }));
        }
        let mut response = json!({ "description": description(status, errors) });
        response["headers"] = header_objects(&headers, self.renderer).into();
        response["content"] = content.into();
        response
    }

    /// A `oneOf` if the code tells the errors apart, else an `anyOf`.
    fn union(&mut self, errors: &[&KnownError], unlisted: Option<&UnlistedError>) -> Value {
        let mut names = BTreeSet::new();
        let mut codes = BTreeSet::new();
        let mut is_exclusive = unlisted.is_none();
        for KnownError { error, shape } in errors {
            names.insert(self.codes.name(&error.code, *shape));
            codes.insert(&error.code);
            is_exclusive &= error.body.shows_code;
        }
        let keyword = if is_exclusive && codes.len() == names.len() { "oneOf" } else { "anyOf" };
        if self.has_discriminators
            && keyword == "oneOf"
            && let Some(member) = &errors[0].error.code_member
            && errors.iter().all(|known| known.error.code_member.as_ref() == Some(member))
        {
            let target = |known: &KnownError| {
                reference(&self.codes.name(&known.error.code, known.shape))["$ref"].take()
            };
            let mapping: Map<_, _> =
                errors.iter().map(|known| (known.error.code.clone(), target(known))).collect();
            // A mapping must name each choice, so none can stand for a set of codes.
            let discriminator = json!({ "propertyName": member, "mapping": mapping });
            return json!({ keyword: to_references(&names), "discriminator": discriminator });
        }
        let mut references = self.unions.references(keyword, names, &mut self.shared);
        if let Some(unlisted) = unlisted {
            references.push(unlisted.schema.clone());
        }
        json!({ keyword: references })
    }
}

/// Stands for the errors that an open catalog does not list.
struct UnlistedError {
    content_type: String,
    schema: Value,
}

/// The status's phrase, and the codes unless they are many.
fn description(status: StatusCode, errors: &[Rc<KnownError>]) -> String {
    let phrase = status.canonical_reason().unwrap_or("Error");
    let codes: BTreeSet<&str> = errors.iter().map(|known| known.error.code.as_str()).collect();
    if codes.len() > MAX_REPEATED {
        return format!("{phrase}: one of {} codes.", codes.len());
    }
    format!("{phrase}: `{}`.", Vec::from_iter(codes).join("`, `"))
}

/// The most references that are repeated from one response to the next.
pub(super) const MAX_REPEATED: usize = 8;

type Names = BTreeSet<String>;

#[derive(Default)]
pub(super) struct Unions {
    /// The long lists that responses have written out.
    written: Vec<Names>,
}

impl Unions {
    /// References that together stand for the schemas with these names.
    pub(super) fn references(
        &mut self,
        keyword: &'static str,
        mut names: Names,
        shared: &mut SharedSchemas,
    ) -> Vec<Value> {
        let mut references = Vec::new();
        while let Some(repeated) = self.longest_repeat(&names) {
            names.retain(|name| !repeated.contains(name));
            let set = json!({ keyword: to_references(&repeated) });
            references.push(shared.refer(&format!("Set.{}", fingerprint(&set)), |_| set));
        }
        references.extend(to_references(&names));
        if names.len() > MAX_REPEATED {
            self.written.push(names);
        }
        references
    }

    /// The most of these names that one earlier list has, if they are too many to repeat.
    fn longest_repeat(&self, names: &Names) -> Option<Names> {
        let longest = self.written.iter().max_by_key(|list| list.intersection(names).count())?;
        let repeated: Names = longest.intersection(names).cloned().collect();
        if repeated.len() > MAX_REPEATED { Some(repeated) } else { None }
    }
}

fn to_references(names: &Names) -> Vec<Value> {
    names.iter().map(|name| reference(name)).collect()
}
