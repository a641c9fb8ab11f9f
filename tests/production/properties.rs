//! The three promises, over generated errors. `web::properties` has them through real servers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use error_runtime::Renderer;

use crate::errors::Fault;
use crate::fixtures::{every_format, plain_formats};
use crate::generate::{Generator, steps_for};
use crate::observed::{MAX_LOG_BYTES, Observed, assert_bounded, field, member, on_small_stack};

#[test]
fn what_is_sent_is_logged_and_counted_once() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let renderers = every_format(Renderer::builder().on_failure(move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
    }));
    for seed in 0..600 {
        let (report, expected) = Generator::new(seed).logging_early().generate(steps_for(seed));
        let renderer = &renderers[seed as usize / 16 % renderers.len()];

        let first = Observed::of(&report, renderer);
        assert_eq!(first.status(), expected.status(), "seed {seed}");
        assert_eq!(first.events.len(), expected.events(), "seed {seed}");
        assert_eq!(first.counts.total(), expected.unlogged as u64, "seed {seed}");
        for event in &first.events {
            assert_eq!(event["status"], first.status(), "seed {seed}");
            assert_eq!(event["message"], format!("{} {}", first.status(), field(event, "code")));
            assert_eq!(event["errors"].as_u64().unwrap_or(1), expected.unlogged as u64);
        }

        let again = Observed::of(&report, renderer);
        assert_eq!(again.response.body(), first.response.body(), "seed {seed}");
        assert_eq!((again.events.len(), again.counts.total()), (0, 0), "seed {seed}");
        assert_eq!(calls.swap(0, Ordering::Relaxed), expected.events(), "seed {seed}");
    }
}

#[test]
fn a_body_an_event_and_the_stack_stay_within_any_limit() {
    on_small_stack(|| {
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let max_log_bytes = [0, 1, 100, 1000, MAX_LOG_BYTES][random.usize(..5)];
            let max_items = random.usize(1..8);
            let builder = Renderer::builder()
                .max_log_bytes(max_log_bytes)
                .max_items(max_items)
                .max_value_bytes(64);
            let renderer = &plain_formats(builder)[random.usize(..6)];
            let mut generator = Generator::new(seed).with_faults(&Fault::WITHOUT_PANIC);
            let (report, expected) = generator.generate(steps_for(seed));

            let observed = Observed::of(&report, renderer);
            assert_eq!(observed.status(), expected.status(), "seed {seed}");
            assert_bounded(observed.event(), max_log_bytes);
            let omitted = member(&observed.body(), "omitted_items").as_u64().unwrap_or(0);
            assert_eq!(omitted, expected.omitted_items(max_items) as u64, "seed {seed}");
            if !expected.is_partial() {
                assert!(observed.response.body().len() < 400 * (max_items + 1), "seed {seed}");
            }
            assert!(format!("{report:?}").len() < 8 * MAX_LOG_BYTES, "seed {seed}");
        }
    });
}

#[test]
fn there_is_a_response_and_one_event_whatever_the_applications_code_does() {
    let renderers = every_format(Renderer::builder().on_failure(|_| panic!("the hook broke")));
    let mut fallbacks = 0;
    for seed in 0..300 {
        let mut generator = Generator::new(seed).with_faults(&Fault::ALL);
        let (report, expected) = generator.generate(steps_for(seed));
        let observed = Observed::of(&report, &renderers[seed as usize / 16 % renderers.len()]);

        assert!(observed.body().is_object(), "seed {seed}");
        let event = observed.event();
        assert_bounded(event, MAX_LOG_BYTES);
        if observed.status() != expected.status() {
            assert_eq!(observed.status(), 500, "seed {seed}");
            assert!(field(event, "error").starts_with("panic: the "), "seed {seed}: {event}");
            fallbacks += 1;
        }
    }
    assert!((1..150).contains(&fallbacks), "{fallbacks}");
}
