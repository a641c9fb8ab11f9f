-shop = { $case ->
        [genitive] Acme's
       *[nominative] Acme
    }
    .gender = neuter
support = Ask { -shop(case: "genitive") } support about { $order }
    .hours = 9 to 5

filter-not-allowed = "{ $filter }" is not allowed for filtering
not-authorized = Sign in first
    .title = Not authorized
bad = No such type: { $type }
lost = { support }, { support.hours }
    .title = Order { $order } is lost
closed = { -shop.gender ->
        [feminine] She is closed
       *[neuter] It is closed
    }
sold-out = { $kind ->
        [seat] { $left ->
            [0] No seat is left
            [one] One seat is left
           *[other] { $left } seats are left
        }
       *[other] Sold out
    }
title-only =
    .title = Only a title
shop-too-late = Too late
