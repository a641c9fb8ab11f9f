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
fn the_layer_allocates_only_for_the_requests_data_path_and_mark() {
    // axum's own extensions fill their map, so ours makes it grow.
    for (with, without, most) in [
        (Stack::AxumWrapped, Stack::Axum, 1),
        (Stack::AxumLayer, Stack::AxumIdleLayer, 1),
        (Stack::ActixLayer, Stack::Actix, 0),
        (Stack::ActixLayer, Stack::ActixIdleLayer, 0),
    ] {
        assert!(allocations(with, PATH) <= allocations(without, PATH) + 2 + most, "{with:?}");
    }
}

#[test]
fn a_long_address_costs_no_more() {
    for length in [220, 300, 2000] {
        let path = format!("{PATH}?q={}", "x".repeat(length));
        assert_eq!(allocations(Stack::AxumWrapped, &path), allocations(Stack::Axum, &path) + 3);
    }
}
