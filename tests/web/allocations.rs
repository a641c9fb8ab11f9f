//! What the layers allocate for a request that succeeds.

#[path = "../../benches/src/in_process.rs"]
mod in_process;
#[path = "../../benches/src/stacks.rs"]
mod stacks;

use in_process::Get;
use stacks::{BODY, PATH, Stack};

fn allocations(stack: Stack, path: &str) -> u64 {
    let mut client = stack.run(Get(path));
    assert_eq!(client.first.body, BODY);
    // The first requests fill the framework's pools.
    for _ in 0..3 {
        (client.send)();
    }
    allocation_counter::measure(&mut client.send).count_total
}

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
