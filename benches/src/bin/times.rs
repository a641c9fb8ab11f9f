//! Prints each subject's time in nanoseconds, then the speed-up of two threads.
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

/// How long this many threads take to write five million bodies each with one renderer.
fn in_threads(threads: usize, write: &(impl Fn() -> Vec<u8> + Sync)) -> Duration {
    time(1, &mut || {
        std::thread::scope(|scope| {
            for _ in 0..threads {
                scope.spawn(|| (0..5_000_000).for_each(|_| drop(black_box(write()))));
            }
        });
    })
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
    let write = error_benches::product();
    let (one, two): (Vec<Duration>, Vec<Duration>) =
        (0..7).map(|_| (in_threads(1, &write), in_threads(2, &write))).unzip();
    let least = |times: Vec<Duration>| times.into_iter().min().unwrap_or_default().as_secs_f64();
    println!("{}", 2.0 * least(one) / least(two));
}
