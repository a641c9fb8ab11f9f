//! How much faster two threads write bodies than one: `benches/run threads`.

use std::hint::black_box;
use std::time::Instant;

use error_runtime::{ApiError, Context, Renderer, format};

const BODIES: usize = 2_000_000;
const ROUNDS: usize = 40;

#[derive(Debug, ApiError)]
#[api_error(status = 429)]
struct Plural {
    seconds: u32,
}

fn write_bodies(renderer: &Renderer) {
    let context = Context::new().locale("de");
    for _ in 0..BODIES {
        let mut body = Vec::with_capacity(256);
        black_box(&Plural { seconds: 30 }).write(renderer, black_box(&context), &mut body);
        black_box(body);
    }
}

/// How long it takes to write the bodies with each renderer, each in a thread of its own.
fn seconds(renderers: &[&Renderer]) -> f64 {
    let start = Instant::now();
    std::thread::scope(|scope| {
        for renderer in renderers {
            scope.spawn(|| write_bodies(renderer));
        }
    });
    start.elapsed().as_secs_f64()
}

fn main() {
    let first = Renderer::default().with_format(format::JsonApi::new());
    // Two renderers share nothing, so they show what the machine gives two threads.
    let second = Renderer::default().with_format(format::JsonApi::new());
    let [mut alone, mut shared, mut apart] = [f64::MAX; 3];
    for _ in 0..ROUNDS {
        alone = alone.min(seconds(&[&first]));
        shared = shared.min(seconds(&[&first, &first]));
        apart = apart.min(seconds(&[&first, &second]));
    }
    println!("- Two threads on one renderer against one thread: {:.2}", 2.0 * alone / shared);
    println!("- The same on two renderers: {:.2}", 2.0 * alone / apart);
}
