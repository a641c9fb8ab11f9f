### Model-written.

code-bad-card = Dieser Ausweis ist nicht gültig
code-not-allowed = Das dürfen Sie nicht
code-no-such-thing = Unter diesem Namen haben wir nichts
code-too-late = Das ist nicht mehr möglich
code-busy = Wir sind ausgelastet; versuchen Sie es später

no-such-book = Wir haben kein Buch { $book }
on-loan = Buch { $book } ist noch { $days ->
    [one] einen Tag
   *[other] { $days } Tage
} verliehen
reserved = Buch { $book } ist vorgemerkt
reference-only = Buch { $book } darf nur in der Bibliothek gelesen werden
withdrawn = Buch { $book } wurde ausgesondert
loan-too-long = Eine Ausleihe dauert höchstens { $max_days } Tage
too-many-loans = Sie dürfen höchstens { $limit } Bücher ausleihen
fine-owed = Zahlen Sie zuerst die Gebühr für { $overdue ->
    [one] Ihr überfälliges Buch
   *[other] Ihre { $overdue } überfälligen Bücher
}
too-young = Allein ausleihen dürfen Sie ab { $age } Jahren
too-fast = Warten Sie { $wait } Sekunden
no-cover = Das Titelbild fehlt
unknown-part = Der Teil { $name } ist nicht erlaubt
not-png = Ein Titelbild muss eine PNG-Datei sein
cover-too-large = Ein Titelbild hat höchstens { $max_bytes } Byte
