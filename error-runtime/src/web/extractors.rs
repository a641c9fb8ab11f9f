//! The extractors' types. Each framework's module implements its traits for them.

macro_rules! wrappers {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub struct $name<T>(pub T);

        impl<T> $name<T> {
            /// The value.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        impl<T> std::ops::Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> std::ops::DerefMut for $name<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }
    )*};
}
#[cfg(feature = "validator-0_20")]
pub(crate) use wrappers;

wrappers! {
    /// A JSON body, in place of the framework's `Json`. It is a response too.
    ///
    /// It fails with 415 for another content type, 413 past the framework's limit, 400 for a body
    /// that is not JSON, and 422, naming the field, for one of the wrong shape.
    Json;
    /// A query, in place of the framework's `Query`. It fails with a 400 that names the parameter.
    Query;
    /// A path's parameters, in place of the framework's `Path`. It fails with a 400 that names the parameter.
    Path;
}

#[cfg(feature = "validator-0_21")]
wrappers! {
    /// `Valid<Json<T>>` or `Valid<Query<T>>`: extracts, and then fails with a 422 that lists every
    /// rule of `validator` 0.21 that `T` breaks, under the names that the client sent.
    ///
    /// For 0.20 there is `validator_0_20::Valid`.
    Valid;
}
