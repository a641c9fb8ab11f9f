//! Tells GraphQL's own errors, which are meant for the client, from a resolver's that have no source.

use std::collections::HashSet;

use async_graphql::parser::types::{Directive, ExecutableDocument, Selection, SelectionSet};
use async_graphql::{Pos, Positioned, ServerError};

/// How async-graphql's own errors start, of those that come after validation. Nothing else marks them.
const OWN_TEXTS: [&str; 9] = [
    "Unknown operation named \"",
    "Operation name required in request.",
    "Subscriptions are not supported on this transport.",
    "Schema is not configured for ",
    "Cannot query field \"",
    "Unknown fragment \"",
    "Entity not found.",
    "The \"first\" parameter must be a non-negative number",
    "The \"last\" parameter must be a non-negative number",
];

/// Where the values of a query's arguments are. An argument that cannot be parsed fails there, and
/// a resolver fails at its field.
#[derive(Default)]
pub(super) struct ArgumentPlaces(HashSet<Pos>);

impl ArgumentPlaces {
    pub(super) fn of(document: &ExecutableDocument) -> Self {
        let mut places = Self::default();
        for (_, operation) in document.operations.iter() {
            places.add_selections(&operation.node.selection_set.node);
        }
        for fragment in document.fragments.values() {
            places.add_selections(&fragment.node.selection_set.node);
        }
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
        // An argument that is absent has no place.
        let is_argument = |place: &Pos| *place == Pos::default() || self.0.contains(place);
        error.locations.iter().any(is_argument)
            || OWN_TEXTS.iter().any(|text| error.message.starts_with(text))
    }
}
