out-of-stock = Only { $left } left in stock
