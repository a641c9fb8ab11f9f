filter-not-allowed = "{ $filter }" is not allowed for filtering
rate-limited = { $seconds ->
        [one] Retry in one second
       *[other] Retry in { $seconds } seconds
    }
    .title = Too many requests
not-an-admin = User doesn't have admin rights.
wrong-pin = The PIN { $pin } is wrong for { $user }
