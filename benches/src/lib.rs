//! What is measured. Each subject is a closure that does its job once.

mod bodies;
mod languages;
pub mod scale;

pub use bodies::product;

rust_i18n::i18n!("rust-i18n");

/// One way to do one job.
pub struct Subject {
    /// Subjects with one job are compared with each other.
    pub job: &'static str,
    /// The way.
    pub name: &'static str,
    /// Does it once.
    pub run: Box<dyn FnMut()>,
}

/// The name of this project's subjects.
pub const PRODUCT: &str = "error-runtime";
/// The name of the subjects that write bytes by hand.
pub const LIMIT: &str = "The limit: bytes by hand";

impl Subject {
    fn new<T>(job: &'static str, name: &'static str, mut run: impl FnMut() -> T + 'static) -> Self {
        Self { job, name, run: Box::new(move || drop(std::hint::black_box(run()))) }
    }
}

/// Every subject, after checking that those of one job give one result.
pub fn subjects() -> Vec<Subject> {
    [bodies::subjects(), languages::subjects(), scale::subjects()].into_iter().flatten().collect()
}
