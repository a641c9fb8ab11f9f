use std::{fmt, io};

use error_runtime::{ApiError, ErrorRecord};

#[derive(Debug)]
struct Sku;

impl fmt::Display for Sku {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("sku")
    }
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
struct Plain;

#[derive(Debug, ApiError)]
#[api_error(decode, status = 400, untranslated)]
enum Fields<'a> {
    NoDefault { #[api_error(default)] cause: io::Error },
    InTuple(#[api_error(default)] u8, #[api_error(default)] Sku),
    Borrowed { #[api_error(default)] cause: &'a Sku },
    NoFromStr(#[api_error(param)] Vec<Sku>),
    Reference(#[api_error(param)] &'static str),
    #[api_error(transparent)]
    Inner(Plain),
}

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum OnVariant {
    #[api_error(decode)]
    One,
}

#[derive(Debug, ApiError)]
#[api_error(decode, internal)]
struct Hidden;

fn read(record: &ErrorRecord) {
    record.decode::<Plain>();
    // Its one mistake is already reported.
    record.decode::<Hidden>();
}

fn main() {}
