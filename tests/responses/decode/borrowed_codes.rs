//! Variants whose code is another type's: `like`, wrappers with context, `with` and `foreign`.

use std::io;

use error_runtime::{ApiError, CommonError, Context, Override, Renderer, Report};

use super::{assert_comes_back, assert_is_lost, record};

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode, status = 400, untranslated)]
enum Codes {
    #[api_error(status = 404, code = 17)]
    NoShelf,
    BadUpper,
    BadLower,
    Locked,
    Broken,
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode, untranslated)]
enum ItemError {
    #[api_error(like = Codes::NoShelf, detail = "Shelf { $id } is gone")]
    ShelfGone { id: u32 },
    #[api_error(like = Codes::NoShelf, code = "no_aisle")]
    AisleGone,
    #[api_error(like = Codes::Locked)]
    ShelfLocked,
    #[api_error(like = Codes::Locked)]
    AisleLocked,
}

#[test]
fn a_like_variant_decodes_by_the_code_that_it_sends() {
    assert_comes_back(ItemError::ShelfGone { id: 3 });
    assert_comes_back(ItemError::AisleGone);
    assert_is_lost(ItemError::ShelfLocked);
    assert_eq!(record(&Codes::NoShelf).decode::<ItemError>(), None);
}

#[test]
fn the_table_of_codes_decodes_every_variant_that_is_like_it() {
    assert_eq!(record(&ItemError::ShelfGone { id: 3 }).decode(), Some(Codes::NoShelf));
    assert_eq!(record(&ItemError::AisleLocked).decode(), Some(Codes::Locked));
}

#[test]
fn a_borrowed_code_that_an_override_replaces_gives_nothing() {
    let renderer = Renderer::builder().override_code("17", Override::new().code("no_aisle"));
    let record = renderer.build().unwrap().record(&ItemError::ShelfGone { id: 3 }, &Context::new());
    assert_eq!(record.code(), "no_aisle");
    assert_eq!(record.decode::<ItemError>(), None);
}

#[derive(Debug, ApiError)]
#[api_error(untranslated, like = Codes::Broken)]
struct Undecoded;

#[derive(Debug, ApiError)]
#[api_error(decode, untranslated)]
enum StockError {
    #[api_error(transparent)]
    InShelf {
        #[api_error(default)]
        shelf: String,
        source: Box<ItemError>,
        #[api_error(default)]
        tries: u8,
    },
    #[api_error(transparent)]
    Common(#[api_error(default)] Option<u8>, #[api_error(source)] CommonError),
    #[api_error(with = pick, may_return(Codes), detail = "{ $text } is no bound")]
    BadBound { upper: bool, text: &'static str },
    #[api_error(foreign)]
    Disk { kind: io::ErrorKind, source: io::Error },
    #[api_error(transparent, decode = false)]
    Other { source: Undecoded, kind: io::ErrorKind },
    #[api_error(like = Codes::Broken)]
    Broken,
}

fn pick(upper: &bool, _: &&str) -> Report {
    if *upper { Codes::BadUpper.into() } else { Codes::BadLower.into() }
}

#[test]
fn a_wrapper_comes_back_with_default_context() {
    let source = Box::new(ItemError::ShelfGone { id: 3 });
    let error = StockError::InShelf { shelf: "north".into(), source, tries: 2 };
    let Some(StockError::InShelf { shelf, source, tries }) = record(&error).decode() else {
        panic!("it is not `InShelf`");
    };
    assert_eq!((shelf.as_str(), *source, tries), ("", ItemError::ShelfGone { id: 3 }, 0));
    let common = record(&StockError::Common(Some(1), CommonError::Conflict)).decode();
    assert!(matches!(common, Some(StockError::Common(None, CommonError::Conflict))));
}

#[test]
fn a_mapped_or_foreign_variant_gives_nothing() {
    let bad_bound = StockError::BadBound { upper: true, text: "x" };
    assert_eq!(record(&bad_bound).decode(), Some(Codes::BadUpper));
    assert_is_lost(bad_bound);
    let source = io::Error::other("full");
    assert_is_lost(StockError::Disk { kind: io::ErrorKind::Other, source });
    assert_is_lost(StockError::Other { source: Undecoded, kind: io::ErrorKind::Other });
}
