//! Lets each user try three orders a minute.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use error_runtime::ApiError;

use crate::auth::User;

const ORDERS: u32 = 3;
const WINDOW_SECONDS: u64 = 60;

/// The user has tried too many orders within a minute.
#[derive(Debug, thiserror::Error, ApiError)]
#[error("over the limit for {seconds} s more")]
#[api_error(status = 429)]
pub struct TooManyOrders {
    #[api_error(header = "retry-after")]
    seconds: u64,
}

/// For each user, when their minute began and how many orders it has seen.
#[derive(Default)]
pub struct RateLimit(Mutex<HashMap<u32, (Instant, u32)>>);

impl RateLimit {
    pub fn admit(&self, user: &User) -> Result<(), TooManyOrders> {
        let mut windows = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (start, count) = windows.entry(user.id).or_insert((Instant::now(), 0));
        match WINDOW_SECONDS.saturating_sub(start.elapsed().as_secs()) {
            0 => (*start, *count) = (Instant::now(), 1),
            seconds if *count == ORDERS => return Err(TooManyOrders { seconds }),
            _ => *count += 1,
        }
        Ok(())
    }
}
