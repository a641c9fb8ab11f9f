filter-not-allowed = "{ $filter }" is not allowed for filtering
expired = The search has expired
wrong-password = Wrong password
rails-style = No user %{name}
