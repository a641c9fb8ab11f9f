//! Turns a record back into a value of the type that declares its code.

use std::any::type_name;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use error_locale::packed::variants::DELEGATES;
use serde_json::Value;

use super::ErrorRecord;
use super::decode_param::ParamJson;
use crate::error::{ApiError, CommonError, Probe, Report, Table, row_of};
use crate::upstream::Upstream;

/// An error type that [`ErrorRecord::decode`] can build. `#[api_error(decode)]` implements it.
///
#[doc = include_str!("decode.md")]
#[diagnostic::on_unimplemented(
    message = "a record cannot be decoded as `{Self}`",
    note = "derive `ApiError` for it, with `#[api_error(decode)]` on the enum or struct",
    note = "a type argument needs `FromStr` in a parameter, and `Default` in any other field"
)]
pub trait Decode: Sized {
    #[doc(hidden)]
    fn __decode(decoder: &mut Decoder<'_>) -> Option<Self>;
}

impl<T: Decode> Decode for Box<T> {
    fn __decode(decoder: &mut Decoder<'_>) -> Option<Self> {
        T::__decode(decoder).map(Box::new)
    }
}

impl<T: Decode> Decode for Arc<T> {
    fn __decode(decoder: &mut Decoder<'_>) -> Option<Self> {
        T::__decode(decoder).map(Arc::new)
    }
}

impl ErrorRecord {
    /// The variant of `T` that declares this code, with its fields read from the parameters.
    ///
    /// ```
    /// use error_runtime::{ApiError, CommonError, Context, Renderer};
    ///
    /// #[derive(Debug, PartialEq, ApiError)]
    /// #[api_error(decode, untranslated)]
    /// enum CartError {
    ///     #[api_error(status = 409, detail = "Only { $left } left")]
    ///     OutOfStock { left: u32 },
    /// }
    ///
    /// let record = Renderer::default().record(&CartError::OutOfStock { left: 2 }, &Context::new());
    /// assert_eq!(record.decode(), Some(CartError::OutOfStock { left: 2 }));
    /// assert_eq!(record.decode::<CommonError>(), None);
    /// ```
    ///
    /// It looks inside `transparent` variants too. A field that is marked `default` takes its `Default`.
    /// [`Decode`] lists the cases that give `None`.
    pub fn decode<T: Decode>(&self) -> Option<T> {
        if self.0.origin.is_code_replaced {
            return None;
        }
        search(self, T::__decode)
    }
}

/// The value that `decode` builds, if exactly one variant can send the record's code.
pub(super) fn search<T>(
    record: &ErrorRecord,
    decode: fn(&mut Decoder<'_>) -> Option<T>,
) -> Option<T> {
    let mut decoder = Decoder { record, claims: 0, open_types: Vec::new() };
    // An application's `FromStr` may not expect another service's text.
    let value = catch_unwind(AssertUnwindSafe(|| decode(&mut decoder))).ok()?;
    if decoder.claims == 1 { value } else { None }
}

/// One search for a record's code, through a type and those in its `transparent` variants.
#[derive(Debug)]
pub struct Decoder<'a> {
    record: &'a ErrorRecord,
    /// How many variants can send the code.
    claims: usize,
    /// The types that the search is inside. The name tells apart the instances of a generic type.
    open_types: Vec<(usize, &'static str)>,
}

impl<'a> Decoder<'a> {
    /// Calls `build` with each row that has the code, and each that stands for another error.
    pub fn search<T>(
        &mut self,
        table: &'static Table,
        build: impl Fn(&mut Self, usize) -> Option<T>,
    ) -> Option<T> {
        let id = (table.id(), type_name::<T>());
        // A type that wraps itself has no codes there but those that this search already visits.
        if self.open_types.contains(&id) {
            return None;
        }
        self.open_types.push(id);
        let mut found = None;
        for row in table.rows() {
            if !row.variant().has(DELEGATES) {
                let is_guess = self.record.0.origin.is_status_alone && !table.is_builtin;
                if is_guess || row.variant().code() != self.record.code() {
                    continue;
                }
                self.claims += 1;
            }
            if let Some(value) = build(self, row.index) {
                found = Some(value);
            }
        }
        self.open_types.pop();
        found
    }

    /// A parameter, unless it is absent or was cut.
    pub fn param(&self, name: &str) -> Option<ParamJson<'a>> {
        if self.is_cut(name) {
            return None;
        }
        self.record.params().json(name).map(ParamJson)
    }

    /// A field that is sent in `meta`, where a `None` is left out, unless it was cut.
    pub fn meta(&self, name: &str) -> Option<ParamJson<'a>> {
        match self.record.meta().json(name) {
            _ if self.is_cut(name) => None,
            // A gRPC status that is too large drops members, and names only the whole.
            None if self.is_cut("error-meta") => None,
            json => Some(ParamJson(json.unwrap_or("null"))),
        }
    }

    fn is_cut(&self, name: &str) -> bool {
        self.record.truncated_params().iter().any(|cut| cut == name)
    }

    /// A field that is sent as `Retry-After`: its parameter if the record has one, else that header.
    pub fn retry_after<T>(
        &self,
        name: &str,
        read: impl Fn(ParamJson<'_>) -> Option<T>,
    ) -> Option<T> {
        if let Some(param) = self.param(name) {
            return read(param);
        }
        let Some(header) = &self.record.0.retry_after else { return read(ParamJson("null")) };
        let seconds = self.record.retry_after()?.as_secs().to_string();
        read(ParamJson(&seconds))
            .or_else(|| read(ParamJson(&Value::from(header.as_str()).to_string())))
    }

    /// Counts a variant that is never built, if it can send the code.
    pub fn claim_if<T>(&mut self, can_send: impl FnOnce(&str) -> bool) -> Option<T> {
        if !self.record.0.origin.is_status_alone && can_send(self.record.code()) {
            self.claims += 1;
        }
        None
    }

    /// Counts a variant that is sent as the generic 500.
    pub fn claim_internal<T>(&mut self) -> Option<T> {
        self.claim_if(|code| code == row_of(&CommonError::InternalServerError).variant().code())
    }
}

/// What a `transparent` variant of a type with `decode` can hold.
#[diagnostic::on_unimplemented(
    message = "`decode` cannot build the `{Self}` in this `transparent` variant",
    label = "this needs `decode` too",
    note = "add `#[api_error(decode)]` to that type, or give this variant `decode = false`"
)]
pub trait DecodeNested: Sized {
    /// The field's value. A type that stands for any error declares no codes, and has none.
    fn decode(_: &mut Decoder<'_>) -> Option<Self> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<T: Decode> DecodeNested for T {
    fn decode(decoder: &mut Decoder<'_>) -> Option<Self> {
        T::__decode(decoder)
    }
}

macro_rules! without_codes {
    ($($error:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl DecodeNested for $error {}
    )*};
}

without_codes!(Report, Box<Report>, Upstream, Box<Upstream>, Arc<Upstream>);
without_codes!(Box<dyn ApiError>, Box<dyn ApiError + Send>, Box<dyn ApiError + Send + Sync>);
without_codes!(Arc<dyn ApiError>, Arc<dyn ApiError + Send>, Arc<dyn ApiError + Send + Sync>);

/// A field that is no parameter, where its type has a lifetime, a type parameter or `Self` in it.
#[diagnostic::on_unimplemented(
    message = "`decode` cannot fill this field, which is marked `default` and has no `Default`",
    label = "`{Self}` has no `Default`",
    note = "give its type a `Default`, or put it in an `Option`"
)]
pub trait DefaultField {
    /// The field's value.
    fn value() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> DefaultField for T {
    fn value() -> Self {
        T::default()
    }
}

/// These inherent items win over [`NoDefault`]'s where the bound holds.
impl<T: Default> Probe<T> {
    /// It has one.
    pub const HAS_DEFAULT: bool = true;

    /// The default.
    pub fn default_value() -> Option<T> {
        Some(T::default())
    }
}

/// The answers for a type without a `Default`, which leave the one error to a constant's assertion.
pub trait NoDefault<T> {
    /// It has none.
    const HAS_DEFAULT: bool = false;

    /// Nothing.
    fn default_value() -> Option<T> {
        None
    }
}

impl<T> NoDefault<T> for Probe<T> {}
