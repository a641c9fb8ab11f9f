//! Renders an imported message with the real runtime, as an overlay on one error.

use error_runtime::{ApiError, Context, Renderer};
use serde_json::Value;

use crate::support::{Folder, plain};

/// Has every variable that the tests' messages use.
#[derive(Debug, ApiError)]
#[api_error(status = 400, key = "probe", locales = "tests/cli/fixtures/probe")]
struct Probe {
    #[api_error(param)]
    count: u64,
    #[api_error(param)]
    n: u64,
    #[api_error(param)]
    n_minus_1: i64,
    #[api_error(param)]
    price: f64,
    #[api_error(param)]
    name: &'static str,
    #[api_error(param)]
    gender: &'static str,
    #[api_error(param)]
    arg0: u64,
    #[api_error(param)]
    arg1: &'static str,
    #[api_error(param)]
    arg2: f64,
    #[api_error(param)]
    min: u64,
    #[api_error(param)]
    max: u64,
    #[api_error(param, rename = "validatedValue")]
    validated_value: &'static str,
}

/// One message of the crate in `app`, in all its languages.
pub(crate) struct Imported(Renderer);

impl Imported {
    pub(crate) fn message(folder: &Folder, id: &str) -> Self {
        let overlay = Folder::with(&[]);
        for locale in folder.path().join("app/locales").read_dir().unwrap() {
            let language = locale.unwrap().file_name().into_string().unwrap();
            let fluent = folder.read(&format!("app/locales/{language}/errors.ftl"));
            let Some((_, rest)) = fluent.split_once(&format!("\n{id} =")) else { continue };
            let lines = rest.lines().take_while(|line| line.is_empty() || line.starts_with(' '));
            let text = lines.collect::<Vec<_>>().join("\n");
            overlay.write(&format!("{language}.ftl"), format!("probe ={text}\n"));
        }
        let builder =
            Renderer::builder().isolation_marks(false).catalog(error_runtime::catalog![Probe]);
        Self(builder.overlay_dir(overlay.path()).build().unwrap())
    }

    pub(crate) fn text(&self, language: &str, count: u64) -> String {
        let probe = Probe {
            count,
            n: count,
            n_minus_1: count as i64 - 1,
            price: count as f64 / 16.0,
            name: "A<b>",
            gender: ["female", "male", "robot"][count as usize % 3],
            arg0: count,
            arg1: "A<b>",
            arg2: count as f64 / 8.0,
            min: 5,
            max: 1200,
            validated_value: "A<b>",
        };
        let response = probe.render(&self.0, &Context::new().locale(language));
        plain(&serde_json::from_slice::<Value>(response.body()).unwrap()["detail"])
    }
}
