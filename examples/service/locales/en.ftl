no-such-book = We have no book { $id }
    .title = No such book
no-such-order = You have no order { $id }
    .title = No such order
already-ordered = You have already ordered this book
    .title = Already ordered
token-missing = Send your token in the Authorization header
    .title = Token missing
token-unknown = This token is not valid
    .title = Token not valid
too-many-orders = { $seconds ->
        [one] You can order again in one second
       *[other] You can order again in { $seconds } seconds
    }
    .title = Too many orders
out-of-print = This book is out of print
    .title = Out of print
not-stocked = The warehouse does not stock this book
    .title = Not stocked
warehouse-failed = The warehouse could not handle the request
    .title = Warehouse failed
invalid-selection = Name up to { $max } book ids, joined by commas
    .title = Selection not valid
