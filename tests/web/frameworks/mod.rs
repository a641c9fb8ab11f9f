//! One suite for axum and actix-web. The two applications have the same routes and handlers.

/// Makes a test of each function for each way of serving.
macro_rules! for_each_framework {
    ($($test:ident),* $(,)?) => {
        for_each_framework!(@ axum_layer AxumLayer $($test)*);
        for_each_framework!(@ axum_wrapped AxumWrapped $($test)*);
        for_each_framework!(@ actix Actix $($test)*);
    };
    (@ $module:ident $framework:ident $($test:ident)*) => {
        mod $module {$(
            #[tokio::test]
            async fn $test() {
                super::$test(super::Framework::$framework).await;
            }
        )*}
    };
}

mod actix_app;
mod axum_app;
mod handlers;
pub mod server;

mod extractors;
mod handler_errors;
mod middleware;
mod requests;
