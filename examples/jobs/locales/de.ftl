# This translation is model-written.

too-many-rows = Ein Export fasst { NUMBER($limit) } Zeilen, dieser hat { NUMBER($rows) }
unknown-column = Es gibt keine Spalte „{ $name }“
