//! The trait that the derive implements.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::sync::Arc;

use http::{HeaderName, HeaderValue, Response, StatusCode};
use serde::Serialize;

use super::location::Whereabouts;
use super::{Delegate, ErrorRef, NestedErrors, Override, Param, ParamType, Report, Role, Row};
use crate::failure::Context;
use crate::renderer::Renderer;
use crate::value::Code;

/// Defines the `with_*` methods, each of which makes a [`Report`] and calls its method of that name.
macro_rules! through_report {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*);)*) => {$(
        $(#[$doc])*
        #[track_caller]
        fn $name(self, $($argument: $type),*) -> Report
        where
            Self: Sized + Send + Sync + 'static,
        {
            Report::from(self).$name($($argument),*)
        }
    )*};
}

/// An error that can become an HTTP response. Usually [derived](macro@crate::ApiError).
///
/// ```
/// use error_runtime::{ApiError, Context, Renderer};
///
/// #[derive(Debug, ApiError)]
/// #[api_error(status = 404, untranslated, detail = "No user { $name }")]
/// struct NoSuchUser {
///     name: String,
/// }
///
/// let error = NoSuchUser { name: "ada".into() };
/// let response = error.render(&Renderer::default(), &Context::new());
/// assert_eq!(response.status(), 404);
/// assert!(str::from_utf8(response.body()).unwrap().contains(r#""detail":"No user ada""#));
/// ```
///
/// An impl by hand gives the status and the code, and may give [`defaults`](Self::defaults) for the rest:
///
/// ```
/// use error_runtime::{ApiError, Code, Override, StatusCode};
///
/// #[derive(Debug)]
/// struct Legacy(u32);
///
/// impl ApiError for Legacy {
///     fn status(&self) -> StatusCode {
///         StatusCode::CONFLICT
///     }
///     fn code(&self) -> Code {
///         self.0.into()
///     }
///     fn defaults(&self) -> Override {
///         Override::new().detail("The record has changed")
///     }
/// }
///
/// assert_eq!(Legacy(7).code(), "7");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an `ApiError`",
    note = "derive `ApiError` for it, or turn any other error into a `Report` with `.or_internal()`"
)]
pub trait ApiError: Debug {
    /// The error's own status, before the renderer's overrides.
    fn status(&self) -> StatusCode;

    /// The error's own code, before the renderer's overrides.
    fn code(&self) -> Code;

    /// For an impl by hand: the error's own title, detail, link and log level.
    fn defaults(&self) -> Override {
        Override::new()
    }

    /// The value as a standard error, whose text and causes go to the log.
    ///
    /// The derive returns it wherever the type is an `Error`.
    fn as_error(&self) -> Option<&dyn Error> {
        None
    }

    /// Makes the whole response, and logs the failure.
    fn render(&self, renderer: &Renderer, context: &Context) -> Response<Vec<u8>> {
        renderer.render(ErrorRef::Error(&self), context)
    }

    /// Appends the body alone to `buffer`, and logs nothing. It allocates nothing for an error with
    /// text and integer parameters that has no wrapper or override.
    fn write(&self, renderer: &Renderer, context: &Context, buffer: &mut Vec<u8>) {
        renderer.write(ErrorRef::Error(&self), context, buffer);
    }

    /// Logs the failure where there is no response to make, as in a background job.
    fn log(&self, renderer: &Renderer, context: &Context) {
        renderer.log(ErrorRef::Error(&self), context);
    }

    through_report! {
        /// See [`Report::with_detail`].
        fn with_detail(detail: impl Into<String>);
        /// See [`Report::with_title`].
        fn with_title(title: impl Into<String>);
        /// See [`Report::with_status`].
        fn with_status(status: impl TryInto<StatusCode>);
        /// See [`Report::with_code`].
        fn with_code(code: impl Into<Code>);
        /// See [`Report::with_pointer`].
        fn with_pointer(pointer: impl Into<String>);
        /// See [`Report::with_parameter`].
        fn with_parameter(parameter: impl Into<String>);
        /// See [`Report::with_link`].
        fn with_link(link: impl Into<String>);
        /// See [`Report::with_meta`].
        fn with_meta(name: impl Into<String>, value: impl Serialize);
        /// See [`Report::with_header`].
        fn with_header(name: impl TryInto<HeaderName>, value: impl TryInto<HeaderValue>);
        /// See [`Report::with_cause`].
        fn with_cause(cause: impl Into<Box<dyn Error + Send + Sync>> + 'static);
        /// See [`Report::with_log_field`].
        fn with_log_field(name: impl Into<String>, value: impl Display);
    }

    #[doc(hidden)]
    fn __row(&self) -> Option<Row> {
        None
    }

    #[doc(hidden)]
    fn __param(&self, _slot: u8) -> Param<'_> {
        Param::None
    }

    #[doc(hidden)]
    fn __delegate(&self) -> Delegate<'_> {
        Delegate::Internal
    }

    #[doc(hidden)]
    fn __display(&self) -> Option<&dyn Display> {
        None
    }

    #[doc(hidden)]
    fn __location(&self) -> Option<Whereabouts<'_>> {
        None
    }

    #[doc(hidden)]
    fn __hides_display(&self) -> bool {
        false
    }

    #[doc(hidden)]
    fn __into_report() -> Option<fn(Self) -> Report>
    where
        Self: Sized,
    {
        None
    }

    #[doc(hidden)]
    fn __field_types() -> Vec<ParamType>
    where
        Self: Sized,
    {
        Vec::new()
    }

    #[doc(hidden)]
    fn __hold<'a>(&'a self, _nested: &mut NestedErrors<'a>) {}

    #[doc(hidden)]
    fn __role() -> Role
    where
        Self: Sized,
    {
        Role::Plain
    }
}

macro_rules! forward {
    ($($pointer:ty),*) => {$(
        impl<T: ApiError + ?Sized> ApiError for $pointer {
            fn status(&self) -> StatusCode {
                (**self).status()
            }
            fn code(&self) -> Code {
                (**self).code()
            }
            fn defaults(&self) -> Override {
                (**self).defaults()
            }
            fn as_error(&self) -> Option<&dyn Error> {
                (**self).as_error()
            }
            // The defaults of these three would ask for a pointer to this pointer, without end.
            fn render(&self, renderer: &Renderer, context: &Context) -> Response<Vec<u8>> {
                (**self).render(renderer, context)
            }
            fn write(&self, renderer: &Renderer, context: &Context, buffer: &mut Vec<u8>) {
                (**self).write(renderer, context, buffer);
            }
            fn log(&self, renderer: &Renderer, context: &Context) {
                (**self).log(renderer, context);
            }
            fn __row(&self) -> Option<Row> {
                (**self).__row()
            }
            fn __param(&self, slot: u8) -> Param<'_> {
                (**self).__param(slot)
            }
            fn __delegate(&self) -> Delegate<'_> {
                (**self).__delegate()
            }
            fn __display(&self) -> Option<&dyn Display> {
                (**self).__display()
            }

            fn __location(&self) -> Option<Whereabouts<'_>> {
                (**self).__location()
            }

            fn __hides_display(&self) -> bool {
                (**self).__hides_display()
            }
            fn __hold<'a>(&'a self, nested: &mut NestedErrors<'a>) {
                (**self).__hold(nested);
            }
            fn __role() -> Role {
                Role::Pointer
            }
        }
    )*};
}

forward!(&T, Box<T>, Arc<T>);
