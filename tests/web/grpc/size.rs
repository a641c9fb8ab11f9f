//! Any failure fits in the trailers that proxies and clients take.

use error_runtime::http::HeaderMap;
use error_runtime::tonic_0_14::ErrorLayer;
use error_runtime::{ApiError, CommonError, Context, Environment, ErrorRecord, Report, Violation};
use fastrand::Rng;
use tonic::{Code, Status};
use tonic_types::StatusExt;

use super::server::{CALLS, Running};
use super::{SeatError, builder};

fn japanese() -> String {
    "座".repeat(4096 / 3)
}

fn text(random: &mut Rng) -> String {
    let piece = random.choice(["a", " ", "座", "%\"", "1"]).unwrap();
    piece.repeat(random.choice([0, 1, 20, 300, 1365, 5000]).unwrap())
}

fn violations(random: &mut Rng, count: usize) -> Report {
    let violation = Violation::new("blank").field(text(random)).message(text(random));
    Report::validation(vec![violation; count])
}

fn generate(random: &mut Rng) -> Report {
    let count = random.choice([1, 3, 40, 1000]).unwrap();
    let mut report = match random.u8(..5) {
        0 => violations(random, count),
        1 => Report::batch((0..count).map(|_| CommonError::NotFound)),
        2 => Report::batch([violations(random, count), violations(random, 2)]),
        3 => Report::internal(text(random)),
        _ => SeatError::BadNote { text: text(random), name: Some(text(random)) }.into(),
    };
    for index in 0..random.usize(..5) {
        report = match random.u8(..6) {
            0 => report.with_detail(text(random)),
            1 => report.with_meta(text(random), text(random)),
            2 => report.with_header(format!("x-note-{index}"), text(random)),
            3 => report.with_link(format!("/{}", text(random))),
            4 => report.with_code(format!("c{}", text(random))),
            _ => report.with_pointer(format!("/{}", text(random))),
        };
    }
    report
}

/// As HTTP/2 counts the headers that tonic writes.
fn trailer_bytes(status: &Status) -> usize {
    let mut headers = HeaderMap::new();
    status.add_header(&mut headers).unwrap();
    headers.iter().map(|(name, value)| name.as_str().len() + value.len() + 32).sum()
}

#[test]
fn a_generated_failure_fits_and_counts_what_it_lost() {
    for environment in [Environment::Production, Environment::Development] {
        let renderer = builder().environment(environment).stack_traces(false).build().unwrap();
        for seed in 0..120 {
            let limit = [2048, 3584, 7168][seed as usize % 3];
            let layer = ErrorLayer::new(renderer.clone(), "d".repeat(300)).max_status_bytes(limit);
            let mut random = Rng::with_seed(seed);
            let report = generate(&mut random);
            let context = Context::new().accept_language("ja").request_id(text(&mut random));
            let whole = renderer.record(&report, &context);
            let status = layer.status(report, &context);
            assert!(trailer_bytes(&status) <= limit, "seed {seed}: {}", trailer_bytes(&status));

            let got = ErrorRecord::from(&status);
            assert_eq!(got.status(), whole.status(), "seed {seed}");
            assert!(got.code() == whole.code() || whole.code().len() > limit / 8, "seed {seed}");
            let counts = |record: &ErrorRecord| {
                let violations = record.violations().len() + record.omitted_violations();
                (violations, record.items().len() + record.omitted_items())
            };
            assert_eq!(counts(&got), counts(&whole), "seed {seed}");
            if let (Some(got), Some(whole)) = (got.decode::<SeatError>(), whole.decode()) {
                assert_eq!(got, whole, "seed {seed}");
            }
        }
    }
}

#[tokio::test]
async fn a_thousand_violations_in_japanese_reach_the_client() {
    let server = Running::start(builder().rejected_values(true), |_| {
        let violation = Violation::new("length").field("note").message(japanese());
        let violations = vec![violation.rejected_value(japanese()); 1000];
        Err(Report::validation(violations).with_detail(japanese()))?
    });
    for call in CALLS {
        let status = server.fail(call, "", "ja").await;
        assert_eq!(status.code(), Code::InvalidArgument, "{status:?}");
        assert!(status.message().starts_with("座座") && status.message().ends_with('…'));
        assert!(status.get_details_request_info().is_some());
        let record = ErrorRecord::from(status);
        assert_eq!(record.code(), "validation_failed");
        assert!(!record.violations().is_empty());
        assert_eq!(record.violations().len() + record.omitted_violations(), 1000);
    }
}

#[test]
fn a_detail_is_cut_no_more_than_the_limit_needs() {
    let layer = ErrorLayer::new(builder().build().unwrap(), "shop.example");
    for (layer, limit) in [(layer.clone(), 3584), (layer.max_status_bytes(7168), 7168)] {
        for length in (500..2500).step_by(50) {
            let status = layer
                .status(CommonError::Conflict.with_detail("a".repeat(length)), &Context::new());
            let (size, is_cut) = (trailer_bytes(&status), status.message().ends_with('…'));
            assert!(size <= limit && (!is_cut || size > limit - 16), "{length}: {size}");
        }
    }
}

#[test]
fn a_value_that_is_dropped_leaves_its_room_to_the_text() {
    let report =
        CommonError::Conflict.with_detail("a".repeat(600)).with_meta("blob", "b".repeat(9000));
    let status =
        ErrorLayer::new(builder().build().unwrap(), "shop.example").status(report, &Context::new());
    assert_eq!(status.message().len(), 600);
}

#[test]
fn texts_are_cut_before_a_parameter_is() {
    let error = SeatError::BadNote { text: "座".repeat(300), name: None };
    let layer = ErrorLayer::new(builder().build().unwrap(), "shop.example");
    let status = layer.status(error.clone(), &Context::new());
    assert!(status.message().ends_with('…'));
    assert_eq!(ErrorRecord::from(status).decode(), Some(error));
}
