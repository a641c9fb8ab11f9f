//! The comments that the tool leaves for translators, and that `check` looks for.

/// The comment above a message whose text stands in for a translation. `check` knows it.
pub(crate) const UNTRANSLATED_MARK: &str = "# Untranslated: text from the source locale stands in.";

/// What starts the comment above a message that nobody has read yet.
pub(crate) const REVIEW_MARK: &str = "# Review";
