//! Makes a report of wrappers, batches and causes from a seed, and says what it must render as.

use std::io;

use error_runtime::{ApiError, CommonError, Context, Renderer, Report, Violation};
use fastrand::Rng;

use crate::errors::{Fault, GaveUp, ShopError, book};

/// Fewer wrappers in a row than the library's limit, past which the status is no longer the error's.
const MAX_WRAPPERS: usize = 28;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Single,
    Batch,
    Partial,
}

/// What a report must render as, by the manual's rules.
pub struct Expected {
    shape: Shape,
    statuses: Vec<u16>,
    /// How many of the errors have not been logged.
    pub unlogged: usize,
    wrappers: usize,
}

impl Expected {
    pub fn status(&self) -> u16 {
        match (self.shape, &self.statuses[..]) {
            (Shape::Partial, []) => 200,
            (Shape::Partial, _) => 207,
            (_, [first, rest @ ..]) if rest.iter().all(|status| status == first) => *first,
            (_, statuses) if statuses.iter().any(|status| *status >= 500) => 500,
            _ => 400,
        }
    }

    pub fn events(&self) -> usize {
        self.unlogged.min(1)
    }

    /// How many errors a body leaves out, where it may list `max_items`.
    pub fn omitted_items(&self, max_items: usize) -> usize {
        match self.shape {
            Shape::Batch => self.statuses.len().saturating_sub(max_items),
            Shape::Single | Shape::Partial => 0,
        }
    }

    pub fn is_partial(&self) -> bool {
        self.shape == Shape::Partial
    }
}

pub struct Generator<'a> {
    random: Rng,
    faults: &'a [Fault],
    logs_early: bool,
}

type Generated = (Report, Expected);

impl<'a> Generator<'a> {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), faults: &[], logs_early: false }
    }

    pub fn with_faults(self, faults: &'a [Fault]) -> Self {
        Self { faults, ..self }
    }

    /// Logs some of the parts before they are put together.
    pub fn logging_early(self) -> Self {
        Self { logs_early: true, ..self }
    }

    /// Each step puts one more level around the report, so it is as deep as the steps are many.
    pub fn generate(&mut self, steps: usize) -> Generated {
        let mut generated = self.leaf();
        for _ in 0..steps {
            if self.logs_early && self.random.u8(..6) == 0 {
                generated.0.log(&Renderer::default(), &Context::new());
                generated.1.unlogged = 0;
            }
            generated = match self.random.u8(..10) {
                0..4 if generated.1.wrappers < MAX_WRAPPERS => self.wrap(generated),
                4 => self.add_cause(generated),
                5 if self.random.bool() => self.bury(generated.0),
                _ => self.gather(generated, steps),
            };
        }
        generated
    }

    fn leaf(&mut self) -> Generated {
        let number = self.random.usize(..1000);
        match self.random.u8(..10) {
            0 => single(Report::internal(format!("disk {number} is full")), 500),
            1 => single(Report::validation([Violation::new("blank").field("title")]), 422),
            2 => single(Report::from_status(error_runtime::StatusCode::GONE), 410),
            3 => single(ShopError::NoFilter("\"é\n".repeat(number)).into(), 400),
            4 => {
                let statuses = vec![404; 3];
                let expected = Expected { shape: Shape::Batch, statuses, unlogged: 3, wrappers: 1 };
                (ShopError::Missing(3).into(), expected)
            }
            5 if !self.faults.is_empty() => {
                let fault = self.faults[number % self.faults.len()];
                single(fault.in_place(self.random.usize(..3)), 409)
            }
            6 if self.faults.contains(&Fault::PanickingDisplay) && number < 100 => {
                single(ShopError::Unmappable(0).into(), 500)
            }
            _ => single(book(number), 404),
        }
    }

    fn wrap(&mut self, (report, mut expected): Generated) -> Generated {
        expected.wrappers += 1;
        let report = match self.random.u8(..6) {
            0 => ShopError::Passed(report).into(),
            1 => ShopError::InShelf(report).into(),
            2 => anyhow::Error::new(report).context("while ordering").into(),
            3 => io::Error::other(report).into(),
            4 => Report::from(Box::<dyn std::error::Error + Send + Sync>::from(report)),
            _ => report.with_log_field("step", expected.wrappers).with_meta("seen", true),
        };
        (report, expected)
    }

    fn add_cause(&mut self, (report, expected): Generated) -> Generated {
        (report.with_cause(self.leaf().0), expected)
    }

    /// A new failure, which has the old one for a cause.
    fn bury(&mut self, previous: Report) -> Generated {
        match self.random.u8(..3) {
            0 => single(GaveUp { attempt: 1, previous }.into(), 503),
            1 => single(ShopError::Retried(previous).into(), 503),
            _ => single(CommonError::Conflict.with_cause(previous), 409),
        }
    }

    fn gather(&mut self, generated: Generated, steps: usize) -> Generated {
        let mut parts = vec![generated];
        for _ in 0..self.random.usize(..3) {
            let sibling = match self.random.u8(..8) {
                0 => self.complete_result(),
                _ => self.generate(steps.min(4) / 2),
            };
            parts.push(sibling);
        }
        self.random.shuffle(&mut parts);

        let mut all = Expected { shape: Shape::Batch, statuses: vec![], unlogged: 0, wrappers: 0 };
        let mut reports = Vec::new();
        for (report, expected) in parts {
            all.statuses.extend(expected.statuses);
            all.unlogged += expected.unlogged;
            reports.push(report);
        }
        if self.random.u8(..6) == 0 {
            all.shape = Shape::Partial;
            return (Report::partial(["a row"], reports), all);
        }
        (Report::batch(reports), all)
    }

    fn complete_result(&self) -> Generated {
        let report = Report::partial(["a row"], Vec::<Report>::new());
        if self.logs_early {
            report.log(&Renderer::default(), &Context::new());
        }
        (report, Expected { shape: Shape::Partial, statuses: vec![], unlogged: 0, wrappers: 0 })
    }
}

fn single(report: Report, status: u16) -> Generated {
    (report, Expected { shape: Shape::Single, statuses: vec![status], unlogged: 1, wrappers: 0 })
}

/// Most reports are shallow, and one in sixteen is deeper than any limit.
pub fn steps_for(seed: u64) -> usize {
    if seed % 16 == 15 { 300 } else { (seed % 16) as usize }
}
