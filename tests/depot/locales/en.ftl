shelf-gone = Shelf { $id } is gone
closed = The depot is closed
    .title = Closed
dock-closed = Dock { $dock } is closed
gate-closed = The gate is closed
    .title = Gate closed
bound-refused = { $text } cannot be a bound
