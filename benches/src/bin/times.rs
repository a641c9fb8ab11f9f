//! Prints each subject's time in nanoseconds, then the speed-up of two threads on one renderer and on two.
//!
//! Subjects take turns, and each keeps its best round, since other work on a machine only adds time.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 60;
const ROUND: Duration = Duration::from_millis(2);

fn time(calls: u32, run: &mut dyn FnMut()) -> Duration {
    let start = Instant::now();
    (0..calls).for_each(|_| run());
    start.elapsed()
}

/// How long it takes to write two million bodies with each writer, each in a thread of its own.
fn in_threads(writers: &[&(impl Fn() -> Vec<u8> + Sync)]) -> f64 {
    let elapsed = time(1, &mut || {
        std::thread::scope(|scope| {
            for write in writers {
                scope.spawn(|| (0..2_000_000).for_each(|_| drop(black_box(write()))));
            }
        });
    });
    elapsed.as_secs_f64()
}

fn main() {
    let mut subjects = error_benches::subjects();
    let calls: Vec<u32> = subjects
        .iter_mut()
        .map(|subject| {
            (0..24)
                .map(|power| 1 << power)
                .find(|calls| time(*calls, &mut subject.run) > ROUND)
                .unwrap_or(1)
        })
        .collect();
    let mut best = vec![f64::MAX; subjects.len()];
    for _ in 0..ROUNDS {
        for ((subject, calls), best) in subjects.iter_mut().zip(&calls).zip(&mut best) {
            *best =
                best.min(time(*calls, &mut subject.run).as_secs_f64() * 1e9 / f64::from(*calls));
        }
    }
    for (subject, nanoseconds) in subjects.iter().zip(best) {
        println!("{}\t{}\t{nanoseconds}", subject.job, subject.name);
    }
    // Two renderers share nothing, so they show what the machine gives two threads.
    let (first, second) = (error_benches::product(), error_benches::product());
    let mut least = [f64::MAX; 3];
    for _ in 0..40 {
        for (least, writers) in
            least.iter_mut().zip([&[&first][..], &[&first, &first], &[&first, &second]])
        {
            *least = least.min(in_threads(writers));
        }
    }
    println!("{} {}", 2.0 * least[0] / least[1], 2.0 * least[0] / least[2]);
}
