use error_runtime::ApiValue;

#[derive(ApiValue)]
#[api_value(locales = "i18n/values")]
enum Size {
    Small,
}

#[derive(ApiValue)]
#[api_value(untranslated)]
enum WithData {
    Seats(u8),
}

#[derive(ApiValue)]
#[api_value(untranslated)]
enum OneName {
    Pro,
    #[api_value(rename = "pro")]
    Professional,
}

#[derive(ApiValue)]
#[api_value(untranslated, rename_al = "snake_case")]
enum Misspelt {
    A,
}

#[derive(ApiValue)]
struct NoEnum;

fn main() {}
