# A comment
-t = { $case ->
        [a] A { "\u00E9\"" }
       *[b] B
    }
    .g = a
other = { $s } and { -t(case: "a") }
    .x = { 1.50 }
m = { $n ->
        [0] none { other.x }
        [few] { NUMBER($n, minimumIntegerDigits: 3, useGrouping: "false") }
       *[other] { other }
            { NUMBER($f, maximumSignificantDigits: 2, minimumFractionDigits: 1) }
    }
    .title = { -t.g ->
        [a] { F($s, k: 1) }
       *[b] { NUMBER($n, type: "ordinal") ->
            [one] { { $f } }
           *[other] x
        }
    }
api-error-rule-x--a = { $field } { $n }
