//! The mark of a response that we made.

/// In a response's extensions, it tells the layer to leave the body alone, and which of the request's
/// pending events to log.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Ticket(pub(crate) u32);

impl Ticket {
    /// The failure has been logged already, or nobody listens.
    pub(crate) const NO_EVENT: Self = Self(0);
}
