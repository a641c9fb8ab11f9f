//! Which variant a record is, if any.

use std::io;
use std::sync::Arc;

use error_runtime::{
    ApiError, CommonError, Context, Override, PublicNames, Renderer, Report, StatusCode, Upstream,
};

use super::{assert_comes_back, assert_is_lost, record};

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode, status = 409, untranslated, code_prefix = "cart.")]
enum CartError {
    Empty,
    #[api_error(code = 104, detail = "{ $count } of { $type }")]
    OutOfStock {
        #[api_error(rename = "count")]
        left: u32,
        r#type: String,
        #[api_error(default)]
        warehouse: Option<String>,
    },
    #[api_error(detail = "{ $arg1 }")]
    Tuple(#[api_error(default)] u8, u8, #[api_error(param, rename = "last")] u8),
    #[api_error(shared_code, code = "closed")]
    Holiday,
    #[api_error(shared_code, code = "closed")]
    Night(#[api_error(param)] u8),
}

#[test]
fn parameters_fill_their_fields_and_the_rest_take_their_defaults() {
    let out_of_stock =
        |warehouse| CartError::OutOfStock { left: 2, r#type: "tea".into(), warehouse };
    assert_eq!(record(&out_of_stock(Some("north".into()))).decode(), Some(out_of_stock(None)));
    assert_eq!(record(&CartError::Tuple(1, 2, 3)).decode(), Some(CartError::Tuple(0, 2, 3)));
    assert_comes_back(CartError::Empty);
}

#[test]
fn a_code_that_is_unknown_or_shared_gives_nothing() {
    assert_eq!(record(&CommonError::Conflict).decode::<CartError>(), None);
    assert_is_lost(CartError::Holiday);
    assert_is_lost(CartError::Night(1));
}

#[test]
fn each_common_error_comes_back() {
    let mut count = 0;
    for status in 400..600 {
        let report = Report::from_status(StatusCode::from_u16(status).unwrap());
        let record = Renderer::default().record(&report, &Context::new());
        if let Some(common) = record.decode::<CommonError>() {
            assert_eq!(common.status(), status);
            count += 1;
        }
    }
    assert_eq!(count, 15);
}

#[test]
fn a_replaced_code_gives_nothing_even_if_another_variant_declares_it() {
    let decode = |renderer: &Renderer, report: Report| {
        renderer.record(&report, &Context::new()).decode::<CartError>()
    };
    let by_override = Renderer::builder().override_code("104", Override::new().code("cart.empty"));
    let by_name = Renderer::builder().public_names(PublicNames::new().code("104", "cart.empty"));
    for builder in [by_override, by_name] {
        let renderer = builder.build().unwrap();
        let error = CartError::OutOfStock { left: 2, r#type: "tea".into(), warehouse: None };
        assert_eq!(decode(&renderer, error.into()), None);
        assert_eq!(decode(&renderer, CartError::Empty.into()), Some(CartError::Empty));
    }
    let renderer = Renderer::default();
    assert_eq!(decode(&renderer, CartError::Holiday.with_code("cart.empty")), None);
    let reworded = CartError::Empty.with_status(410).with_detail("Gone");
    assert_eq!(decode(&renderer, reworded), Some(CartError::Empty));
}

#[test]
fn the_items_of_a_batch_are_decoded_one_by_one() {
    let batch = Report::batch([CartError::Empty, CartError::Tuple(0, 1, 2)]);
    let record = Renderer::default().record(&batch, &Context::new());
    assert_eq!(record.decode::<CartError>(), None);
    let items: Vec<CartError> = record.items().iter().filter_map(|item| item.decode()).collect();
    assert_eq!(items, [CartError::Empty, CartError::Tuple(0, 1, 2)]);
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode)]
enum Wrapper<E> {
    #[api_error(transparent)]
    Inner(E),
    #[api_error(transparent)]
    Again(Box<Wrapper<E>>),
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode)]
enum AppError {
    #[api_error(transparent)]
    Cart { source: Box<CartError> },
    #[api_error(transparent)]
    Common(Arc<CommonError>),
    #[api_error(transparent)]
    Retried(Box<Retried>),
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode)]
enum Retried {
    #[api_error(status = 503, untranslated)]
    GaveUp,
    #[api_error(transparent)]
    Last(AppError),
}

#[test]
fn it_goes_through_transparent_variants_and_pointers() {
    assert_comes_back(AppError::Cart { source: Box::new(CartError::Tuple(0, 1, 2)) });
    assert_comes_back(AppError::Common(Arc::new(CommonError::NotFound)));
    assert_comes_back(Box::new(CartError::Empty));
    assert_comes_back(Wrapper::Inner(Wrapper::Inner(CartError::Empty)));
    assert_is_lost(AppError::Cart { source: Box::new(CartError::Holiday) });
}

#[test]
fn a_type_that_holds_itself_comes_back_without_the_repeat() {
    assert_comes_back(AppError::Retried(Box::new(Retried::GaveUp)));
    let twice = Wrapper::Again(Box::new(Wrapper::Inner(CartError::Empty)));
    assert_eq!(record(&twice).decode(), Some(Wrapper::Inner(CartError::Empty)));
}

#[derive(Debug, PartialEq, ApiError)]
#[api_error(decode)]
enum Either<A, B> {
    #[api_error(transparent)]
    Left(A),
    #[api_error(transparent)]
    Right(B),
}

#[test]
fn a_code_that_two_wrappers_lead_to_gives_nothing() {
    assert_is_lost(Either::<CommonError, AppError>::Left(CommonError::NotFound));
    assert_comes_back(Either::<CommonError, CartError>::Left(CommonError::NotFound));
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Undecoded {
    #[api_error(shared_code)]
    Busy,
}

#[derive(Debug, ApiError)]
#[api_error(decode, untranslated)]
enum Hiding {
    #[api_error(internal)]
    Disk(io::Error),
    #[api_error(with = empty_cart)]
    Mapped(io::Error),
    #[api_error(transparent)]
    Any(Report),
    #[api_error(transparent)]
    Remote(Upstream),
    #[api_error(transparent)]
    Erased(Box<dyn ApiError + Send + Sync>),
    #[api_error(transparent)]
    Common(CommonError),
    #[api_error(status = 400, decode = false)]
    BadFile(io::Error),
    #[api_error(transparent, decode = false)]
    Other(Box<Undecoded>),
    #[api_error(status = 503, shared_code)]
    Busy,
}

#[test]
fn a_variant_that_hides_its_content_gives_nothing() {
    let cause = || io::Error::other("full");
    assert_is_lost(Hiding::Disk(cause()));
    assert_is_lost(Hiding::Mapped(cause()));
    assert_is_lost(Hiding::BadFile(cause()));
    assert_is_lost(Hiding::Any(CartError::Empty.into()));
    assert_is_lost(Hiding::Erased(Box::new(CartError::Empty)));
    assert_is_lost(Hiding::Other(Box::new(Undecoded::Busy)));
    let common = record(&Hiding::Common(CommonError::NotFound)).decode();
    assert!(matches!(common, Some(Hiding::Common(CommonError::NotFound))));
}

fn empty_cart(_: &io::Error) -> Report {
    CartError::Empty.into()
}
