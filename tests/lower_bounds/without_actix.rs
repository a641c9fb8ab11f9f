//! What we rely on in anyhow and tracing.

use std::error::Error;
use std::fmt;
use std::sync::Mutex;

use error_runtime::{CommonError, Context, Renderer, Report};

#[test]
fn anyhow_finds_a_boxed_error_under_a_context() {
    let rule = |_: &fmt::Error| Some(Report::from(CommonError::Conflict));
    let renderer = Renderer::builder().rule(rule).build().unwrap();
    let boxed: Box<dyn Error + Send + Sync> = Box::new(fmt::Error);
    let report = Report::from(anyhow::anyhow!(boxed).context("loading"));
    assert_eq!(report.render(&renderer, &Context::new()).status(), 409);
}

struct Lines(Mutex<Vec<String>>);

impl log::Log for Lines {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        self.0.lock().unwrap().push(record.args().to_string());
    }

    fn flush(&self) {}
}

#[test]
fn tracing_passes_a_failure_to_log_where_there_is_no_subscriber() {
    static LINES: Lines = Lines(Mutex::new(Vec::new()));
    log::set_logger(&LINES).unwrap();
    log::set_max_level(log::LevelFilter::Error);

    Report::internal("the disk is full").log(&Renderer::default(), &Context::new());

    let lines = LINES.0.lock().unwrap().clone();
    let ours = lines.iter().filter(|line| line.contains("the disk is full"));
    assert_eq!(ours.count(), 1, "{lines:?}");
}
