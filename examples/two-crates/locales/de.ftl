empty-order = Bestellen Sie mindestens einen Artikel
