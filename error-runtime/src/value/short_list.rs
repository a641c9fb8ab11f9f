//! A list that allocates only once it is long.
//!
//! `SmallVec` is invariant in its items' lifetimes, which the borrowed views of a failure cannot be.

use std::ops::Deref;

const INLINE: usize = 6;

/// A tag of its own is quicker to read than one that is packed into the `Vec`.
#[derive(Debug, Default)]
#[repr(u8)]
pub(crate) enum ShortList<T> {
    #[default]
    Empty,
    /// The items and their count. Copies of the first item pad the array.
    Inline([T; INLINE], usize),
    Heap(Vec<T>),
}

impl<T: Copy> ShortList<T> {
    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        match self {
            Self::Empty => *self = Self::Inline([item; INLINE], 1),
            Self::Inline(items, count) if *count < INLINE => {
                items[*count] = item;
                *count += 1;
            }
            _ => self.push_to_heap(item),
        }
    }

    #[cold]
    fn push_to_heap(&mut self, item: T) {
        if let Self::Heap(items) = self {
            items.push(item);
            return;
        }
        let mut items = self.to_vec();
        items.push(item);
        *self = Self::Heap(items);
    }
}

impl<T> ShortList<T> {
    #[inline]
    pub(crate) fn is_on_heap(&self) -> bool {
        matches!(self, Self::Heap(_))
    }
}

impl<T> Deref for ShortList<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Empty => &[],
            Self::Inline(items, count) => &items[..*count],
            Self::Heap(items) => items,
        }
    }
}
