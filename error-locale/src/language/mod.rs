//! Language tags, how they relate, and their plural rules.

mod fallback;
mod other_spellings;
mod plurals;
mod rare_plurals;
mod tag;

pub use fallback::{Distance, FallbackChain, is_right_to_left};
pub use other_spellings::{read_tag, suggested_name};
pub use plurals::{CATEGORIES, Category, Plurals};
pub use tag::{Tag, conventional_name, current_name};
