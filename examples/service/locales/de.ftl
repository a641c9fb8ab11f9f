# This translation is model-written.

no-such-book = Wir führen kein Buch { $id }
    .title = Buch nicht gefunden
no-such-order = Sie haben keine Bestellung { $id }
    .title = Bestellung nicht gefunden
already-ordered = Sie haben dieses Buch bereits bestellt
    .title = Bereits bestellt
token-missing = Senden Sie Ihr Token im Authorization-Header
    .title = Token fehlt
token-unknown = Dieses Token ist ungültig
    .title = Ungültiges Token
too-many-orders = { $seconds ->
        [one] Sie können in einer Sekunde wieder bestellen
       *[other] Sie können in { $seconds } Sekunden wieder bestellen
    }
    .title = Zu viele Bestellungen
out-of-print = Dieses Buch ist vergriffen
    .title = Vergriffen
not-stocked = Das Lager führt dieses Buch nicht
    .title = Nicht im Lager
warehouse-failed = Das Lager konnte die Anfrage nicht bearbeiten
    .title = Fehler im Lager
invalid-selection = Nennen Sie bis zu { $max } Buchnummern, durch Kommas getrennt
    .title = Ungültige Auswahl
