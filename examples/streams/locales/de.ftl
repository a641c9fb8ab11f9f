quota-spent = Ihr Tarif erlaubt { $rows } Zeilen pro Export
    .title = Kontingent aufgebraucht
