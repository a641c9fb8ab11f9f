//! Each input at ten times its usual size and far past its limit. `scripts/check-limits` runs these
//! under a cap on memory and time.

mod depth;
mod width;

/// Ten times the input must not take much more than ten times the memory, in all.
#[track_caller]
fn assert_linear(size: usize, work: impl Fn(usize)) {
    let allocated = |size| allocation_counter::measure(|| work(size)).bytes_total;
    let small = allocated(size);
    let large = allocated(10 * size);
    assert!(large < 20 * small, "{small} bytes grew to {large}");
}
