# The value is the detail, and `.title` is the title.
filter-not-allowed = "{ $filter }" is not allowed for filtering
rate-limited = { $seconds ->
        [one] Retry in one second
       *[other] Retry in { $seconds } seconds
    }
    .title = Too many requests

# A validation rule of this application's own.
api-error-rule-isbn = Is not an ISBN
