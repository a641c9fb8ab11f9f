//! The trait through which a type lists its errors.

use std::sync::Arc;

use super::example::example_outage;
use super::{CodeTree, Collector};
use crate::error::{Builtin, CommonError, Report};
use crate::upstream::Upstream;
use crate::value::Probe;

/// A type whose errors a [`Catalog`](crate::Catalog) can list. `#[derive(ApiError)]` implements it.
///
/// An empty impl by hand says that the errors are not known, which makes the catalog open.
#[diagnostic::on_unimplemented(
    message = "a catalog cannot list the errors of `{Self}`",
    note = "derive `ApiError` for it"
)]
pub trait Describe {
    #[doc(hidden)]
    const __CODES: CodeTree = CodeTree::EMPTY;

    #[doc(hidden)]
    fn __describe(catalog: &mut Collector) {
        catalog.open();
    }
}

impl Describe for Report {}

impl Describe for Upstream {
    fn __describe(catalog: &mut Collector) {
        catalog.add_builtin(&CommonError::BadGateway);
        catalog.add_builtin(&CommonError::GatewayTimeout);
        catalog.add_builtin(&Builtin::BackendOutage);
        catalog.add_builtin(&example_outage());
        catalog.open_if_field();
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Describe + ?Sized> Describe for $pointer {
            fn __describe(catalog: &mut Collector) {
                T::__describe(catalog);
            }
        }
    )*};
}

pointers!(&T, Box<T>, Arc<T>);

/// These inherent items win over [`Undescribed`]'s where the bound holds.
impl<T: Describe + ?Sized> Probe<T> {
    /// The type's codes.
    pub const CODES: CodeTree = T::__CODES;

    /// Adds the type's errors.
    pub fn describe(catalog: &mut Collector) {
        T::__describe(catalog);
    }
}

/// Stands in for [`Describe`] on a type that lacks it.
pub trait Undescribed {
    /// No codes.
    const CODES: CodeTree = CodeTree::EMPTY;

    /// Makes the catalog open.
    fn describe(catalog: &mut Collector) {
        catalog.open();
    }
}

impl<T: ?Sized> Undescribed for Probe<T> {}
