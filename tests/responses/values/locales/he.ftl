plan-free = חינם
# Untranslated: text from the source locale stands in.
plan-team-plus = Team Plus
upgrade = { $plan ->
    [free] נא להתחבר
   *[other] עברו אל { $plan }
}
pick = בחרו { LIST($plans, type: "disjunction") }
short = חסרים { CURRENCY($due, $code) }
wait = עוד { DURATION($wait) }
full = { BYTES($used) } הם { NUMBER($share, style: "percent") }
files = נותרו { $count } קבצים
named = { $name } תפוס
# Untranslated: text from the source locale stands in.
too-long = longer than { $max } for { $owner }
bad-row = שורה { $row }: { $reason }
