//! Whether a body may show what went wrong inside.

/// Where the application runs. Only development puts causes and stack traces in a body, and only
/// production keeps secrets out of the log.
///
/// ```
/// use error_runtime::{Environment, Renderer};
///
/// let renderer = Renderer::builder().environment(Environment::from_var("APP_ENV")).build()?;
/// # Ok::<(), error_runtime::SetupError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Environment {
    /// Real clients.
    #[default]
    Production,
    /// A developer's machine or a test.
    Development,
}

impl Environment {
    /// Reads an environment variable. `dev`, `development`, `local` and `test`, in any case, mean
    /// development; anything else, or nothing, means production.
    pub fn from_var(name: impl AsRef<std::ffi::OsStr>) -> Self {
        let value = std::env::var_os(name).unwrap_or_default();
        for word in ["dev", "development", "local", "test"] {
            if value.eq_ignore_ascii_case(word) {
                return Self::Development;
            }
        }
        Self::Production
    }
}
