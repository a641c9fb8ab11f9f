//! A map that only grows, and that threads read without a lock.

use std::sync::OnceLock;

const BITS_PER_LEVEL: u32 = 6;
const SLOTS: usize = 1 << BITS_PER_LEVEL;

/// A hash trie. A key whose slot is taken goes on to a level below that slot.
///
/// Nothing is ever removed, so the keys must come from a bounded set and never from a client.
pub(crate) struct OnceMap<K, V>([OnceLock<Box<Entry<K, V>>>; SLOTS]);

struct Entry<K, V> {
    key: K,
    value: V,
    below: OnceLock<Box<OnceMap<K, V>>>,
}

impl<K, V> Default for OnceMap<K, V> {
    fn default() -> Self {
        Self([const { OnceLock::new() }; SLOTS])
    }
}

impl<K: Copy + Eq, V> OnceMap<K, V> {
    /// The key's value, which `make` gives the first time. Equal keys must have equal `bits`.
    pub(crate) fn get_or_insert(&self, key: K, bits: u64, make: impl Fn() -> V) -> &V {
        // Multiplying by the golden ratio spreads every bit of the key into the highest ones.
        let mut hash = bits.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut level = self;
        loop {
            hash = hash.rotate_left(BITS_PER_LEVEL);
            let slot = &level.0[hash as usize % SLOTS];
            let entry =
                slot.get_or_init(|| Box::new(Entry { key, value: make(), below: OnceLock::new() }));
            if entry.key == key {
                return &entry.value;
            }
            level = entry.below.get_or_init(Box::default);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_keeps_its_first_value_even_where_hashes_collide() {
        let map = OnceMap::default();
        for round in 0..2 {
            for key in 0..5000_u64 {
                assert_eq!(*map.get_or_insert(key, key / 4, || (key, round)), (key, 0));
            }
        }
    }
}
