//! Reproduces another API's error shape: `cargo run --example own_format`.

use error_runtime::format::{Failure, Format, Object};
use error_runtime::{ApiError, CommonError, Context, Renderer, Report, SetupError, Violation};

/// `{"message", "code", "type", "link"}`
struct Flat;

impl Format for Flat {
    fn write(&self, failure: &Failure<'_>, body: &mut Vec<u8>) {
        Object::write(body, |object| members(object, failure));
    }
}

fn members(object: &mut Object<'_>, failure: &Failure<'_>) {
    object.member("message", failure.detail());
    object.member("code", failure.code());
    object.member(
        "type",
        if failure.status().is_server_error() { "internal" } else { "invalid_request" },
    );
    object.member("link", failure.type_uri());
    object.member("data", failure.data());
    if failure.items().len() > 0 {
        object.array("errors", failure.items(), |object, item| members(object, &item));
    } else if failure.violations().len() > 0 {
        object.array("errors", failure.violations(), |object, violation| {
            object.member("message", violation.message());
            object.member("code", violation.code());
            object.member("field", violation.field());
        });
    }
}

fn main() -> Result<(), SetupError> {
    let renderer = Renderer::builder().format(Flat).build()?;
    let missing = CommonError::NotFound.with_link("https://example.com/errors#not_found");
    for report in [missing, Report::validation([Violation::new("blank").field("title")])] {
        println!("{}", String::from_utf8_lossy(report.render(&renderer, &Context::new()).body()));
    }
    Ok(())
}
