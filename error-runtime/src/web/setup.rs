//! What a layer was set up with.

use std::sync::Arc;

use crate::renderer::Renderer;

#[derive(Debug)]
pub(crate) struct Setup {
    pub(crate) renderer: Renderer,
    /// The page of errors.
    pub(super) reference: Option<String>,
}

impl Setup {
    pub(crate) fn new(renderer: Renderer) -> Arc<Self> {
        Arc::new(Self { renderer, reference: None })
    }

    #[cfg(feature = "reference")]
    pub(crate) fn with_reference(&self, catalog: &crate::catalog::Catalog) -> Arc<Self> {
        let page = catalog.clone().rendered_by(&self.renderer).to_html();
        Arc::new(Self { renderer: self.renderer.clone(), reference: Some(page) })
    }
}
