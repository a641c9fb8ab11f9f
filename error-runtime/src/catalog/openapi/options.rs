//! What `finish_with` can be asked for.

use crate::catalog::Catalog;

/// The options of `finish_with`.
///
/// ```
/// use error_runtime::{CommonError, Catalog, openapi::Options};
///
/// let everywhere = Catalog::new().with_error(CommonError::TooManyRequests)?;
/// let options = Options::new().everywhere(&everywhere).discriminators(true);
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) everywhere: Catalog,
    pub(super) has_discriminators: bool,
}

impl Options {
    /// What `finish` does.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives every operation these errors too, such as a middleware's.
    pub fn everywhere(mut self, errors: &Catalog) -> Self {
        self.everywhere = errors.clone();
        self
    }

    /// Gives each `oneOf` a `discriminator`, for generators such as Go's that need one. Off by default,
    /// since each response must then list all of its codes, which makes a large document larger.
    ///
    /// OpenAPI can discriminate only by text at the top of a body. So a response has none if its list is
    /// open, if its codes are integers, or if its format is `JsonApi` or `Google`.
    pub fn discriminators(mut self, write: bool) -> Self {
        self.has_discriminators = write;
        self
    }
}

impl From<&Catalog> for Options {
    fn from(everywhere: &Catalog) -> Self {
        Self::new().everywhere(everywhere)
    }
}
