//! The fields that are errors themselves, and so print their own detail.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use super::{List, Param, ParamType};
use crate::error::Transparent;

/// Marks a list whose items are errors.
#[derive(Debug)]
pub struct Errors;

/// An error or a report, or an option or a list of those.
pub trait ErrorParam {
    /// Its type in a catalog, where it is a code.
    const TYPE: ParamType = ParamType::OPAQUE;

    /// Its value.
    fn error_param(&self) -> Param<'_>;
}

impl<T: Transparent> ErrorParam for T {
    fn error_param(&self) -> Param<'_> {
        Param::Error(self.error_ref())
    }
}

impl<T: ErrorParam> ErrorParam for Option<T> {
    const TYPE: ParamType = T::TYPE.nullable();

    fn error_param(&self) -> Param<'_> {
        self.as_ref().map_or(Param::None, T::error_param)
    }
}

impl<T: ErrorParam> ErrorParam for Rc<T> {
    const TYPE: ParamType = T::TYPE;

    fn error_param(&self) -> Param<'_> {
        (**self).error_param()
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<T: ErrorParam, $($generics)*> ErrorParam for $list {
            const TYPE: ParamType = T::TYPE.list();

            fn error_param(&self) -> Param<'_> {
                Param::ErrorList(self)
            }
        }

        impl<T: ErrorParam, $($generics)*> List<Errors> for $list {
            fn each(&self, visit: &mut dyn FnMut(Param<'_>) -> bool) {
                let _ = self.iter().all(|item| visit(item.error_param()));
            }
        }
    )*};
}

lists!([] Vec<T>, [] VecDeque<T>, [] BTreeSet<T>, [] &[T], [] Box<[T]>, [] Arc<[T]>, [const N: usize] [T; N]);
