//! Generics, lifetimes and unusual types.
#![deny(warnings)]

use std::fmt::Debug;
use std::marker::PhantomData;

use error_runtime::{ApiError, CommonError, catalog};

use crate::support::detail;

/// It has neither `Display` nor `ApiError`.
#[derive(Debug)]
struct Opaque;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Generic<'a, Id, S, const N: usize> {
    #[api_error(detail = "No { $id } in { $place }")]
    Missing { id: Id, place: &'a str, state: [S; N] },
    #[api_error(detail = "{ $arg0 }; { $arg1 }; { $arg2 }; { $arg3 }")]
    Several(Vec<Id>, Option<Id>, &'a [Id], Box<[Id]>),
}

#[test]
fn only_a_parameter_in_a_message_gets_a_bound() {
    let place = String::from("stock");
    assert_eq!(
        detail(&Generic::Missing { id: 7, place: &place, state: [Opaque] }),
        "No 7 in stock"
    );
    assert_eq!(
        detail(&Generic::<_, Opaque, 0>::Several(vec![1, 2], None, &[3], [4].into())),
        "1, 2; ; 3; 4"
    );
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, detail = "{ $arg0 ->\n [one] one\n *[other] { $arg0 }\n}")]
struct Counted<T = u8>(T, PhantomData<fn(T)>)
where
    T: Copy;

#[test]
fn a_generic_field_counts() {
    assert_eq!(
        [detail(&Counted(1, PhantomData)), detail(&Counted(1.5, PhantomData))],
        ["one", "1.5"]
    );
}

#[derive(Debug, ApiError)]
enum Layered<E> {
    #[api_error(transparent)]
    Inner(E),
    #[api_error(transparent)]
    Again(Box<Layered<E>>),
    #[api_error(transparent)]
    BySelf(Box<Self>),
}

#[test]
fn a_generic_wrapper_may_hold_itself() {
    let error =
        Layered::BySelf(Box::new(Layered::Again(Box::new(Layered::Inner(CommonError::Conflict)))));
    assert_eq!(error.status(), 409);
    assert_eq!(catalog![Layered<CommonError>].codes(), catalog![CommonError].codes());
}

trait Store {
    type Key: Debug;
}

impl Store for Opaque {
    type Key = char;
}

#[derive(Debug, ApiError)]
#[api_error(status = 404, untranslated, detail = "No { $key }")]
struct NoKey<S: Store> {
    key: S::Key,
}

#[test]
fn an_associated_type_is_bound_instead_of_its_owner() {
    assert_eq!(detail(&NoKey::<Opaque> { key: 'k' }), "No k");
}

#[derive(Debug, ApiError)]
enum Never {}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Odd {
    #[api_error(detail = "{ $arg2 }")]
    Clash(String, u64, u32),
    #[cfg(any())]
    Absent(NoSuchType),
    #[api_error(detail = "{ $arg0 }")]
    #[cfg_attr(test, api_error(status = 410))]
    Shifted(#[cfg(any())] NoSuchType, u8),
    #[deprecated = "use `Clash`"]
    Old {},
}

#[test]
fn unused_fields_absent_variants_and_empty_enums_compile_without_warnings() {
    assert_eq!(detail(&Odd::Clash("a".into(), 1, 2)), "2");
    assert_eq!((detail(&Odd::Shifted(3)).as_str(), Odd::Shifted(3).status().as_u16()), ("3", 410));
    #[expect(deprecated)]
    let old = Odd::Old {};
    assert_eq!(old.code(), "old");
    assert_eq!(catalog![Never, Odd].codes(), ["clash", "old", "shifted"]);
}

#[derive(Debug)]
struct Buffer<T, const N: usize>([T; N]);

const SIZE: usize = 1;

#[derive(Debug)]
#[expect(clippy::upper_case_acronyms)]
struct URL;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Parts<'a, T: Store, const N: usize> {
    Constants(Buffer<URL, SIZE>, Buffer<u8, N>, Buffer<u8, 1>, Buffer<u8, { SIZE + 1 }>),
    Borrowed(Box<dyn std::error::Error + 'a>, &'a mut [(u8, &'a str)], std::borrow::Cow<'a, [u8]>),
    Functions(Option<for<'b> fn(&'b str) -> &'b T>, Option<*const T>, Vec<<T as Store>::Key>),
}

#[test]
fn any_generic_argument_compiles() {
    let parts: [Parts<'_, Opaque, 0>; 3] = [
        Parts::Constants(Buffer([URL]), Buffer([]), Buffer([1]), Buffer([1, 2])),
        Parts::Borrowed("a".into(), &mut [], Vec::new().into()),
        Parts::Functions(None, None, Vec::new()),
    ];
    assert_eq!(parts.map(|error| error.code()), ["constants", "borrowed", "functions"]);
}

/// Types of another crate's, under the names of standard ones.
mod namesakes {
    use std::fmt;

    #[derive(Debug)]
    pub(super) struct String(pub(super) char);

    /// The runtime has a trait of this name.
    type Known = String;

    impl fmt::Display for String {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "<{}>", self.0)
        }
    }

    #[derive(Debug, error_runtime::ApiError)]
    #[api_error(status = 400, untranslated)]
    pub(super) enum Named {
        #[api_error(detail = "{ $arg0 } { $arg1 }")]
        Own(String, Option<String>),
        #[api_error(detail = "{ $name }")]
        Borrowed { name: &'static String },
        #[api_error(detail = "{ $arg0 }")]
        Standard(std::string::String),
        #[api_error(detail = "{ $arg0 }")]
        Internals(Known, Vec<super::Opaque>),
    }
}

#[test]
fn a_type_is_not_guessed_from_its_name() {
    use namesakes::{Named, String};
    assert_eq!(detail(&Named::Own(String('a'), Some(String('b')))), "<a> <b>");
    assert_eq!(detail(&Named::Borrowed { name: &String('c') }), "<c>");
    assert_eq!(detail(&Named::Standard("d".into())), "d");
    assert_eq!(detail(&Named::Internals(String('e'), Vec::new())), "<e>");
}
