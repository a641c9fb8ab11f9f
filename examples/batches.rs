//! A batch and a partial result, in each built-in format: `cargo run --example batches`.

use error_runtime::format::{Compact, Envelope, JsonApi, Problem};
use error_runtime::{ApiError, CommonError, Context, Renderer, Report};
use serde_json::json;

fn main() {
    let batch = Report::batch([
        CommonError::NotFound.with_pointer("/0"),
        CommonError::Conflict.with_pointer("/2"),
    ]);
    let partial =
        Report::partial(json!([{ "type": "seats", "id": "12" }]), [CommonError::GatewayTimeout]);
    let base = Renderer::default();
    let renderers = [
        ("Problem", base.with_format(Problem::new())),
        ("JsonApi", base.with_format(JsonApi::new())),
        ("Envelope", base.with_format(Envelope::detailed())),
        ("Compact", base.with_format(Compact::new())),
    ];
    for (name, renderer) in renderers {
        println!("# {name}");
        for report in [&batch, &partial] {
            let response = report.render(&renderer, &Context::new().path("/seats"));
            println!(
                "{} {}\n",
                response.status().as_u16(),
                String::from_utf8_lossy(response.body())
            );
        }
    }
}
