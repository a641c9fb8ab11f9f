sold-out = { $left ->
        [one] One seat is left
       *[other] { $left } seats are left
    }
