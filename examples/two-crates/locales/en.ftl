empty-order = Order at least one item
