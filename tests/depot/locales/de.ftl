shelf-gone = Regal { $id } gibt es nicht mehr
closed = Das Lager ist geschlossen
    .title = Geschlossen
dock-closed = Rampe { $dock } ist geschlossen
gate-closed = Das Tor ist geschlossen
    .title = Tor geschlossen
bound-refused = { $text } kann keine Grenze sein
