//! One log event for each failure, and what each environment shows:
//! `cargo run -p example-logging`, then the same with `APP_ENV=dev`.

use error_runtime::{ApiError, Context, Environment, OrInternal, Renderer, Report, SetupError};

#[derive(Debug, ApiError, thiserror::Error)]
#[error("wrong code {code}")]
#[api_error(status = 401, untranslated, detail = "The code { $code } is wrong", log = "warn")]
struct WrongCode {
    #[api_error(sensitive)]
    code: String,
}

fn export_ledger() -> Result<String, Report> {
    std::fs::read_to_string("no-such-ledger.csv")
        .or_internal()
        .map_err(|report| report.with_log_field("job", "export"))
}

fn main() -> Result<(), SetupError> {
    tracing_subscriber::fmt().with_writer(std::io::stdout).init();
    let renderer = Renderer::builder()
        .environment(Environment::from_var("APP_ENV"))
        .on_failure(|event| println!("hook: {} {}", event.status().as_u16(), event.code()))
        .build()?;

    let context = Context::new().path("/login?code=1234").request_id("req-1");
    let failures =
        [WrongCode { code: "1234".to_owned() }.into()].into_iter().chain(export_ledger().err());
    for report in failures {
        println!(
            "sent: {}\n",
            String::from_utf8_lossy(Report::render(&report, &renderer, &context).body())
        );
    }

    // A background job has no request and no response.
    if let Err(report) = export_ledger() {
        report.log(&renderer, &Context::new());
    }
    Ok(())
}
