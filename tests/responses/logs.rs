use std::io;
use std::sync::{Arc, Mutex};

use error_runtime::{
    ApiError, CommonError, Context, Environment, Level, OrInternal, Override, Renderer, Report,
    Violation,
};
use serde_json::{Value, json};

use crate::fixtures::{SearchError, filter, wrong_pin};
use crate::support::{Logs, json, text};

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(status = 400, untranslated, log = "debug")]
enum Outer {
    #[error("quiet")]
    Quiet,
    #[error("silent")]
    #[api_error(log = "off")]
    Silent,
    #[error("search: {0}")]
    #[api_error(transparent)]
    Transparent(#[from] SearchError),
    #[error("internal: {0}")]
    #[api_error(internal)]
    Internal(#[source] SearchError),
    #[error("all: {0:?}")]
    Many(Vec<SearchError>),
    #[error("shown: {0}")]
    #[api_error(display)]
    Shown(Box<SearchError>),
    #[error("used: {inner}")]
    #[api_error(detail = "Because { $inner }")]
    Used { inner: SearchError },
    #[error("report: {0}")]
    #[api_error(transparent)]
    Report(Report),
    #[error("token")]
    Token(
        #[source]
        #[api_error(sensitive)]
        io::Error,
    ),
    #[error("key {key}")]
    Key {
        #[api_error(sensitive)]
        key: String,
        source: io::Error,
    },
}

fn logged(error: impl Into<Report>, renderer: &Renderer) -> Logs {
    let report = error.into();
    Logs::of(|| report.log(renderer, &Context::new()))
}

fn event(error: impl Into<Report>) -> Value {
    let events = logged(error, &Renderer::default()).events();
    assert_eq!(events.len(), 1);
    events[0].clone()
}

fn parsed(field: &Value) -> Value {
    serde_json::from_str(field.as_str().unwrap()).unwrap()
}

#[test]
fn one_event_has_the_body_the_causes_the_place_and_the_id() {
    let failed = || Err::<(), _>(anyhow::anyhow!("disk full").context("cannot save"));
    let (report, line) = (failed().or_internal().unwrap_err(), line!());
    let report = report.with_cause(io::Error::other("retry failed")).with_log_field("order", 7);
    let mut sent = None;
    let logs = Logs::of(|| {
        sent = Some(
            report.render(&Renderer::default(), &Context::new().path("/orders").request_id("r1")),
        )
    });
    let (response, [event]) = (sent.unwrap(), <[Value; 1]>::try_from(logs.events()).unwrap());
    assert_eq!(
        (&event["level"], &event["status"], &event["code"]),
        (&json!("ERROR"), &json!(500), &json!("internal_server_error"))
    );
    assert_eq!(
        (&event["error"], parsed(&event["causes"])),
        (&json!("cannot save"), json!(["disk full", "retry failed"]))
    );
    assert_eq!(parsed(&event["fields"]), json!({ "order": "7" }));
    assert!(
        event["location"].as_str().unwrap().starts_with(&format!("{}:{line}:", file!())),
        "{event}"
    );
    assert_eq!(parsed(&event["body"]), json(&response));
    assert_eq!(
        (&event["request_id"], &json(&response)["request_id"]),
        (&json!("r1"), &json!("r1"))
    );
    assert_eq!(response.headers()["x-request-id"], "r1");
}

#[test]
fn the_question_mark_and_with_record_their_line() {
    let line = line!() + 1;
    let ask = || -> Result<(), Report> { Err(filter("x"))? };
    for (report, line) in [(ask().unwrap_err(), line), (filter("x").with_title("T"), line!())] {
        assert!(
            event(report)["location"]
                .as_str()
                .unwrap()
                .starts_with(&format!("{}:{line}:", file!()))
        );
    }
}

#[test]
fn a_report_is_logged_once_and_write_logs_nothing() {
    let (report, renderer, context) =
        (Report::from(filter("x")), Renderer::default(), Context::new());
    assert_eq!(Logs::of(|| report.write(&renderer, &context, &mut Vec::new())).text(), "");
    let logs = Logs::of(|| {
        report.log(&renderer, &context);
        report.render(&renderer, &context);
    });
    assert_eq!(logs.events().len(), 1);
}

#[test]
fn the_level_is_the_variants() {
    assert_eq!(event(filter("x"))["level"], "INFO");
    assert_eq!(event(Outer::Quiet)["level"], "DEBUG");
    assert_eq!(event(Outer::Internal(filter("x")))["level"], "ERROR");
    assert_eq!(event(Outer::from(filter("x")))["level"], "INFO");
    assert_eq!(event(Report::batch([Outer::Quiet, Outer::from(filter("x"))]))["level"], "INFO");
    assert_eq!(event(Report::partial([1], [CommonError::BadGateway]))["level"], "ERROR");
    assert_eq!(logged(Outer::Silent, &Renderer::default()).text(), "");
    let louder = Renderer::builder()
        .override_code("silent", Override::new().log(Level::Warn))
        .build()
        .unwrap();
    assert_eq!(logged(Outer::Silent, &louder).events()[0]["level"], "WARN");
}

#[test]
fn production_logs_no_sensitive_field_rejected_value_query_or_data() {
    let renderer = Renderer::builder()
        .format(error_runtime::format::Envelope::detailed())
        .params(true)
        .rejected_values(true)
        .build()
        .unwrap();
    let violation =
        Report::validation([Violation::new("length").field("pin").rejected_value("zq8")]);
    let report = Report::partial(["zq6"], [wrong_pin().into(), violation]);
    let logs = Logs::of(|| {
        let sent = text(&report.render(&renderer, &Context::new().path("/login?token=zq7")));
        assert!(["zq6", "zq7", "zq8", "zq9"].iter().all(|secret| sent.contains(secret)));
    });
    assert!(!logs.text().contains("zq"), "{}", logs.text());
    let event = &logs.events()[0];
    assert_eq!(event["error"], "SearchError::WrongPin");
    assert_eq!(
        parsed(&event["body"])["errors"][0]["message"],
        "The PIN [redacted] is wrong for ada"
    );
    assert_eq!(parsed(&event["body"])["path"], "/login");
}

#[test]
fn whatever_wraps_a_sensitive_variant_logs_its_name() {
    type Wrap = fn() -> Outer;
    let wrappers: [(Wrap, &str); 7] = [
        (|| Outer::Transparent(wrong_pin()), "Outer::Transparent"),
        (|| Outer::Internal(wrong_pin()), "Outer::Internal"),
        (|| Outer::Many(vec![filter("x"), wrong_pin()]), "Outer::Many"),
        (|| Outer::Shown(Box::new(wrong_pin())), "Outer::Shown"),
        (|| Outer::Used { inner: wrong_pin() }, "Outer::Used"),
        (|| Outer::Report(Outer::Transparent(wrong_pin()).into()), "Outer::Report"),
        (|| Outer::Token(io::Error::other("zq9")), "Outer::Token"),
    ];
    for (wrapper, name) in wrappers {
        let logs = logged(wrapper(), &Renderer::builder().params(true).build().unwrap());
        assert_eq!(logs.events()[0]["error"], name);
        assert!(!logs.text().contains("zq9"), "{}", logs.text());
        let report = Report::from(wrapper());
        assert!(
            !format!("{report} {report:?} {:#}", anyhow::Error::new(Report::from(wrapper())))
                .contains("zq9")
        );
    }
    assert_eq!(event(Outer::Transparent(filter("x")))["error"], "search: bad filter x");
}

#[test]
fn a_sensitive_variant_keeps_its_foreign_cause() {
    let event = event(Outer::Key { key: "zq9".into(), source: io::Error::other("timed out") });
    assert_eq!(
        (&event["error"], parsed(&event["causes"])),
        (&json!("Outer::Key"), json!(["timed out"]))
    );
}

#[test]
fn development_logs_everything() {
    let renderer = Renderer::builder().environment(Environment::Development).build().unwrap();
    assert_eq!(logged(wrong_pin(), &renderer).events()[0]["error"], "pin zq9 for ada");
}

#[test]
fn a_type_without_display_logs_its_debug_and_a_failing_display_does_not_panic() {
    #[derive(Debug, ApiError)]
    #[api_error(internal)]
    struct Bare(u8);
    assert_eq!(event(Bare(7))["error"], "Bare(7)");

    #[derive(Debug)]
    struct Failing;
    impl std::fmt::Display for Failing {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("half").and(Err(std::fmt::Error))
        }
    }
    impl std::error::Error for Failing {}
    assert_eq!(event(Report::internal(Failing).with_log_field("f", Failing))["error"], "half");
    assert_eq!(event(anyhow::Error::from_boxed(Box::new(Failing)))["error"], "half");
}

#[test]
fn a_hook_sees_each_failure_whatever_its_level() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let record = Arc::clone(&seen);
    let renderer = Renderer::builder().on_failure(move |event| {
        let kind = event
            .source()
            .and_then(|source| source.downcast_ref::<io::Error>())
            .map(io::Error::kind);
        record.lock().unwrap().push((
            event.code().to_string(),
            event.level(),
            kind,
            event.body().contains("zq9"),
        ));
    });
    let renderer = renderer.build().unwrap();
    Outer::Silent.log(&renderer, &Context::new());
    wrong_pin().render(&renderer, &Context::new());
    Report::from(io::Error::from(io::ErrorKind::BrokenPipe)).log(&renderer, &Context::new());
    assert_eq!(
        *seen.lock().unwrap(),
        [
            ("silent".to_owned(), Level::Off, None, false),
            ("wrong_pin".to_owned(), Level::Info, None, false),
            (
                "internal_server_error".to_owned(),
                Level::Error,
                Some(io::ErrorKind::BrokenPipe),
                false
            ),
        ]
    );
}

#[test]
fn metrics_count_by_code_and_status() {
    let counts = crate::support::Counts::default();
    metrics::with_local_recorder(&counts, || {
        filter("x").render(&Renderer::default(), &Context::new());
        Report::batch([Outer::Silent, filter("y").into()])
            .log(&Renderer::default(), &Context::new());
    });
    assert_eq!(
        counts.lines(),
        ["api_errors_total code=104 status=400: 2", "api_errors_total code=silent status=400: 1"]
    );
}

#[test]
fn a_sensitive_variant_is_found_in_any_collection() {
    use std::collections::{BTreeMap, HashMap, VecDeque};
    #[derive(Debug, ApiError)]
    enum Holder {
        #[api_error(internal)]
        Rows(Vec<(usize, SearchError)>),
        #[api_error(internal)]
        Slice(Box<[SearchError]>),
        #[api_error(internal)]
        Queue(VecDeque<SearchError>),
        #[api_error(internal)]
        Sorted(BTreeMap<u8, SearchError>),
        #[api_error(internal)]
        Hashed(HashMap<u8, SearchError>),
    }
    let holders = [
        Holder::Rows(vec![(1, wrong_pin())]),
        Holder::Slice([wrong_pin()].into()),
        Holder::Queue([wrong_pin()].into()),
        Holder::Sorted([(1, wrong_pin())].into()),
        Holder::Hashed([(1, wrong_pin())].into()),
    ];
    for holder in holders {
        assert_eq!(parsed(&event(holder)["causes"]), json!(["SearchError::WrongPin"]));
    }
}

/// Work that doubled at each level would never end here.
#[test]
fn wrappers_up_to_the_limit_are_each_walked_once() {
    #[derive(Debug, ApiError)]
    enum Nested {
        #[api_error(transparent)]
        Again(Box<Nested>),
        #[api_error(transparent)]
        Report(Report),
    }
    let through_anyhow =
        (0..60).fold(Report::from(filter("x")), |report, _| anyhow::Error::new(report).into());
    assert_eq!(event(through_anyhow)["error"], "bad filter x");
    let boxed =
        (0..60).fold(Nested::Report(wrong_pin().into()), |inner, _| Nested::Again(Box::new(inner)));
    assert_eq!(parsed(&event(boxed)["causes"]), json!(["Nested::Report", "SearchError::WrongPin"]));
    let printed =
        (0..200).fold(Report::from(filter("x")), |report, _| Outer::Report(report).into());
    assert_eq!(event(printed)["status"], 500);
}

#[test]
fn a_report_that_was_logged_is_not_logged_again_inside_another() {
    let wrappers: [fn(Report) -> Report; 2] =
        [|report| Outer::Report(report).into(), |report| anyhow::Error::new(report).into()];
    for wrap in wrappers {
        let report = Report::from(filter("x"));
        assert_eq!(
            Logs::of(|| report.log(&Renderer::default(), &Context::new())).events().len(),
            1
        );
        assert_eq!(logged(wrap(report), &Renderer::default()).text(), "");
    }
}

#[test]
fn an_upstream_failure_has_no_place_or_cause_of_the_librarys() {
    use error_runtime::upstream::{Kind, Service};
    let failure = Service::new("stock").failure(Kind::Timeout, "no answer");
    let event = &Logs::of(|| failure.log(&Renderer::default(), &Context::new())).events()[0];
    assert_eq!(
        (&event["location"], parsed(&event["causes"])),
        (&Value::Null, json!(["no answer"]))
    );
}

#[test]
fn the_body_can_be_left_out_of_the_event_and_still_reaches_a_hook() {
    let (sender, bodies) = std::sync::mpsc::channel();
    let renderer = Renderer::builder()
        .log_bodies(false)
        .on_failure(move |event| sender.send(event.body().to_owned()).unwrap())
        .build()
        .unwrap();
    let mut sent = Vec::new();
    let logs =
        Logs::of(|| sent = CommonError::Conflict.render(&renderer, &Context::new()).into_body());
    let [event] = &logs.events()[..] else { panic!("{}", logs.text()) };
    assert_eq!(event["code"], "conflict");
    assert_eq!(event.get("body"), None);
    assert_eq!(bodies.try_recv().unwrap().as_bytes(), sent);
}

#[test]
fn a_report_of_a_status_prints_that_status() {
    let gone = || error_runtime::Report::from_status(error_runtime::StatusCode::GONE);
    assert_eq!(gone().to_string(), "410 Gone");
    assert!(!format!("{:?}", gone()).contains("RequestFailed"));
}

#[test]
fn set_locale_with_no_request_says_so_once() {
    let logs = Logs::of(|| (0..2).for_each(|_| error_runtime::web::set_locale("de")));
    assert_eq!(logs.text().matches("web::Locale").count(), 1, "{}", logs.text());
}
