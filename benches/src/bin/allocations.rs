//! Prints each subject's allocations and bytes. It is a program of its own, since counting slows them.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    for mut subject in error_benches::subjects() {
        (subject.run)();
        let region = Region::new(ALLOCATOR);
        (subject.run)();
        let change = region.change();
        println!("{} {}", change.allocations + change.reallocations, change.bytes_allocated);
    }
}
