//! Errors that are folded into one another.

use error_runtime::{ApiError, CommonError, Renderer, Report};

use super::assert_linear;
use crate::errors::{GaveUp, ShopError, book};
use crate::fixtures::plain_formats;
use crate::observed::{
    MAX_LOG_BYTES, Observed, assert_bounded, field, is_truncated, member, on_small_stack,
};

type Join = fn(Report, Report) -> Report;

fn fold(count: usize, join: Join) -> Report {
    (0..count).map(book).reduce(join).unwrap()
}

/// Renders, logs, prints and drops the report.
fn use_up(report: Report, renderer: &Renderer) -> Observed {
    let observed = Observed::of(&report, renderer);
    assert_bounded(observed.event(), MAX_LOG_BYTES);
    assert!((1..MAX_LOG_BYTES).contains(&report.to_string().len()));
    assert!(format!("{report:?}").len() < 8 * MAX_LOG_BYTES);
    observed
}

/// The numbers of the books that a body lists.
fn books(observed: &Observed) -> Vec<usize> {
    let body = observed.body();
    let mut numbers = Vec::new();
    for error in body["errors"].as_array().unwrap() {
        let detail = error["detail"].as_str().or(error["message"].as_str()).unwrap();
        numbers.push(detail.strip_prefix("No book ").unwrap().parse().unwrap());
    }
    numbers
}

fn assert_is_one_batch(join: Join) {
    on_small_stack(|| {
        for renderer in plain_formats(Renderer::builder()) {
            for count in [64, 100] {
                let observed = use_up(fold(count, join), &renderer);
                assert_eq!(observed.status(), 404);
                let mut books = books(&observed);
                books.sort_unstable();
                assert!(books.into_iter().eq(0..count));
            }
        }
        let renderer = Renderer::default();
        assert_linear(100, |count| drop(use_up(fold(count, join), &renderer)));

        let observed = use_up(fold(100_000, join), &renderer);
        assert_eq!(observed.status(), 404);
        assert_eq!(books(&observed).len(), 10_000);
        assert_eq!(member(&observed.body(), "omitted_items"), 90_000);
        assert_eq!(observed.event()["errors"], 100_000);
    });
}

#[test]
fn a_fold_to_the_left_is_one_batch() {
    let join: Join = |all, next| Report::batch([all, next]);
    assert_is_one_batch(join);
    assert!(books(&Observed::of(&fold(100, join), &Renderer::default())).into_iter().eq(0..100));
}

#[test]
fn a_fold_to_the_right_is_one_batch() {
    assert_is_one_batch(|all, next| Report::batch([next, all]));
}

#[test]
fn a_fold_to_the_left_through_wrappers_is_one_batch() {
    assert_is_one_batch(|all, next| Report::batch([ShopError::Passed(all).into(), next]));
}

#[test]
fn a_fold_to_the_right_through_wrappers_is_one_batch() {
    assert_is_one_batch(|all, next| Report::batch([next, ShopError::InShelf(all).into()]));
}

#[test]
fn a_fold_through_anyhow_is_one_batch() {
    assert_is_one_batch(|all, next| {
        Report::batch([anyhow::Error::new(all).context("earlier").into(), next])
    });
}

/// Each depth keeps the status, and the event says when it has left causes out.
fn assert_is_bounded(join: Join, status: u16) {
    on_small_stack(|| {
        let renderer = Renderer::default();
        for depth in [25, 250, 100_000] {
            let observed = use_up(fold(depth, join), &renderer);
            assert_eq!(observed.status(), status);
            assert_eq!(is_truncated(observed.event(), "causes"), depth > 25, "{depth}");
        }
        assert_linear(6, |depth| drop(use_up(fold(depth, join), &renderer)));
    });
}

#[test]
fn a_fold_through_causes_is_bounded() {
    assert_is_bounded(|all, next| next.with_cause(all), 404);
    assert_is_bounded(|all, next| next.with_cause(anyhow::Error::new(all)), 404);
}

#[test]
fn a_fold_through_wrappers_that_forward_their_source_is_bounded() {
    #[derive(Debug, thiserror::Error)]
    #[error(transparent)]
    struct Forwarding(Report);

    let mut report = Report::internal("disk is full");
    for _ in 0..200 {
        report = Report::from(anyhow::Error::new(Forwarding(report)).context("again"));
    }
    assert_eq!(use_up(report, &Renderer::default()).status(), 500);
}

#[test]
fn retries_that_each_hold_the_last_are_bounded() {
    assert_is_bounded(|previous, _| GaveUp { attempt: 1, previous }.into(), 503);
    assert_is_bounded(|previous, _| ShopError::Retried(previous).into(), 503);
}

#[test]
fn twenty_five_retries_log_each_attempt_and_the_first_cause_once() {
    let mut report = Report::internal("disk is full");
    for attempt in 1..=25 {
        report = GaveUp { attempt, previous: report }.into();
    }
    let observed = Observed::of(&report, &Renderer::default());
    let event = observed.event();
    assert!(field(event, "error").starts_with("GaveUp { attempt: 25,"), "{event}");
    assert_eq!(field(event, "causes").matches("attempt: ").count(), 24);
    assert_eq!(field(event, "causes").matches("disk is full").count(), 1);
    assert!(event.to_string().len() < 4000, "{event}");
}

#[test]
fn wrappers_far_past_their_limit_are_the_generic_500() {
    let wrappers: [fn(Report) -> Report; 4] = [
        |report| ShopError::Passed(report).into(),
        |report| ShopError::InShelf(report).into(),
        |report| anyhow::Error::new(report).into(),
        |report| std::io::Error::other(report).into(),
    ];
    on_small_stack(|| {
        for wrap in wrappers {
            for (depth, status) in [(30, 409), (100_000, 500)] {
                let mut report = CommonError::Conflict.with_cause("taken");
                for _ in 0..depth {
                    report = wrap(report);
                }
                let observed = use_up(report, &Renderer::default());
                assert_eq!(observed.status(), status);
                let cause = if status == 500 { "more than 64 wrappers" } else { "taken" };
                assert!(observed.event().to_string().contains(cause), "{}", observed.event());
            }
        }
    });
}
