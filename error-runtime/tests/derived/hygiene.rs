//! Generated code works whatever is in scope, and from inside other macros.

use error_runtime::{ApiError, CommonError, Context, Renderer, Report};

use crate::support::{body, detail};

mod facade {
    pub(crate) use error_runtime as errors;
}

mod bare {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types)]

    struct Option;
    struct Some;
    struct None;
    struct Result;
    struct str;
    mod core {}
    mod std {}

    #[derive(::core::fmt::Debug, super::facade::errors::ApiError)]
    #[api_error(crate = "super::facade::errors", status = 400, untranslated, meta(a = 1))]
    pub(super) enum Bare {
        #[api_error(detail = "{ NUMBER($arg0) }", link = "/a", header("a" = "b"))]
        Counted(::core::option::Option<u16>),
        #[api_error(transparent)]
        Common(super::CommonError),
        #[api_error(upstream_fallback)]
        Upstream(super::facade::errors::Upstream),
        #[api_error(like = super::CommonError::Conflict, retryable, grpc = ABORTED)]
        Like,
        #[api_error(foreign)]
        Foreign { path: u8, source: ::std::io::Error },
    }

    #[derive(::core::fmt::Debug, super::facade::errors::ApiError)]
    #[api_error(crate = "super::facade::errors", decode, status = 400, untranslated)]
    pub(super) enum Decoded<T> {
        #[api_error(detail = "{ NUMBER($arg0) }")]
        Counted(::core::option::Option<T>, #[api_error(default)] u8, #[api_error(default)] T),
        #[api_error(transparent)]
        Common(super::CommonError),
    }
}

#[test]
fn a_re_export_serves_without_the_prelude() {
    assert_eq!(detail(&bare::Bare::Counted(Some(1000))), "1,000");
    let record =
        Renderer::default().record(&bare::Decoded::Counted(Some(7), 1, 2), &Context::new());
    assert!(matches!(record.decode(), Some(bare::Decoded::Counted(Some(7), 0, 0))));
}

fn conflict(_: &u8) -> Report {
    CommonError::Conflict.into()
}

macro_rules! errors {
    (
        $name:ident, $locales:literal, $untranslated:expr, $with:path, $header:literal = $value:expr;
        $($(#[$attribute:meta])* $variant:ident { $field:ident: $type:ty } = $status:expr, $code:expr, $title:expr;)*
    ) => {
        #[derive(Debug, ApiError)]
        #[api_error(crate = $crate::hygiene::facade::errors, decode, locales = $locales, untranslated = $untranslated)]
        enum $name {
            $(
                $(#[$attribute])*
                #[api_error(status = $status, code = $code, title = $title, header($header = $value), meta(a = $value))]
                $variant { $field: $type },
            )*
            #[api_error(with = $with)]
            Mapped(u8),
        }
    };
}

errors! {
    Made, "tests/derived/locales/shop", false, conflict, "x-made" = -1;
    FilterNotAllowed { filter: Box<str> } = 400, 104, "Filter";
    #[api_error(untranslated, detail = "{ NUMBER($left) }")]
    SoldOut { left: Option<u32> } = GONE, "S1", "Sold out";
}

#[test]
fn what_macro_rules_passes_in_reads_as_if_written_by_hand() {
    let filter = body(&Made::FilterNotAllowed { filter: "a".into() });
    assert_eq!(
        [&filter["code"], &filter["title"], &filter["detail"]],
        ["104", "Filter", "\"a\" is not allowed for filtering"]
    );
    let sold_out = Made::SoldOut { left: Some(1000) };
    let response = sold_out.render(&Renderer::default(), &Context::new());
    assert_eq!((response.status().as_u16(), detail(&sold_out).as_str()), (410, "1,000"));
    assert_eq!(response.headers()["x-made"], "-1");
    let record = Renderer::default().record(&sold_out, &Context::new());
    assert!(matches!(record.decode(), Some(Made::SoldOut { left: Some(1000) })));
    assert_eq!(Made::Mapped(0).status(), 409);
}
