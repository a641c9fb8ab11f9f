//! The application's errors, found again after their type was erased.

use std::error::Error;
use std::io;
use std::sync::Arc;

use anyhow::{Context as _, anyhow};
use error_runtime::upstream::{Kind, Service};
use error_runtime::{ApiError, CommonError, Context, Environment, OrInternal, Renderer, Report};

use crate::fixtures::{body, every_format, written};
use crate::support::Logs;

type Boxed = Box<dyn Error + Send + Sync>;

const PIN: &str = "zq9x";

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(untranslated)]
enum TillError {
    #[error("drawer {0} is empty")]
    #[api_error(status = 409, detail = "Drawer { $drawer } is empty")]
    Empty(#[api_error(rename = "drawer")] u32),
    #[error("pin {pin} is wrong")]
    #[api_error(status = 401, detail = "{ $pin } is wrong")]
    WrongPin {
        #[api_error(sensitive)]
        pin: String,
    },
    #[error("the reader failed")]
    #[api_error(status = 502)]
    Reader(
        #[api_error(sensitive)]
        #[source]
        io::Error,
    ),
    #[error("gave up: {0:#}")]
    #[api_error(status = 503)]
    GaveUp(#[source] anyhow::Error),
}

/// Another library's error, which repeats the text of its cause.
#[derive(Debug, thiserror::Error)]
#[error("in the job: {0}")]
struct Job<E: Error + 'static>(#[source] E);

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(status = 400, untranslated)]
enum Outer {
    #[error("other: {0:#}")]
    #[api_error(internal)]
    Other(#[from] anyhow::Error),
    #[error("foreign: {0:#}")]
    #[api_error(foreign)]
    Foreign(#[source] anyhow::Error),
    #[error(transparent)]
    Passed(anyhow::Error),
    #[error("held: {0}")]
    Held(Report),
}

fn renderer() -> Renderer {
    Renderer::default()
}

fn wrong_pin() -> TillError {
    TillError::WrongPin { pin: PIN.to_owned() }
}

fn erased(error: fn() -> TillError) -> Vec<Report> {
    vec![
        Report::from(error()),
        Boxed::from(Box::new(error())).into(),
        Boxed::from(Arc::new(error())).into(),
        Boxed::from(Job(Job(error()))).into(),
        Boxed::from(Job(Box::new(error()))).into(),
        Boxed::from(error()).into(),
        io::Error::other(error()).into(),
        anyhow::Error::new(error()).into(),
        anyhow::Error::new(Job(error())).context("at the till").into(),
        anyhow!(Boxed::from(error())).into(),
        anyhow!("no paper").context(error()).into(),
        anyhow!("no paper").context(error()).context("at the till").into(),
        None::<()>.context(error()).unwrap_err().into(),
        Boxed::from(Job(Report::from(Boxed::from(Job(error()))))).into(),
        Outer::Foreign(Job(error()).into()).into(),
        Outer::Foreign(anyhow!("no paper").context(error())).into(),
    ]
}

fn log_of(report: &Report, renderer: &Renderer) -> Logs {
    let logs = Logs::of(|| drop(report.render(renderer, &Context::new())));
    assert_eq!(logs.events().len(), 1);
    logs
}

#[test]
fn it_renders_as_itself_however_it_was_erased() {
    let context = Context::new().path("/till");
    for renderer in every_format(Renderer::builder().params(true)) {
        for error in [|| TillError::Empty(3), wrong_pin] {
            for (index, report) in erased(error).into_iter().enumerate() {
                let direct = written(error(), &renderer, &context);
                assert_eq!(written(report, &renderer, &context), direct, "way {index}");
            }
        }
    }
}

#[test]
fn the_default_renderer_knows_it() {
    for (index, report) in erased(|| TillError::Empty(3)).into_iter().enumerate() {
        assert_eq!(report.status(), 409, "way {index}");
        assert_eq!(body(report, &Renderer::default())["status"], 409, "way {index}");
    }
}

#[test]
fn internal_hides_every_api_error_and_keeps_the_rules() {
    let failure = Service::new("stock").failure(Kind::Timeout, io::Error::other("slow"));
    let renderer = Renderer::builder().rule(|_: &io::Error| Some(CommonError::Conflict.into()));
    let renderer = renderer.build().unwrap();
    for report in [
        Report::internal(CommonError::Unauthorized),
        Report::internal(Job(TillError::Empty(3))),
        Report::internal(Report::from(CommonError::Forbidden)),
        Report::internal(anyhow!("no paper").context(TillError::Empty(3))),
        Report::internal(failure),
        Err::<(), _>(wrong_pin()).or_internal().unwrap_err(),
    ] {
        assert_eq!(log_of(&report, &renderer).events()[0]["code"], "internal_server_error");
    }
    for foreign in
        [Boxed::from(Job(io::Error::other("x"))), Report::from(io::Error::other("x")).into()]
    {
        assert_eq!(body(Report::internal(foreign), &renderer)["status"], 409);
    }
}

#[test]
fn what_an_error_hides_stays_hidden_behind_another() {
    #[derive(Debug, ApiError, thiserror::Error)]
    #[api_error(decode)]
    enum Decoded {
        #[error("hidden")]
        #[api_error(internal)]
        Hidden(#[source] TillError),
    }

    #[derive(Debug, thiserror::Error)]
    #[error(transparent)]
    struct Forwarding(Report);

    let hidden = || Report::internal(Job(TillError::Empty(3)));
    let reports: [Report; 4] = [
        anyhow!(Boxed::from(Outer::Other(TillError::Empty(3).into()))).into(),
        anyhow!(Boxed::from(hidden())).into(),
        Boxed::from(Decoded::Hidden(TillError::Empty(3))).into(),
        Boxed::from(Forwarding(hidden())).into(),
    ];
    for (index, report) in reports.into_iter().enumerate() {
        assert_eq!(report.status(), 500, "way {index}");
    }
}

#[test]
fn a_built_in_error_is_found_as_a_context() {
    let missing = None::<()>.context(CommonError::NotFound).unwrap_err();
    assert_eq!(Report::from(missing).status(), 404);
    let refused = anyhow!("no paper").context(Report::from(CommonError::Forbidden));
    assert_eq!(Report::from(refused).status(), 403);
}

#[test]
fn a_cause_that_cannot_have_the_secret_is_still_logged() {
    #[derive(Debug, ApiError)]
    #[api_error(status = 503, untranslated)]
    struct Attempts(Vec<(usize, Boxed)>, Box<anyhow::Error>);

    let reports: [Report; 2] = [
        anyhow!("no paper").context(wrong_pin()).into(),
        Attempts(vec![(1, "no paper".into())], Box::new(anyhow!("no ink"))).into(),
    ];
    for report in reports {
        let log = log_of(&report, &renderer()).text();
        assert!(log.contains("no paper") && !log.contains(PIN), "{log}");
    }
}

#[test]
fn a_generic_or_decoded_type_renders_as_itself_only_once_it_is_recognized() {
    #[derive(Debug, ApiError, thiserror::Error)]
    #[error("refused {PIN}")]
    #[api_error(status = 402, untranslated, decode)]
    struct Refused(#[api_error(sensitive, default)] ());

    #[derive(Debug, ApiError, thiserror::Error)]
    #[error("late")]
    #[api_error(status = 408, untranslated)]
    struct Late<T: std::fmt::Debug>(T);

    let event = &log_of(&Boxed::from(Refused(())).into(), &Renderer::default()).events()[0];
    assert_eq!(event["status"], 500);
    assert!(!event.to_string().contains(PIN), "{event}");
    assert!(event["fields"].as_str().unwrap().contains("Refused>()"), "{event}");
    assert_eq!(body(Boxed::from(Late(1_u8)), &Renderer::default())["status"], 500);

    let renderer =
        Renderer::builder().recognize::<Refused>().recognize::<Late<u8>>().build().unwrap();
    assert_eq!(body(Boxed::from(Refused(())), &renderer)["status"], 402);
    assert_eq!(body(Boxed::from(Late(1_u8)), &renderer)["status"], 408);
    assert_eq!(body(Boxed::from(Late(1_u8)), &Renderer::default())["status"], 500);
}

#[test]
fn the_outermost_wins_and_a_rule_comes_first() {
    let gave_up = || TillError::GaveUp(TillError::Empty(3).into());
    assert_eq!(body(Boxed::from(gave_up()), &renderer())["code"], "gave_up");
    let in_context = anyhow::Error::new(CommonError::Conflict).context(TillError::Empty(3));
    assert_eq!(body(in_context, &renderer())["code"], "empty");

    let with_rules = Renderer::builder()
        .rule(|_: &io::Error| Some(CommonError::Forbidden.into()))
        .rule(|error: &TillError| {
            matches!(error, TillError::GaveUp(_)).then(|| CommonError::NotFound.into())
        })
        .build()
        .unwrap();
    assert_eq!(body(io::Error::other(TillError::Empty(3)), &with_rules)["status"], 403);
    assert_eq!(body(Boxed::from(gave_up()), &with_rules)["status"], 404);
    assert_eq!(body(Boxed::from(TillError::Empty(3)), &with_rules)["status"], 409);
}

#[test]
fn an_occurrence_and_a_batch_keep_their_say() {
    let erased = || Report::from(Boxed::from(Job(TillError::Empty(3))));
    let changed = body(erased().with_status(410), &renderer());
    assert_eq!((&changed["status"], &changed["code"]), (&410.into(), &"empty".into()));
    let batch = body(Report::batch([erased(), erased()]), &renderer());
    assert_eq!((&batch["status"], &batch["errors"][1]["code"]), (&409.into(), &"empty".into()));
    let internal = Outer::Other(TillError::Empty(3).into());
    assert_eq!(body(internal, &renderer())["status"], 500);
}

#[test]
fn a_transparent_wrapper_hides_it() {
    #[derive(Debug, thiserror::Error)]
    #[error(transparent)]
    struct Hiding(TillError);

    assert_eq!(body(Boxed::from(Hiding(TillError::Empty(3))), &renderer())["status"], 500);
}

#[test]
fn the_log_keeps_the_texts_above_an_error_with_no_secret() {
    let report = Report::from(anyhow::Error::new(TillError::Empty(3)).context("at the till"));
    let event = &log_of(&report, &renderer()).events()[0];
    assert_eq!(event["error"], "at the till");
    assert_eq!(event["causes"], r#"["drawer 3 is empty"]"#);
}

#[test]
fn no_secret_reaches_the_log_or_a_reports_text() {
    let renderer = renderer();
    let errors: [fn() -> TillError; 3] = [
        wrong_pin,
        || TillError::Reader(io::Error::other(PIN)),
        || TillError::GaveUp(Job(wrong_pin()).into()),
    ];
    for error in errors {
        let mut reports = erased(error);
        reports.extend(erased(error).into_iter().map(|report| Outer::Held(report).into()));
        reports.extend([
            Report::batch(erased(error)),
            Outer::Passed(error().into()).into(),
            CommonError::Conflict.with_cause(Job(error())),
            Outer::Other(Job(error()).into()).into(),
            Outer::Other(anyhow!("no paper").context(error())).into(),
        ]);
        for (index, report) in reports.into_iter().enumerate() {
            let log = log_of(&report, &renderer).text();
            assert!(!log.contains(PIN), "way {index}: {log}");
            let printed = format!("{report} {report:?}");
            let printed = format!("{printed} {:#}", anyhow::Error::new(report));
            assert!(!printed.contains(PIN), "way {index}: {printed}");
        }
    }
}

#[test]
fn the_log_names_an_error_with_a_secret() {
    let reports = [Report::internal(Job(wrong_pin())), Outer::Other(wrong_pin().into()).into()];
    for report in reports {
        assert!(log_of(&report, &renderer()).text().contains("TillError::WrongPin"));
    }
}

#[test]
fn development_logs_everything() {
    let builder = Renderer::builder().stack_traces(false);
    let renderer = builder.environment(Environment::Development).build().unwrap();
    let event = &log_of(&Report::internal(Job(wrong_pin())), &renderer).events()[0];
    assert_eq!(event["error"], format!("in the job: pin {PIN} is wrong"));
}

#[test]
fn deep_nesting_and_a_cycle_come_to_an_end() {
    #[derive(Debug, ApiError, thiserror::Error)]
    #[error("retried")]
    #[api_error(status = 503, untranslated)]
    struct Retried(#[source] anyhow::Error);

    #[derive(Debug, ApiError, thiserror::Error)]
    #[error("again")]
    #[api_error(status = 508, untranslated)]
    struct Again(#[source] &'static Again);
    static AGAIN: Again = Again(&AGAIN);

    let renderer = renderer();
    for depth in [40, 200] {
        let mut error = anyhow::Error::new(wrong_pin());
        for _ in 0..depth {
            error = Retried(error).into();
        }
        let logs = log_of(&error.into(), &renderer);
        assert_eq!(logs.events()[0]["status"], 503);
        assert!(!logs.text().contains(PIN));
    }
    assert_eq!(log_of(&Report::from(Again(&AGAIN)), &renderer).events()[0]["status"], 508);
}
