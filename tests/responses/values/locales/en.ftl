-brand = Acme
plan-free = Free
plan-team-plus = Team Plus
upgrade = { $plan ->
    [free] Please sign in
   *[other] Switch to { $plan }
}
pick = Pick { LIST($plans, type: "disjunction") }
short = { CURRENCY($due, $code) } is missing
wait = Wait { DURATION($wait) }
full = { BYTES($used) } is { NUMBER($share, style: "percent") } of your { -brand } space
files = { $count ->
    [one] One file is left
   *[other] { $count } files are left
}
named = { $name } is taken
too-long = longer than { $max } for { $owner }
bad-row = Row { $row } is { $reason }
