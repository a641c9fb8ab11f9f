//! Makes an id for a request that brings none.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Settings;

/// The longest id or `traceparent` that is taken from a caller.
pub(crate) const MAX_ID_BYTES: usize = 128;

/// There is none on a target without randomness, where every process would make the same ones.
pub(crate) fn new_request_id(settings: &Settings) -> Option<String> {
    if let Some(make) = &settings.request_ids
        && let Ok(id) = catch_unwind(AssertUnwindSafe(make))
        && is_usable_id(id.as_bytes())
    {
        return Some(id);
    }
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return None;
    }
    // `format!` takes several times as long.
    let mut digits = vec![0; 32];
    for (pair, byte) in digits.chunks_exact_mut(2).zip(random().to_be_bytes()) {
        pair[0] = b"0123456789abcdef"[usize::from(byte >> 4)];
        pair[1] = b"0123456789abcdef"[usize::from(byte & 15)];
    }
    String::from_utf8(digits).ok()
}

/// Whether an id can go into a header and a log as it is.
pub(crate) fn is_usable_id(id: &[u8]) -> bool {
    (1..=MAX_ID_BYTES).contains(&id.len()) && id.iter().all(u8::is_ascii_graphic)
}

/// Two streams of SplitMix64. The state is ours alone, so no seed of the application's repeats it.
fn random() -> u128 {
    thread_local! {
        // The standard library keys each thread's hashers from the system's randomness.
        static STATE: Cell<[u64; 2]> = Cell::new([0_u8, 1].map(|half| RandomState::new().hash_one(half)));
    }
    let state = STATE.get().map(|half| half.wrapping_add(0x9E37_79B9_7F4A_7C15));
    STATE.set(state);
    let [high, low] = state.map(|mut half| {
        half = (half ^ half >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        half = (half ^ half >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        half ^ half >> 31
    });
    u128::from(high) << 64 | u128::from(low)
}
