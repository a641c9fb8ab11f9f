//! The ways to serve the application.

use error_runtime::Renderer;

use super::{actix_app, axum_app};
pub use crate::server::*;
use crate::support::Logs;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framework {
    /// With `Router::layer`.
    AxumLayer,
    /// With the layer around the whole router.
    AxumWrapped,
    Actix,
}

pub fn renderer() -> Renderer {
    Renderer::builder().languages(["en", "de", "es", "ja"]).build().unwrap()
}

impl Server {
    pub fn start(framework: Framework) -> Self {
        Self::with(framework, Some(renderer()))
    }

    /// Without a renderer, the application has no layer.
    pub fn with(framework: Framework, renderer: Option<Renderer>) -> Self {
        let logs = Logs::of(|| ());
        Self::listen(logs.clone(), |listener| match framework {
            Framework::Actix => actix_app::serve(listener, renderer, logs),
            _ => axum_app::serve(listener, renderer, logs, framework),
        })
    }
}
