//! What a layer was set up with.

use std::sync::Arc;

use crate::renderer::Renderer;

#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub(crate) renderer: Renderer,
    /// The page of errors.
    pub(super) reference: Option<String>,
    /// Only gRPC's layer has one.
    #[cfg(feature = "tonic-0_14")]
    pub(crate) grpc_domain: Option<Arc<str>>,
    #[cfg(feature = "tonic-0_14")]
    pub(crate) passes_plain_statuses: bool,
}

impl Setup {
    pub(crate) fn new(renderer: Renderer) -> Arc<Self> {
        Arc::new(Self::plain(renderer))
    }

    fn plain(renderer: Renderer) -> Self {
        Self {
            renderer,
            reference: None,
            #[cfg(feature = "tonic-0_14")]
            grpc_domain: None,
            #[cfg(feature = "tonic-0_14")]
            passes_plain_statuses: false,
        }
    }

    #[cfg(feature = "tonic-0_14")]
    pub(crate) fn for_grpc(renderer: Renderer, domain: &str) -> Arc<Self> {
        Arc::new(Self { grpc_domain: Some(domain.into()), ..Self::plain(renderer) })
    }

    #[cfg(feature = "reference")]
    pub(crate) fn with_reference(&self, catalog: &crate::catalog::Catalog) -> Arc<Self> {
        let page = catalog.clone().rendered_by(&self.renderer).to_html();
        Arc::new(Self { reference: Some(page), ..Self::plain(self.renderer.clone()) })
    }
}
