//! What the layers allocate for a request that succeeds.

#[path = "../../benches/src/bin/layer/in_process.rs"]
mod in_process;
#[path = "../../benches/src/bin/layer/stacks.rs"]
mod stacks;

use in_process::allocations;
use stacks::{PATH, Stack};

#[test]
fn the_layer_itself_allocates_nothing() {
    for (with, without) in [
        (Stack::AxumWrapped, Stack::Axum),
        (Stack::AxumLayer, Stack::AxumIdleLayer),
        (Stack::ActixLayer, Stack::Actix),
        (Stack::ActixLayer, Stack::ActixIdleLayer),
    ] {
        assert_eq!(allocations(with, PATH), allocations(without, PATH), "{with:?}");
    }
}

#[test]
fn a_long_address_costs_one_allocation() {
    for length in [220, 300, 2000] {
        let path = format!("{PATH}?q={}", "x".repeat(length));
        assert_eq!(allocations(Stack::AxumWrapped, &path), allocations(Stack::Axum, &path) + 1);
    }
}
