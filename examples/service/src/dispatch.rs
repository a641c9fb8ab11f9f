//! The background job that hands an order to the warehouse, after its request has been answered.

use std::sync::Arc;

use error_runtime::{Context, Report};

use crate::app::Shop;
use crate::books::Book;

/// `context` is that of the request, so a failure has its id in the log, and its language.
pub async fn run(shop: Arc<Shop>, order: u32, book: Book, context: Context) {
    let (state, problem) = match shop.warehouse.dispatch(&book).await {
        Ok(()) => ("dispatched", None),
        Err(failure) => {
            let report = Report::from(failure).with_log_field("order", order);
            ("failed", Some(report.render(&shop.renderer, &context).into_body()))
        }
    };
    let update = "UPDATE orders SET state = ?, problem = ? WHERE id = ?";
    if let Err(error) = shop.database.lock().execute(update, (state, problem, order)) {
        Report::internal(error).with_log_field("order", order).log(&shop.renderer, &context);
    }
}
