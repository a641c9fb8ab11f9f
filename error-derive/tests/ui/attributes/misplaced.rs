use error_runtime::ApiError;

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, title = "Shared")]
enum Misplaced {
    #[api_error(code_prefix = "orders.")]
    ForTheEnum,
    #[api_error(sensitive)]
    ForAField(String),
    ForAVariant(#[api_error(status = 404)] String),
}

#[derive(ApiError)]
union Neither {
    number: u8,
}

impl std::fmt::Debug for Neither {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Neither")
    }
}

fn main() {}
