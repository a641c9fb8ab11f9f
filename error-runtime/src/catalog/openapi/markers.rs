//! What an error type leaves in an operation, for `finish` to replace.
//!
//! utoipa and aide ask a type for its responses where there is no renderer. The type answers with one
//! entry among the operation's responses, whose key names it. That key is no status, so a validator
//! refuses a document that was never finished, and a viewer shows the entry's description.

use std::any::type_name;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use crate::catalog::{Collector, Describe};
use crate::upstream::Upstream;

const PREFIX: &str = "unfinished: ";

/// The description of a marker's response.
pub(crate) const REMINDER: &str = "This document lacks its error responses. \
    Call error-runtime's `finish` on it before you publish it.";

/// The extension of a response that names a status, and leaves its body to `finish`.
pub(crate) const BODY_WANTED: &str = "x-unfinished-body";

type AddErrors = fn(&mut Collector);

/// The errors behind each key. It has an entry for each type, so it is bounded by the program's size.
static MARKED: Mutex<BTreeMap<String, AddErrors>> = Mutex::new(BTreeMap::new());

/// The key that stands for a type's errors.
pub(crate) fn key_of<T: Describe + ?Sized>() -> String {
    register(type_name::<T>(), Collector::add::<T>)
}

/// A handler's `Upstream` can be any variant that its service maps it to, as a field's can.
pub(crate) fn key_of_upstream() -> String {
    register(type_name::<Upstream>(), |errors| errors.nested(Upstream::__describe, false))
}

/// The key that stands for the 422 of the extractor `Valid`.
#[cfg(all(feature = "__web", feature = "__rules"))]
pub(crate) fn key_of_validation() -> String {
    register("Valid", |errors| errors.add_builtin(&crate::error::CommonError::ValidationFailed))
}

/// The key that stands for the 400 of the extractor `Query`.
#[cfg(all(feature = "__web", feature = "aide-0_15"))]
pub(crate) fn key_of_query() -> String {
    register("Query", |errors| errors.add_builtin(&crate::error::CommonError::BadRequest))
}

/// Two types can have one name, such as those of two versions of a crate, so a name may get a number.
fn register(name: &str, add: AddErrors) -> String {
    let mut marked = MARKED.lock().unwrap_or_else(PoisonError::into_inner);
    let mut key = format!("{PREFIX}{name}");
    let mut number = 1;
    while let Some(known) = marked.get(&key) {
        if std::ptr::fn_addr_eq(*known, add) {
            return key;
        }
        number += 1;
        key = format!("{PREFIX}{name} ({number})");
    }
    marked.insert(key.clone(), add);
    key
}

pub(crate) fn is_marker(key: &str) -> bool {
    key.starts_with(PREFIX)
}

/// What adds a marker's errors, unless another program left the marker.
pub(super) fn errors_of(key: &str) -> Option<AddErrors> {
    MARKED.lock().unwrap_or_else(PoisonError::into_inner).get(key).copied()
}
