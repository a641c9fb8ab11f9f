//! Language tags, how they relate, and their plural rules.

mod kinship;
mod plurals;
mod rare_plurals;
mod tag;

pub use kinship::{Distance, Lineage, is_right_to_left};
pub use plurals::{CATEGORIES, Category, Plurals};
pub use tag::{Tag, conventional_name};
