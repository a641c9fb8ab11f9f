//! Makes an id for a request that brings none.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::Settings;

/// The longest id or `traceparent` that is taken from a caller.
pub(crate) const MAX_ID_BYTES: usize = 128;

#[derive(Clone)]
pub(crate) enum RequestId {
    Random(u128),
    /// The application's function made it.
    Given(Arc<str>),
}

impl RequestId {
    /// There is none on a target without randomness, where every process would make the same ones.
    pub(crate) fn new(settings: &Settings) -> Option<Self> {
        if let Some(make) = &settings.request_ids
            && let Ok(id) = catch_unwind(AssertUnwindSafe(make))
            && is_usable_id(id.as_bytes())
        {
            return Some(Self::Given(id.into()));
        }
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            return None;
        }
        Some(Self::Random(random()))
    }

    pub(crate) fn write(&self, out: &mut String) {
        match self {
            Self::Given(id) => out.push_str(id),
            // `format!` takes several times as long.
            Self::Random(number) => {
                let digit =
                    |nibble: u8| if nibble < 10 { b'0' + nibble } else { b'a' - 10 + nibble };
                let mut digits = [0; 32];
                for (index, byte) in number.to_be_bytes().into_iter().enumerate() {
                    digits[index] = digit(byte >> 4);
                    digits[16 + index] = digit(byte & 15);
                }
                out.push_str(str::from_utf8(&digits).unwrap_or_default());
            }
        }
    }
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
