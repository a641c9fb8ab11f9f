//! Tells GraphQL's own errors, which are meant for the client, from a resolver's that have no source.

use async_graphql::parser::types::{Directive, ExecutableDocument, Selection, SelectionSet};
use async_graphql::{Pos, Positioned, ServerError};

/// async-graphql's own errors, of those that come after validation. Nothing but its text marks one.
const OWN_TEXTS: [&str; 8] = [
    "Operation name required in request.",
    "Subscriptions are not supported on this transport.",
    "Schema is not configured for mutations.",
    "Schema is not configured for subscription.",
    "Entity not found.",
    "\"__typename\" must be an existing string.",
    "The \"first\" parameter must be a non-negative number",
    "The \"last\" parameter must be a non-negative number",
];

/// How those start that quote a name of the client's.
const OWN_STARTS: [&str; 3] =
    ["Unknown operation named \"", "Cannot query field \"", "Unknown fragment \""];

/// How the error of an argument starts. One that is absent has no place to be known by.
const ARGUMENT_STARTS: [&str; 2] = ["Expected input type \"", "Failed to parse \""];

/// Where the values of a query's arguments are. An argument that cannot be parsed fails there, and
/// a resolver fails at its field.
#[derive(Default)]
pub(super) struct ArgumentPlaces(Vec<Pos>);

impl ArgumentPlaces {
    pub(super) fn of(document: &ExecutableDocument) -> Self {
        let mut places = Self::default();
        for (_, operation) in document.operations.iter() {
            places.add_selections(&operation.node.selection_set.node);
        }
        for fragment in document.fragments.values() {
            places.add_selections(&fragment.node.selection_set.node);
        }
        places.0.sort_unstable();
        places
    }

    /// The parser has bounded the depth.
    fn add_selections(&mut self, set: &SelectionSet) {
        for selection in &set.items {
            self.add_directives(selection.node.directives());
            match &selection.node {
                Selection::Field(field) => {
                    self.0.extend(field.node.arguments.iter().map(|(_, value)| value.pos));
                    self.add_selections(&field.node.selection_set.node);
                }
                Selection::InlineFragment(fragment) => {
                    self.add_selections(&fragment.node.selection_set.node)
                }
                Selection::FragmentSpread(_) => {}
            }
        }
    }

    fn add_directives(&mut self, directives: &[Positioned<Directive>]) {
        for directive in directives {
            self.0.extend(directive.node.arguments.iter().map(|(_, value)| value.pos));
        }
    }

    /// Whether GraphQL itself made the error, to tell the client what is wrong with the request.
    pub(super) fn is_for_client(&self, error: &ServerError) -> bool {
        let starts_with =
            |starts: &[&str]| starts.iter().any(|start| error.message.starts_with(start));
        error.locations.iter().any(|place| self.0.binary_search(place).is_ok())
            || error.locations == [Pos::default()] && starts_with(&ARGUMENT_STARTS)
            || OWN_TEXTS.contains(&error.message.as_str())
            || starts_with(&OWN_STARTS)
    }
}
