# The translations in this folder are model-written.

plan-free = Gratis
plan-team-plus = Team Extra
upgrade = { $plan ->
    [free] Bitte melden Sie sich an
   *[other] Wechseln Sie zu { $plan }
}
pick = Wählen Sie { LIST($plans, type: "disjunction") }
short = Es fehlen { CURRENCY($due, $code) }
wait = Noch { DURATION($wait) }
full = { BYTES($used) } sind { NUMBER($share, style: "percent") } Ihres Speichers
files = { $count ->
    [one] { "" }
   *[other] Noch { $count } Dateien
}
named = { $name } ist vergeben
too-long = länger als { $max } für { $owner }
bad-row = Zeile { $row } ist { $reason }
