//! The type that documents a partial result.

use crate::catalog::{Collector, Describe};
use crate::error::{CommonError, Report};

/// Stands for [`Report::partial`] in a document: its 207, and its 200 when nothing is missing.
///
/// Name it among an operation's `responses(…)` in utoipa, in `.response::<207, Partial>()` in aide,
/// or in a catalog.
///
/// ```
/// use error_runtime::{Renderer, catalog, openapi};
///
/// let responses = openapi::responses(&catalog![openapi::Partial], &Renderer::default());
/// assert!(responses.contains_key("200") && responses.contains_key("207"));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Partial;

impl Describe for Partial {
    fn __describe(catalog: &mut Collector) {
        let no_data: [u8; 0] = [];
        catalog.add_example(Report::partial(no_data, [CommonError::GatewayTimeout]));
        catalog.add_example(Report::partial(no_data, Vec::<Report>::new()));
    }
}
