# This translation is model-written.

no-shelf = Kein solches Regal
shelf-gone = Das Regal ist weg
named = Im Attribut benannt
unnamed = Ein Status ohne Namen
hollow = { "" }
    .title = Ein Titel
half-hollow = Ein Text
    .title = { " " }
api-error-quota = Nur noch { $left }
