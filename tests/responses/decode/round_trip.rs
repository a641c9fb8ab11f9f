//! Generated errors come back equal from a record, from its JSON and from each format.

use std::collections::BTreeSet;
use std::net::{IpAddr, Ipv6Addr};

use error_runtime::{ApiError, CommonError, Context, ErrorRecord, Renderer, Report};
use fastrand::Rng;

use crate::fixtures::every_format;

#[derive(Clone, Debug, PartialEq, ApiError)]
#[api_error(decode, status = 409, untranslated)]
enum ShopError {
    Closed,
    #[api_error(code = 104, detail = "{ $text } { $maybe } { $texts }")]
    Texts {
        text: String,
        maybe: Option<String>,
        texts: Vec<String>,
    },
    #[api_error(status = 503, detail = "{ $arg0 } { $arg1 } { $arg2 } { $arg3 } { $arg4 }")]
    Numbers(u128, i128, i64, f32, f64),
    #[api_error(status = 422, detail = "{ $flag } { $floats } { $hosts } { $letter }")]
    Mixed {
        flag: bool,
        floats: Vec<Option<f64>>,
        hosts: BTreeSet<IpAddr>,
        letter: char,
    },
    /// Its parameters have the names of members of the bodies.
    #[api_error(code = "a/b c", detail = "{ $code } { $status } { $errors } { $truncated }")]
    Names {
        #[api_error(rename = "code")]
        voucher: String,
        status: u8,
        errors: Vec<u8>,
        truncated: Vec<String>,
    },
    #[api_error(transparent)]
    Payment(Box<PaymentError>),
}

#[derive(Clone, Debug, PartialEq, ApiError)]
#[api_error(decode, untranslated)]
enum PaymentError {
    #[api_error(status = 402, meta(kind = "card"), link = "https://shop.example/{code}")]
    Declined(#[api_error(param)] Option<i8>),
    #[api_error(transparent)]
    Common(CommonError),
}

fn text(rng: &mut Rng) -> String {
    const PIECES: [&str; 12] =
        ["a", "\"", "\\", "\n", "\0", "é", "😀", "…", "null", "{ $x }", ", ", "\u{2028}"];
    list(rng, |rng| PIECES[rng.usize(..PIECES.len())]).concat()
}

fn list<T>(rng: &mut Rng, item: impl Fn(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..5)).map(|_| item(rng)).collect()
}

fn option<T>(rng: &mut Rng, item: impl Fn(&mut Rng) -> T) -> Option<T> {
    if rng.bool() { Some(item(rng)) } else { None }
}

/// Half are of everyday size, and half of any.
fn float(rng: &mut Rng) -> f64 {
    let any = f64::from_bits(rng.u64(..));
    if any.is_finite() && rng.bool() { any } else { rng.f64() * 1000.0 }
}

fn generate(rng: &mut Rng) -> ShopError {
    match rng.u8(..7) {
        0 => ShopError::Closed,
        1 => ShopError::Texts { text: text(rng), maybe: option(rng, text), texts: list(rng, text) },
        2 => ShopError::Numbers(
            rng.u128(..) >> rng.u8(..128),
            rng.i128(..) >> rng.u8(..128),
            rng.i64(..),
            f32::from_bits(rng.u32(..f32::INFINITY.to_bits())),
            float(rng),
        ),
        3 => ShopError::Mixed {
            flag: rng.bool(),
            floats: list(rng, |rng| option(rng, float)),
            hosts: BTreeSet::from_iter(list(rng, |rng| Ipv6Addr::from(rng.u128(..)).into())),
            letter: rng.char(..),
        },
        4 => ShopError::Names {
            voucher: text(rng),
            status: rng.u8(..),
            errors: list(rng, |rng| rng.u8(..)),
            truncated: vec!["status".to_owned()],
        },
        5 => ShopError::Payment(Box::new(PaymentError::Declined(option(rng, |rng| rng.i8(..))))),
        _ => {
            let common = [CommonError::NotFound, CommonError::InternalServerError];
            ShopError::Payment(Box::new(PaymentError::Common(common[rng.usize(..2)])))
        }
    }
}

fn received(report: &Report, renderer: &Renderer) -> ErrorRecord {
    let response = report.render(renderer, &Context::new().path("/cart").request_id("r1"));
    ErrorRecord::from_response(response.status(), response.headers(), response.body())
}

fn stored(record: &ErrorRecord) -> ErrorRecord {
    serde_json::from_str(&serde_json::to_string(record).unwrap()).unwrap()
}

#[test]
fn an_error_comes_back_equal_by_every_way() {
    let renderers = every_format(Renderer::builder().params(true));
    let plain = Renderer::default();
    for seed in 0..500 {
        let error = generate(&mut Rng::with_seed(seed));
        let mut records = vec![plain.record(&error, &Context::new())];
        records.extend(renderers.iter().map(|renderer| received(&error.clone().into(), renderer)));
        for (way, record) in records.iter().enumerate() {
            assert_eq!(record.decode().as_ref(), Some(&error), "seed {seed}, way {way}");
            assert_eq!(stored(record).decode().as_ref(), Some(&error), "seed {seed}, way {way}");
        }
    }
}

#[test]
fn the_items_of_a_batch_come_back_equal() {
    let renderers = every_format(Renderer::builder().params(true));
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let errors = [generate(&mut rng), generate(&mut rng)];
        // JSON:API writes a repeat once.
        if errors[0] == errors[1] {
            continue;
        }
        for (way, renderer) in renderers.iter().enumerate() {
            let record = stored(&received(&Report::batch(errors.clone()), renderer));
            let items: Vec<ShopError> =
                record.items().iter().filter_map(ErrorRecord::decode).collect();
            assert_eq!(items, errors, "seed {seed}, way {way}");
        }
    }
}

#[test]
fn where_parameters_are_cut_or_not_sent_an_error_is_equal_or_absent() {
    let cutting = Renderer::builder().params(true).max_value_bytes(8);
    for builder in [cutting, Renderer::builder()] {
        for (way, renderer) in every_format(builder).iter().enumerate() {
            let mut absent = 0;
            for seed in 0..100 {
                let error = generate(&mut Rng::with_seed(seed));
                match stored(&received(&error.clone().into(), renderer)).decode::<ShopError>() {
                    Some(decoded) => assert_eq!(decoded, error, "seed {seed}, way {way}"),
                    None => absent += 1,
                }
            }
            assert!((10..90).contains(&absent), "{absent} absent in way {way}");
        }
    }
}

#[test]
fn a_stored_record_remembers_that_its_code_was_replaced() {
    let report = CommonError::Conflict.with_code("closed");
    let record = stored(&Renderer::default().record(&report, &Context::new()));
    assert_eq!(record.decode::<ShopError>(), None);
}
