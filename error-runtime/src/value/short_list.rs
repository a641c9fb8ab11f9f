//! A short list that lives on the stack.
//!
//! `SmallVec` is invariant in its items' lifetimes, which the borrowed views of a failure cannot be.

use std::ops::Deref;

const INLINE: usize = 6;

#[derive(Default)]
pub(crate) enum ShortList<T> {
    #[default]
    None,
    /// The first item pads the array.
    Inline([T; INLINE], usize),
    Heap(Vec<T>),
}

impl<T: Copy> ShortList<T> {
    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        match self {
            Self::None => *self = Self::Inline([item; INLINE], 1),
            Self::Inline(items, INLINE) => *self = Self::Heap([&items[..], &[item]].concat()),
            Self::Inline(items, count) => {
                items[*count] = item;
                *count += 1;
            }
            Self::Heap(items) => items.push(item),
        }
    }
}

impl<T> Deref for ShortList<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::None => &[],
            Self::Inline(items, count) => &items[..*count],
            Self::Heap(items) => items,
        }
    }
}
