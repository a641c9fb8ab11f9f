//! The same promises through real servers on loopback, in axum and in actix-web.

/// Makes a test of each function for each framework.
macro_rules! in_both_frameworks {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            use crate::web::server::Framework;

            #[tokio::test]
            async fn axum() {
                super::$test(Framework::Axum).await;
            }

            #[tokio::test]
            async fn actix() {
                super::$test(Framework::Actix).await;
            }
        }
    )*};
}

mod actix_app;
mod axum_app;
mod handlers;
mod server;

mod bare_errors;
mod log_crate;
mod middleware;
mod properties;
mod requests;
mod streams;
