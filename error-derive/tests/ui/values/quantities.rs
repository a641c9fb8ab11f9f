use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum WithoutTheFeature {
    #[api_error(detail = "{ CURRENCY($due, \"EUR\") }")]
    Money { due: u32 },
    #[api_error(detail = "{ NUMBER($share, style: \"percent\") }")]
    Percent { share: f32 },
}

fn main() {}
