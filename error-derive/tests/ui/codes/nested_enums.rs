use error_runtime::ApiError;

use error_runtime::CommonError;

#[derive(Debug, ApiError)]
#[api_error(status = 404, untranslated)]
enum Users {
    Missing,
}

#[derive(Debug, ApiError)]
#[api_error(status = 404, untranslated)]
enum Orders {
    Missing,
}

#[derive(Debug, ApiError)]
enum Shop {
    #[api_error(transparent)]
    Orders(Orders),
}

#[derive(Debug, ApiError)]
enum App {
    #[api_error(transparent)]
    Users(Users),
    #[api_error(transparent)]
    Shop(Shop),
}

#[derive(Debug, ApiError)]
enum Reuses {
    #[api_error(status = 410, untranslated)]
    NotFound,
    #[api_error(transparent)]
    Common(CommonError),
}

fn main() {}
