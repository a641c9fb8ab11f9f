too-many-rows = An export takes { NUMBER($limit) } rows, and this one has { NUMBER($rows) }
unknown-column = There is no column "{ $name }"
