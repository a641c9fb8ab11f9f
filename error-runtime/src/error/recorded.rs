//! What a report that was made from a record keeps of it.

/// The parts of a record that no override has.
#[derive(Clone, Debug)]
pub(crate) struct Recorded {
    /// The language of its text.
    pub(crate) language: Option<String>,
    /// Names, with values as JSON.
    pub(crate) params: Vec<(String, String)>,
    /// The names of the parameters that were cut.
    pub(crate) truncated: Vec<String>,
    pub(crate) omitted_items: usize,
    pub(crate) origin: Origin,
}

/// Where a code comes from, which a body does not show.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(crate) struct Origin {
    /// The code is an override's, and not the one that the error declares.
    pub(crate) is_code_replaced: bool,
    /// The response had no code, so this one was made from its status.
    pub(crate) is_status_alone: bool,
}

/// A client cannot see it, so it must not tell a renderer's record from a response's.
impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
