plain = You do not have access to the requested resource
    .title = Forbidden
parameter = The filter { $filter } is not allowed here
    .title = Filter not allowed
plural = { $seconds ->
        [one] Retry in one second
       *[other] Retry in { $seconds } seconds
    }
    .title = Too many requests
