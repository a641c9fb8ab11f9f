tenant-short = Nur noch { $left }
tenant-closed = Geschlossen
    .title = Kein Zutritt
