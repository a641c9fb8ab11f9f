//! The two ways to write a place in a request's body: `/tags/2` and `tags[2]`.

use super::ViolationRecord;
use crate::error::Step;

/// Twice the depth that serde_json reads. The rest of a longer way is dropped.
const MAX_STEPS: usize = 256;

/// Each violation gets a copy of the failure's own pointer, so a long one would multiply a body.
const MAX_BASE_BYTES: usize = 256;

impl ViolationRecord {
    /// The steps into the body, from the failure's own pointer `base` on.
    pub(super) fn steps(&self, base: Option<&str>) -> Vec<Step> {
        if let Some(pointer) = &self.pointer {
            let below = pointer.strip_prefix(base.unwrap_or_default());
            return steps_of_pointer(below.unwrap_or(pointer));
        }
        steps_of_field(self.field.as_deref().unwrap_or_default())
    }

    /// For a body that has the pointer alone.
    pub(crate) fn derive_field(&mut self, base: Option<&str>) {
        let steps = self.steps(base);
        if steps.is_empty() {
            return;
        }
        let mut field = String::new();
        for (depth, step) in steps.iter().enumerate() {
            match step {
                Step::Index(index) => field.push_str(&format!("[{index}]")),
                Step::Name(name, _) | Step::RustName(name, _) => {
                    if depth > 0 {
                        field.push('.');
                    }
                    field.push_str(name);
                }
            }
        }
        self.field = Some(field);
    }

    /// For a body that has the field alone.
    pub(crate) fn derive_pointer(&mut self, base: Option<&str>) {
        let base = base.unwrap_or_default();
        if base.len() > MAX_BASE_BYTES {
            return;
        }
        let mut pointer = base.to_owned();
        for step in self.steps(None) {
            pointer.push('/');
            match step {
                Step::Index(index) => pointer.push_str(&index.to_string()),
                Step::Name(name, _) | Step::RustName(name, _) => {
                    pointer.push_str(&name.replace('~', "~0").replace('/', "~1"));
                }
            }
        }
        self.pointer = Some(pointer);
    }
}

fn steps_of_pointer(pointer: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    for segment in pointer.split('/').skip(1).take(MAX_STEPS) {
        steps.push(match index_of(segment) {
            Some(index) => Step::Index(index),
            None => Step::Name(segment.replace("~1", "/").replace("~0", "~"), None),
        });
    }
    steps
}

fn steps_of_field(field: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    if field.is_empty() {
        return steps;
    }
    for part in field.split('.').take(MAX_STEPS) {
        let mut name = part;
        let mut indices = Vec::new();
        while steps.len() + indices.len() < MAX_STEPS
            && let Some(open) = name.strip_suffix(']')
            && let Some((before, digits)) = open.rsplit_once('[')
            && let Some(index) = index_of(digits)
        {
            indices.push(Step::Index(index));
            name = before;
        }
        if !name.is_empty() || indices.is_empty() {
            steps.push(Step::Name(name.to_owned(), None));
        }
        steps.extend(indices.into_iter().rev());
    }
    steps
}

/// `007` and `+7` are names.
fn index_of(text: &str) -> Option<usize> {
    let index: usize = text.parse().ok()?;
    if index.to_string() == text { Some(index) } else { None }
}
