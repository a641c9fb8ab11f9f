sample = { NUMBER($n) } { NUMBER($x) } { $s }
