m = { NUMBER($f, maximumFractionDigits: 2) }
